"""The sentences of CoNLL-U files and folders."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from vaux.errors import VauxError
from vaux.formats.conllu import Sentence, read_conllu
from vaux.formats.files import TextFile
from vaux.formats.readers import ReadOptions, find_inputs, named_format
from vaux.lexicon.lexicon import Lexicon


def treebank_files(paths: Iterable[str]) -> Iterator[str]:
    for path in paths:
        found = [source.path for source in find_inputs([path], ReadOptions()) if not source.error]
        own = [file for file in found if file == path or named_format(file) == "conllu"]
        if not own:
            raise VauxError(f"{path}: this folder has no .conllu file")
        yield from own


def read_treebanks(
    paths: Iterable[str], lexicon: Lexicon, encoding: str | None = None
) -> Iterator[tuple[str, Sentence]]:
    for path in treebank_files(paths):
        file = TextFile(path, lexicon, encoding)
        is_empty = True
        for sentence in read_conllu(file.lines(), file.name):
            if sentence.words:
                is_empty = False
                yield file.name, sentence
        if is_empty:
            raise VauxError(f"{file.name}: this treebank has no sentence")
