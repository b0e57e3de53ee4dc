"""From a text to numbered tokens. Each distinct chunk is cut, and each word looked up, once."""

from __future__ import annotations

import re
import struct
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.lexicon.lexicon import Lexicon
from vaux.tagging.words import BOUNDARY, CAPITALIZED, LOWER, Word, WordMaker, case_of
from vaux.text.layout import chunks
from vaux.text.tokenizer import Break, Mark

Numbers = NDArray[np.int64]

# The first word numbers stand for the kinds of Break, the next for characters that are no token.
BREAKS = _NOTHING = len(Break)
_CERTAIN, _UNLESS_LOWER_CASE, _BEFORE_OPENER = map(int, Break)  # an enum's members are slow to read

_HAS_ACCENT, _NEEDS_ACCENT, _NEEDS_ACCENT_IF_FIRST = 1, 2, 4

_RUN = re.compile(r"(\s*)(\S*)")
_RECORD = struct.Struct(
    "=3i"
)  # how far the token's end is from the last one's, its length, the word
_ADVANCE = struct.Struct("=i")
_EDGE = _RECORD.pack(0, 0, Break.CERTAIN)
_OPENING = _EDGE + _RECORD.pack(-1, 0, _NOTHING)  # the first chunk has no space before it
_CACHED_LENGTH = 80


class Scanned(NamedTuple):
    """The tokens of a text, with a boundary before, after and between its sentences."""

    numbers: Numbers
    starts: Numbers
    ends: Numbers


class Vocabulary(dict[str, bytes]):
    """Maps what stands between two spaces to the packed records of its tokens."""

    def __init__(self, lexicon: Lexicon) -> None:
        super().__init__()
        self.maker = WordMaker(lexicon.dictionary)
        self._tokenizer = lexicon.tokenizer
        self.words: list[Word] = [BOUNDARY] * (_NOTHING + 1)
        self._numbers: dict[tuple[str, int], int] = {}
        # A break is kept where the next token offers as much evidence as it needs.
        self._needs = bytearray([*Break, 0])
        self._offers = bytearray([0] * BREAKS + [Break.UNLESS_LOWER_CASE])
        self._dictionary = lexicon.dictionary
        self._accents = bytearray(len(self.words))  # what each word shows of its writer's habit
        self._restored: dict[int, int] = {}

    def scan(self, text: str) -> Scanned:
        packed = b"".join([_OPENING, *map(self.__getitem__, chunks(text)), _EDGE])
        advances, lengths, numbers = np.frombuffer(packed, np.int32).reshape(-1, 3).T
        kept = (numbers != _NOTHING).nonzero()[0]
        words = numbers.take(kept).astype(np.int64)
        needs = np.frombuffer(self._needs, np.uint8).take(words[:-1])
        unmet = needs > np.frombuffer(self._offers, np.uint8).take(words[1:])
        if np.count_nonzero(unmet):
            is_met = np.append(~unmet, True)
            kept, words = kept[is_met], words[is_met]
        ends = advances.cumsum(dtype=np.int64).take(kept)
        if self._dictionary.optional_accents:
            self._restore_accents(words)
        return Scanned(words, ends - lengths.take(kept), ends)

    def _restore_accents(self, numbers: Numbers) -> None:
        """Where a sentence has no accent, and a word that needs one, any word may lack its own."""
        signs = np.frombuffer(self._accents, np.uint8).take(numbers)
        if signs.max() < _NEEDS_ACCENT:
            return
        is_edge = numbers < BREAKS
        # Inside a sentence, a word with a capital may be a name.
        signs[1:][(signs[1:] == _NEEDS_ACCENT_IF_FIRST) & is_edge[:-1]] = _NEEDS_ACCENT
        shown = np.bitwise_or.reduceat(signs, is_edge.nonzero()[0]) & (_HAS_ACCENT | _NEEDS_ACCENT)
        rows = (shown == _NEEDS_ACCENT).take(is_edge.cumsum() - 1) & ~is_edge
        numbers[rows] = list(map(self.restored, numbers[rows].tolist()))

    def restored(self, number: int) -> int:
        """The word that this one is in a sentence without accents."""
        if number not in self._restored:
            word = self.maker.restored(*self.words[number][:2])
            self._restored[number] = self.add(word) if word else number
        return self._restored[number]

    def number(self, form: str, case: int) -> int:
        number = self._numbers.get((form, case))
        if number is None:
            word = self.maker.look_up(form, case)
            number = self._numbers[form, case] = self.add(word)
        return number

    def add(self, word: Word) -> int:
        if word.case == LOWER:
            offer = _CERTAIN if word.form[0].islower() else _UNLESS_LOWER_CASE
        else:
            is_opener = word.form in self._tokenizer.rules.openers
            offer = _BEFORE_OPENER if is_opener else _UNLESS_LOWER_CASE
        self._needs.append(0)
        self._offers.append(offer)
        self._accents.append(self._accent_sign(word))
        self.words.append(word)
        return len(self.words) - 1

    def _accent_sign(self, word: Word) -> int:
        if not word.form.isascii():
            return _HAS_ACCENT if word.form[0].isalpha() else 0
        if word.listed or not self._dictionary.accented(word.form):
            return 0
        return _NEEDS_ACCENT_IF_FIRST if word.case == CAPITALIZED else _NEEDS_ACCENT

    def __missing__(self, chunk: str) -> bytes:
        """Most chunks are a word, or a word and punctuation that have each been seen."""
        if form := self._tokenizer.plain_form(chunk):
            case = LOWER if form == chunk else case_of(chunk)
            packed = _RECORD.pack(len(chunk) + 1, len(chunk), self.number(form, case))
        elif not chunk.isprintable() and chunk.split() != [chunk]:
            packed = self._spaced(chunk)
        elif chunk and (cut := self._tokenizer.safe_cut(chunk)):
            packed = self[chunk[:cut]] + _moved(self[chunk[cut:]], -1)
        else:
            packed = self._pack(chunk)
        if len(chunk) <= _CACHED_LENGTH:
            self[chunk] = packed
        return packed

    def _spaced(self, chunk: str) -> bytes:
        """A chunk with rarer white space in it."""
        records = [self[""]]
        for space, word in _RUN.findall(chunk):
            if "\f" in space or "\u2029" in space:
                records.append(_EDGE)
            records.append(_moved(self[word], len(space) - 1))
        return b"".join(records)

    def _pack(self, chunk: str) -> bytes:
        records, last = [], -1
        for piece in self._tokenizer.cut(chunk):
            if isinstance(piece, Mark):
                records.append(_RECORD.pack(0, 0, piece.kind))
            else:
                start, end, form = piece
                number = self.number(form, case_of(chunk[start:end]))
                records.append(_RECORD.pack(end - last, end - start, number))
                last = end
        if last < len(chunk):
            records.append(_RECORD.pack(len(chunk) - last, 0, _NOTHING))
        return b"".join(records)


def _moved(packed: bytes, distance: int) -> bytes:
    return _ADVANCE.pack(distance + _ADVANCE.unpack_from(packed)[0]) + packed[_ADVANCE.size :]
