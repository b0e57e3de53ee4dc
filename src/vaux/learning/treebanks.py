"""The sentences of CoNLL-U files and folders, and their words for our tokens."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Iterable, Iterator

from vaux.errors import VauxError
from vaux.formats.conllu import Sentence, TreeWord, read_conllu
from vaux.formats.files import TextFile
from vaux.formats.inputs import find_inputs
from vaux.formats.kinds import named_format
from vaux.formats.options import ReadOptions
from vaux.lexicon.lexicon import Lexicon
from vaux.tagging.vocabulary import Scanned


def treebank_files(paths: Iterable[str]) -> Iterator[str]:
    for path in paths:
        found = [
            source.path
            for source in find_inputs([path], ReadOptions())
            if not source.error and not source.member
        ]
        treebanks = [file for file in found if file == path or named_format(file) == "conllu"]
        if not treebanks:
            raise VauxError(f"{path}: this folder has no .conllu file")
        yield from treebanks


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


def aligned_words(sentence: Sentence, scanned: Scanned) -> Iterator[TreeWord | None]:
    """The treebank word that each token stands for: of several, the auxiliary or else the head."""
    ends = [word.end for word in sentence.words]
    for number, start, end in zip(*(array.tolist() for array in scanned), strict=True):
        following = sentence.words[bisect.bisect_right(ends, start) :] if number > 0 else []
        yield _chief(following, end)


def _chief(following: list[TreeWord], end: int) -> TreeWord | None:
    covered = list(itertools.takewhile(lambda word: word.start < end, following))
    return min(covered, key=lambda word: (word.upos != "AUX", word.head in covered), default=None)
