"""Look-up: a distinct token, with its spelling and its readings."""

from __future__ import annotations

from typing import NamedTuple

from vaux.lexicon.dictionary import Dictionary
from vaux.lexicon.tags import Reading, Tag

MOST_READINGS = 20
LOWER, CAPITALIZED, UPPER = range(3)


class Word(NamedTuple):
    form: str
    case: int
    readings: tuple[Reading, ...]
    listed: bool
    untagged: Word | None = None  # what the tagger sees, if a caller's tag has cut the readings
    spare: int = 0  # how many of the last readings that tag allows but does not mean
    is_restored: bool = False  # its sentence was typed without accents

    @staticmethod
    def of(form: str, case: int, readings: list[Reading], listed: bool) -> Word:
        return Word(form, case, tuple(dict.fromkeys(readings))[:MOST_READINGS], listed)

    @property
    def lemmas(self) -> tuple[str, ...]:
        """The distinct ones."""
        return tuple(dict.fromkeys(lemma for lemma, _ in self.readings))

    @property
    def tags(self) -> tuple[Tag, ...]:
        return tuple(tag for _, tag in self.readings)


BOUNDARY = Word.of("", LOWER, [Reading("", Tag("BOUNDARY"))], True)


def case_of(written: str) -> int:
    if not written[0].isupper():
        return LOWER
    return UPPER if len(written) > 1 and written.isupper() else CAPITALIZED


class WordMaker:
    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary

    def look_up(self, form: str, case: int) -> Word:
        if readings := self._dictionary.likely(form):
            return self._word(form, case, readings, True)
        return self.unlisted(form, case)

    def unlisted(self, form: str, case: int) -> Word:
        return self._word(form, case, self._dictionary.guesser.guessed(form), False)

    def restored(self, form: str, case: int) -> Word | None:
        """The word in a text without accents: it has the readings of all that it may stand for."""
        dictionary = self._dictionary
        if not (others := dictionary.accented(form)):
            return None
        spellings = [form, *others] if form in dictionary else others
        readings = [reading for spelling in spellings for reading in dictionary.likely(spelling)]
        return self._word(form, case, readings, True)._replace(form=spellings[0], is_restored=True)

    def _word(self, form: str, case: int, readings: list[Reading], listed: bool) -> Word:
        converted = self._dictionary.converted(form, readings, case != LOWER)
        return Word.of(form, case, converted, listed)
