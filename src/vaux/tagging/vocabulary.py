"""From a text to numbered tokens. Each distinct chunk is cut, and each word looked up, once."""

from __future__ import annotations

import re
import struct
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.lexicon.lexicon import Lexicon
from vaux.tagging.words import BOUNDARY, LOWER, Word, WordMaker, case_of
from vaux.text.tokenizer import Break, Mark

Numbers = NDArray[np.int64]

# The first word numbers stand for the kinds of Break, the next for characters that are no token.
BREAKS = _NOTHING = len(Break)

_CHUNK = re.compile(r"\s*\S+")
_PARAGRAPH = re.compile(
    r"(?:\r\n|\r(?!\n)|[\n\x85\u2028])[^\r\n\x85\u2028]*[\r\n\x85\u2028]|[\f\u2029]"
)
_RECORD = struct.Struct("=3i")  # the distance from the last token's end, the length, the word
_DISTANCE = struct.Struct("=i")
_EDGE = _RECORD.pack(0, 0, Break.CERTAIN)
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
        self.maker = WordMaker(lexicon.dictionary)
        self._tokenizer = lexicon.tokenizer
        self.words: list[Word] = [BOUNDARY] * (_NOTHING + 1)
        self._numbers: dict[tuple[str, int], int] = {}
        # A break is kept where the next token offers as much evidence as it needs.
        self._needs = bytearray([*Break, 255])
        self._offers = bytearray([0] * BREAKS + [Break.UNLESS_LOWER_CASE])

    def scan(self, text: str) -> Scanned:
        chunks = _CHUNK.findall(text.rstrip())
        packed = b"".join([_EDGE, *map(self.__getitem__, chunks), _EDGE])
        distances, lengths, numbers = np.frombuffer(packed, np.int32).reshape(-1, 3).T
        ends = (distances + lengths).cumsum(dtype=np.int64)
        needs = np.frombuffer(self._needs, np.uint8).take(numbers)
        needs[:-1] = needs[:-1] > np.frombuffer(self._offers, np.uint8).take(numbers[1:])
        kept = (needs == 0).nonzero()[0]
        return Scanned(
            numbers.take(kept).astype(np.int64), (ends - lengths).take(kept), ends.take(kept)
        )

    def number(self, form: str, case: int) -> int:
        number = self._numbers.get((form, case))
        if number is None:
            word = self.maker.look_up(form, case)
            number = self._numbers[form, case] = self.add(word)
        return number

    def add(self, word: Word) -> int:
        if word.case == LOWER:
            offer = Break.CERTAIN if word.form[0].islower() else Break.UNLESS_LOWER_CASE
        elif word.form in self._tokenizer.rules.openers:
            offer = Break.BEFORE_OPENER
        else:
            offer = Break.UNLESS_LOWER_CASE
        self._needs.append(0)
        self._offers.append(offer)
        self.words.append(word)
        return len(self.words) - 1

    def __missing__(self, chunk: str) -> bytes:
        """Most chunks are made of parts that have been seen: space, a word, punctuation."""
        bare = chunk.lstrip()
        if space := len(chunk) - len(bare):
            packed = self[bare]
            packed = _DISTANCE.pack(space + _DISTANCE.unpack_from(packed)[0]) + packed[4:]
            if (space > 1 or chunk[0] != " ") and _PARAGRAPH.search(chunk, 0, space):
                packed = _EDGE + packed
        elif self._tokenizer.is_plain(chunk):
            packed = _RECORD.pack(0, len(chunk), self.number(chunk.lower(), case_of(chunk)))
        elif cut := self._tokenizer.safe_cut(chunk):
            packed = self[chunk[:cut]] + self[chunk[cut:]]
        else:
            packed = self._pack(chunk)
        if len(chunk) <= _CACHED_LENGTH:
            self[chunk] = packed
        return packed

    def _pack(self, chunk: str) -> bytes:
        records, last = [], 0
        for piece in self._tokenizer.cut(chunk):
            if isinstance(piece, Mark):
                records.append(_RECORD.pack(0, 0, piece.kind))
            else:
                start, end, form = piece
                number = self.number(form, case_of(chunk[start:end]))
                records.append(_RECORD.pack(start - last, end - start, number))
                last = end
        if last < len(chunk):
            records.append(_RECORD.pack(len(chunk) - last, 0, _NOTHING))
        return b"".join(records)
