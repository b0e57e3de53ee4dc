"""The verb occurrences of a French corpus's files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing

from vaux.formats.conllu import read_conllu
from vaux.formats.inputs import Input, find_inputs
from vaux.formats.options import ReadOptions, Warn
from vaux.formats.reading import Reading
from vaux.pipeline import shared_pipeline
from vaux.sources import Additions
from vaux.tables.occurrences import Occurrence, ShallowParser, tree_occurrences

FRENCH = Additions("fr")


def read_occurrences(
    paths: Iterable[str | Input], options: ReadOptions, warn: Warn
) -> Iterator[Occurrence]:
    """A file that cannot be read stops the count, which would otherwise mislead."""
    pipeline = shared_pipeline(FRENCH)
    parser = ShallowParser(pipeline)
    with closing(Reading(options, pipeline.language.lexicon, warn)) as reading:
        for source in find_inputs(paths, options, warn):
            for passage in reading.passages(source):
                sentence = next(read_conllu(passage.rows or (), passage.file), None)
                if sentence and any(word.head for word in sentence.words):
                    yield from tree_occurrences(sentence)
                else:
                    yield from parser.occurrences(passage.prose)
