"""The verb occurrences of a French corpus's files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from vaux.formats.conllu import read_conllu
from vaux.formats.files import TextFile
from vaux.formats.inputs import Input, ReadOptions, find_inputs, read_passages
from vaux.pipeline import shared_pipeline
from vaux.sources import Additions
from vaux.tables.occurrences import Occurrence, ShallowParser, tree_occurrences

FRENCH = Additions("fr")


def read_occurrences(paths: Iterable[str | Input], options: ReadOptions) -> Iterator[Occurrence]:
    """A file that cannot be read stops the count, which would otherwise mislead."""
    pipeline = shared_pipeline(FRENCH)
    parser, lexicon = ShallowParser(pipeline), pipeline.language.lexicon
    for source in find_inputs(paths, options):
        if options.format_of(source.path) != "conllu" or source.error or source.text is not None:
            for passage in read_passages(source, options, lexicon):
                yield from parser.occurrences(passage.text)
            continue
        file = TextFile(source.path, lexicon, options.encoding)
        for sentence in read_conllu(file.lines(), file.name):
            has_tree = any(word.head for word in sentence.words)
            yield from tree_occurrences(sentence) if has_tree else parser.occurrences(sentence.text)
