"""A distinct token: its spelling and its readings."""

from __future__ import annotations

from typing import NamedTuple

from vaux.lexicon.dictionary import Dictionary
from vaux.lexicon.tags import Reading, Tag

MOST_READINGS = 20  # a reading's rank takes two bits of a 64-bit symbol
LOWER, CAPITALIZED, UPPER = range(3)


class Word(NamedTuple):
    form: str
    case: int
    readings: tuple[Reading, ...]
    listed: bool
    untagged: Word | None = None  # what the tagger sees, if a caller's tag has cut the readings

    @staticmethod
    def of(form: str, case: int, readings: list[Reading], listed: bool) -> Word:
        return Word(form, case, tuple(dict.fromkeys(readings))[:MOST_READINGS], listed)


BOUNDARY = Word("", LOWER, (Reading("", Tag("BOUNDARY")),), True)


def case_of(written: str) -> int:
    if not written[0].isupper():
        return LOWER
    return UPPER if len(written) > 1 and written.isupper() else CAPITALIZED


def look_up(dictionary: Dictionary, form: str, case: int) -> Word:
    listed = dictionary.listed(form)
    readings = dictionary.converted(form, listed or dictionary.guessed(form), case != LOWER)
    return Word.of(form, case, readings, bool(listed))
