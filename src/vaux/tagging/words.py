"""A distinct token: its spelling and its readings."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from vaux.lexicon.dictionary import Dictionary
from vaux.lexicon.forms import edit
from vaux.lexicon.tags import Reading, Tag

MOST_READINGS = 20  # a reading's rank takes two bits of a 64-bit symbol
LOWER, CAPITALIZED, UPPER = range(3)


class Ambiguity:
    """The tags of a word's readings, and which of its lemmas each has.

    There is one object for each, so what is worked out for one word serves all that are like it.
    """

    __slots__ = ("lemma_of", "tags")

    def __init__(self, tags: tuple[Tag, ...], lemma_of: tuple[int, ...]) -> None:
        self.tags = tags
        self.lemma_of = lemma_of


_ambiguity = cache(Ambiguity)


class Word(NamedTuple):
    form: str
    case: int
    lemmas: tuple[str, ...]
    ambiguity: Ambiguity
    listed: bool
    untagged: Word | None = None  # what the tagger sees, if a caller's tag has cut the readings
    spare: int = 0  # how many of the last readings that tag allows but does not mean
    is_restored: bool = False  # its sentence was typed without accents

    @staticmethod
    def of(form: str, case: int, readings: list[Reading], listed: bool) -> Word:
        names, tags = zip(*list(dict.fromkeys(readings))[:MOST_READINGS], strict=True)
        lemmas = tuple(dict.fromkeys(names))
        return Word(form, case, lemmas, _ambiguity(tags, tuple(map(lemmas.index, names))), listed)

    @property
    def readings(self) -> tuple[Reading, ...]:
        lemmas = map(self.lemmas.__getitem__, self.ambiguity.lemma_of)
        return tuple(map(Reading, lemmas, self.ambiguity.tags))


BOUNDARY = Word.of("", LOWER, [Reading("", Tag("BOUNDARY"))], True)


def case_of(written: str) -> int:
    if not written[0].isupper():
        return LOWER
    return UPPER if len(written) > 1 and written.isupper() else CAPITALIZED


class WordMaker:
    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary
        # Forms with one recipe differ only in their letters: the edits that give the lemmas.
        self._models: dict[object, tuple[Ambiguity, list[tuple[int | None, str]]]] = {}

    def look_up(self, form: str, case: int) -> Word:
        dictionary = self._dictionary
        recipe = dictionary.recipe(form)
        model = self._models.get((recipe, case != LOWER))
        if model:
            lemmas = tuple([form[:end] + ending for end, ending in model[1]])
            return tuple.__new__(Word, (form, case, lemmas, model[0], True, None, 0, False))
        readings = dictionary.likely(form)
        if not readings:
            return self.unlisted(form, case)
        word = Word.of(form, case, dictionary.converted(form, readings, case != LOWER), True)
        if recipe is None:
            return word
        edits = [edit(form, lemma) for lemma in word.lemmas]
        self._models[recipe, case != LOWER] = word.ambiguity, [(-n or None, s) for n, s in edits]
        return word

    def restored(self, form: str, case: int) -> Word | None:
        """The word in a text without accents: it has the readings of all that it may stand for."""
        dictionary = self._dictionary
        if not (others := dictionary.accented(form)):
            return None
        spellings = [form, *others] if form in dictionary else others
        readings = [reading for own in spellings for reading in dictionary.likely(own)]
        readings = dictionary.converted(form, readings, case != LOWER)
        return Word.of(spellings[0], case, readings, True)._replace(is_restored=True)

    def unlisted(self, form: str, case: int) -> Word:
        guesses = self._dictionary.guesser.guessed(form)
        return Word.of(form, case, self._dictionary.converted(form, guesses, case != LOWER), False)
