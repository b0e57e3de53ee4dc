"""Scanning: from a text to numbered tokens. Each chunk is cut, and each word looked up, once."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.lexicon.lexicon import Lexicon
from vaux.tagging.words import BOUNDARY, CAPITALIZED, LOWER, Word, WordMaker, case_of
from vaux.text.layout import laid_out
from vaux.text.residue import cleaned
from vaux.text.tokenizer import Break, Mark

Numbers = NDArray[np.int64]
Row = tuple[int, int, int]  # a word's number, or 0 for a boundary, and its start and end

_CHUNK = re.compile(r"\S+|[\f\u2029]")
_LONGEST_CACHED = 80


class Scanned(NamedTuple):
    """The tokens of a text, with a boundary before, after and between its sentences."""

    numbers: Numbers
    starts: Numbers
    ends: Numbers

    @staticmethod
    def of(rows: Iterable[Row]) -> Scanned:
        return Scanned(*np.array([(0, 0, 0), *rows], np.int64).T.copy())


class Vocabulary:
    def __init__(self, lexicon: Lexicon) -> None:
        self.maker = WordMaker(lexicon.dictionary)
        self.words = [BOUNDARY]
        self._tokenizer, self._dictionary = lexicon.tokenizer, lexicon.dictionary
        self._chunks: dict[str, list[Row | Break]] = {end: [Break.CERTAIN] for end in "\f\u2029"}
        self._numbers: dict[tuple[str, int], int] = {}
        self._restored: dict[int, int] = {}

    @property
    def size(self) -> int:
        return len(self._chunks) + len(self.words)

    def scan(self, text: str) -> Scanned:
        rows: list[Row] = []
        clean = cleaned(text)
        for sentence in filter(None, self._sentences(clean.text)):
            if self._dictionary.optional_accents and self._lacks_accents(sentence):
                sentence = [(self.restored(number), start, end) for number, start, end in sentence]
            rows += *sentence, (0, sentence[-1][2], sentence[-1][2])
        if clean.steps:
            rows = [(number, *clean.source_span(start, end)) for number, start, end in rows]
        return Scanned.of(rows)

    def _sentences(self, text: str) -> Iterator[list[Row]]:
        """A break holds if the next token offers as much evidence as it needs."""
        sentence: list[Row] = []
        pending = None
        for chunk in _CHUNK.finditer(laid_out(text)):
            origin = chunk.start()
            for piece in self._chunks.get(chunk[0]) or self._cut(chunk[0]):
                if not isinstance(piece, tuple):
                    pending = pending if pending is Break.CERTAIN else piece
                    continue
                number, start, end = piece
                if pending is not None and pending <= self._evidence(self.words[number]):
                    yield sentence
                    sentence = []
                pending = None
                sentence.append((number, origin + start, origin + end))
        yield sentence

    def _cut(self, chunk: str) -> list[Row | Break]:
        pieces = [
            piece.kind
            if isinstance(piece, Mark)
            else (
                self.number(piece.form, case_of(chunk[piece.start : piece.end])),
                piece.start,
                piece.end,
            )
            for piece in self._tokenizer.cut(chunk)
        ]
        if len(chunk) <= _LONGEST_CACHED:
            self._chunks[chunk] = pieces
        return pieces

    def _evidence(self, word: Word) -> Break:
        if word.case == LOWER:
            return Break.CERTAIN if word.form[0].islower() else Break.UNLESS_LOWER_CASE
        is_opener = word.form in self._tokenizer.rules.openers
        return Break.BEFORE_OPENER if is_opener else Break.UNLESS_LOWER_CASE

    def _lacks_accents(self, sentence: list[Row]) -> bool:
        """Whether it has no accent, and a word that needs one. A later capital may be a name's."""
        words = [self.words[number] for number, _, _ in sentence]
        if any(not word.form.isascii() and word.form[0].isalpha() for word in words):
            return False
        unlisted = (
            word
            for place, word in enumerate(words)
            if not word.listed and (word.case != CAPITALIZED or place == 0)
        )
        return any(self._dictionary.accented(word.form) for word in unlisted)

    def restored(self, number: int) -> int:
        """The word that this one is in a sentence without accents."""
        if number not in self._restored:
            word = self.maker.restored(*self.words[number][:2])
            self._restored[number] = self.add(word) if word else number
        return self._restored[number]

    def number(self, form: str, case: int) -> int:
        if (form, case) not in self._numbers:
            self._numbers[form, case] = self.add(self.maker.look_up(form, case))
        return self._numbers[form, case]

    def add(self, word: Word) -> int:
        self.words.append(word)
        return len(self.words) - 1
