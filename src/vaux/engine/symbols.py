"""The automaton's alphabet: a word, the levels of its readings, and the tests that it passes.

A set of tests is an integer, with one bit for each.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property

from vaux.engine.program import ENDS, IS_TAKEN, RANKS, Tests
from vaux.lexicon.tags import Reading, Tag, TagPattern
from vaux.tagging.words import BOUNDARY, LOWER, UPPER, Word

_PLAUSIBLE = RANKS["plausible"]


class Symbol:
    def __init__(
        self,
        alphabet: Alphabet,
        word: Word,
        levels: Sequence[int],
        fitting: Sequence[int],
        is_taken: bool = False,
    ) -> None:
        self._alphabet = alphabet
        self.word = word
        self.levels = levels
        self.fitting = fitting  # the tests that each reading would pass if it were ranked first
        self._ranked = sorted(range(len(levels)), key=levels.__getitem__)
        self.passed = alphabet.passed(levels, fitting) | ENDS | IS_TAKEN * is_taken

    @cached_property
    def taken(self) -> Symbol:
        """The same token, once it belongs to a match."""
        fitting = [tests ^ self._alphabet.having("GROUP") for tests in self.fitting]
        return Symbol(self._alphabet, self.word, self.levels, fitting, is_taken=True)

    def with_test(self, test: int) -> Symbol:
        fitting = [tests | 1 << test for tests in self.fitting]
        return Symbol(self._alphabet, self.word, self.levels, fitting)

    def level(self, test: int) -> int:
        """Of the best reading that passes a test which the symbol passes."""
        return next(self.levels[n] for n in self._ranked if self.fitting[n] >> test & 1)

    def reading(self, test: int, prefers_verbs: bool = True) -> Reading:
        """The one that a test took: the best that passes, a verb's if preferred and possible."""
        seeing, verbs = self._alphabet.seeing, self._alphabet.verb_categories
        passing = [
            self.word.readings[n]
            for n in self._ranked
            if (self.fitting[n] & seeing[self.levels[n]]) >> test & 1
        ]
        preferred = (fit for fit in passing if prefers_verbs and fit.tag.category in verbs)
        # None passes <GROUP>, which holds of the token once it is taken.
        return next(preferred, passing[0] if passing else self.word.readings[self._ranked[0]])


class Alphabet:
    def __init__(self, index: Tests, verb_categories: frozenset[str]) -> None:
        self.verb_categories = verb_categories
        self.seeing = [index.sets[number] for number in index.seeing]
        self._index = index
        self._patterns = [(TagPattern(*pattern), index.sets[n]) for pattern, n in index.patterns]
        self._of_tag = cache(self._tests_of_tag)

    def symbol(self, word: Word, levels: int) -> Symbol:
        """`levels` is as the ranker gives it.

        Where the tagger is sure of a verb but not of its form, the auxiliary judges better. So the
        other forms of a verb that is ranked first stay plausible.
        """
        ranks = [levels // 4**place % 4 for place in range(len(word.readings))]
        best = word.readings[ranks.index(0)].tag
        for place, (_, tag) in enumerate(word.readings):
            if tag.category in self.verb_categories and tag[:2] == best[:2]:
                ranks[place] = min(ranks[place], _PLAUSIBLE)
        return self.ranked(word, ranks)

    def ranked(self, word: Word, levels: Sequence[int]) -> Symbol:
        return Symbol(self, word, levels, self._fitting(word))

    def passed(self, levels: Sequence[int], fitting: Sequence[int]) -> int:
        sets, passed = self._index.sets, 0
        for level, tests in zip(levels, fitting, strict=True):
            passed |= tests & self.seeing[level]
        for dependent, others, negated in self._index.provisos:
            if bool(passed & sets[others]) == negated:
                passed &= ~sets[dependent]
        return passed

    def having(self, name: str) -> int:
        """The tests that ask for a property; under no name, those that ask for none."""
        return self._under(self._index.properties, name)

    def _fitting(self, word: Word) -> list[int]:
        index = self._index
        negated = index.sets[index.negated]
        if word is BOUNDARY:
            return [self.having("BOUNDARY") & ~negated]
        of_word = self._under(index.forms, "", word.form, f"{word.form[0]}*")
        of_word &= self._under(index.properties, "", *_properties(word))
        return [
            (of_word & self._of_lemma(lemma) & self._of_tag(tag)) ^ negated
            for lemma, tag in word.readings
        ]

    def _of_lemma(self, lemma: str) -> int:
        return self._under(self._index.lemmas, "", lemma) & ~self._under(
            self._index.excluded, lemma
        )

    def _tests_of_tag(self, tag: Tag) -> int:
        return sum(tests for pattern, tests in self._patterns if pattern.matches(tag))

    def _under(self, table: dict[str, int], *keys: str) -> int:
        tests = 0
        for key in filter(table.__contains__, keys):
            tests |= self._index.sets[table[key]]
        return tests


def _properties(word: Word) -> list[str]:
    is_word = word.form[0].isalpha()
    holding = {
        "WORD": is_word,
        "UNKNOWN": is_word and not word.listed,
        "DIGITS": not is_word and word.form.isdigit(),
        "CAPITALIZED": word.case != LOWER,
        "UPPER": word.case == UPPER,
    }
    return [name for name, holds in holding.items() if holds]
