"""From a text to numbered tokens. Each distinct chunk is cut, and each word looked up, once."""

from __future__ import annotations

import re
import struct
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.lexicon.lexicon import Lexicon
from vaux.tagging.words import BOUNDARY, LOWER, Word, case_of, look_up
from vaux.text.tokenizer import Break, Mark

Numbers = NDArray[np.int64]

# The first word numbers stand for the kinds of Break, and the next for a chunk without tokens.
BREAKS = _NOTHING = len(Break)

_CHUNK = re.compile(r"\s*\S+")
_PARAGRAPH = re.compile(
    r"(?:\r\n|\r(?!\n)|[\n\x85\u2028])[^\r\n\x85\u2028]*[\r\n\x85\u2028]|[\f\u2029]"
)
_RECORD = struct.Struct("=4q")  # word, start and end in the chunk, how far the next chunk starts
_EDGE = _RECORD.pack(Break.CERTAIN, 0, 0, 0)
_CACHED_LENGTH = 80


class Scanned(NamedTuple):
    """The tokens of a text, with a boundary before, after and between its sentences."""

    numbers: Numbers
    starts: Numbers
    ends: Numbers


class Vocabulary(dict[str, bytes]):
    """Maps a chunk, with the white space before it, to the packed records of its tokens."""

    def __init__(self, lexicon: Lexicon) -> None:
        super().__init__()
        self._lexicon = lexicon
        self.words: list[Word] = [BOUNDARY] * (_NOTHING + 1)
        self._numbers: dict[tuple[str, int], int] = {}
        self._cuts: dict[str, list[tuple[int, int, int]]] = {}
        # A break is kept where the next token offers as much evidence as it needs.
        self._needs = bytearray([*Break, 255])
        self._offers = bytearray([0] * BREAKS + [Break.UNLESS_LOWER_CASE])

    def scan(self, text: str) -> Scanned:
        chunks = _CHUNK.findall(text.rstrip())
        packed = b"".join([_EDGE, *map(self.__getitem__, chunks), _EDGE])
        numbers, starts, ends, steps = np.frombuffer(packed, np.int64).reshape(-1, 4).T
        origins = steps.cumsum() - steps
        needs = np.frombuffer(self._needs, np.uint8).take(numbers)
        needs[:-1] = needs[:-1] > np.frombuffer(self._offers, np.uint8).take(numbers[1:])
        kept = needs == 0
        return Scanned(numbers[kept], (origins + starts)[kept], (origins + ends)[kept])

    def number(self, form: str, case: int) -> int:
        number = self._numbers.get((form, case))
        if number is None:
            word = look_up(self._lexicon.dictionary, form, case)
            number = self._numbers[form, case] = self.add(word)
        return number

    def add(self, word: Word) -> int:
        if word.case == LOWER:
            offer = Break.CERTAIN if word.form[0].islower() else Break.UNLESS_LOWER_CASE
        elif word.form in self._lexicon.tokenizer.rules.openers:
            offer = Break.BEFORE_OPENER
        else:
            offer = Break.UNLESS_LOWER_CASE
        self._needs.append(0)
        self._offers.append(offer)
        self.words.append(word)
        return len(self.words) - 1

    def __missing__(self, chunk: str) -> bytes:
        bare = chunk.lstrip()
        space = len(chunk) - len(bare)
        cut = self._cuts.get(bare) or self._cut(bare)
        records = [
            _RECORD.pack(number, space + start, space + end, 0) for number, start, end in cut
        ]
        number, start, end = cut[-1]
        records[-1] = _RECORD.pack(number, space + start, space + end, len(chunk))
        if space and chunk[:space] != " " and _PARAGRAPH.search(chunk, 0, space):
            records.insert(0, _EDGE)
        packed = b"".join(records)
        if len(chunk) <= _CACHED_LENGTH:
            self[chunk], self._cuts[bare] = packed, cut
        return packed

    def _cut(self, bare: str) -> list[tuple[int, int, int]]:
        return [
            (piece.kind, piece.position, piece.position)
            if isinstance(piece, Mark)
            else (self.number(piece.form, case_of(bare[piece.start : piece.end])), *piece[:2])
            for piece in self._lexicon.tokenizer.cut(bare)
        ] or [(_NOTHING, 0, 0)]
