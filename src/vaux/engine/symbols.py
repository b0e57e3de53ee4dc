"""The transducer's alphabet.

A token is known to the engine by one integer: which tests each of its readings passes (its
signature, shared by all the words that the grammar cannot tell apart), and each reading's level.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from vaux.engine.program import RANKS, Test
from vaux.lexicon.tags import Tag, TagPattern
from vaux.tagging.ranker import LEVEL_BITS, level
from vaux.tagging.words import BOUNDARY, LOWER, UPPER, Word

TAKEN = 1 << LEVEL_BITS  # set on a token that belongs to a group already found
_SIGNATURE_SHIFT = LEVEL_BITS + 1

# Sets of tests are the bits of an integer.
Signature = tuple[tuple[Tag, int], ...]


class _WordIndex:
    """The tests that accept a word: those that name it, and those that name none."""

    def __init__(self, word_sets: Iterable[Iterable[str] | None]) -> None:
        self.free = 0
        self.naming: dict[str, int] = {}
        for number, words in enumerate(word_sets):
            bit = 1 << number
            if words is None:
                self.free |= bit
            for word in words or ():
                self.naming[word] = self.naming.get(word, 0) | bit


class Alphabet:
    def __init__(self, tests: list[Test], verb_categories: frozenset[str]) -> None:
        self._verb_categories = verb_categories
        self._forms = _WordIndex(test.forms for test in tests)
        self._lemmas = _WordIndex(test.lemmas for test in tests)
        self._excluded = _WordIndex(test.excluded for test in tests).naming
        self._by_pattern: dict[TagPattern, int] = defaultdict(int)
        self._by_property: dict[str, int] = defaultdict(int)
        self._seeing = [0] * len(RANKS)  # the tests that see a reading of each level
        self._negated = 0
        for number, test in enumerate(tests):
            self._by_pattern[test.tag] |= 1 << number
            self._by_property[test.property] |= 1 << number
            self._negated |= test.negated << number
            for rank in range(test.rank + 1):
                self._seeing[rank] |= 1 << number
        self.tests_groups = bool(self._by_property["GROUP"])
        self._by_tag: dict[Tag, int] = {}
        self._signatures: list[Signature] = []
        self._numbers: dict[Signature, int] = {}
        self._passed: dict[int, tuple[int, int, int, int]] = {}
        self._choices: dict[tuple[int, int], int] = {}
        self.signature(BOUNDARY)

    def __len__(self) -> int:
        return len(self._passed)

    def signature(self, word: Word) -> int:
        """The part of a token's symbol that does not depend on its context."""
        if word is BOUNDARY:
            signature: Signature = (
                (word.readings[0].tag, self._by_property["BOUNDARY"] & ~self._negated),
            )
        else:
            passed = self._forms.free | self._forms.naming.get(word.form, 0)
            passed &= self._properties(word)
            signature = tuple(
                [(tag, self._tests(lemma, tag, passed)) for lemma, tag in word.readings]
            )
        number = self._numbers.setdefault(signature, len(self._signatures))
        if number == len(self._signatures):
            self._signatures.append(signature)
        return number << _SIGNATURE_SHIFT

    def passed(self, symbol: int) -> tuple[int, int, int, int]:
        """For each level, the tests that some reading of that level passes."""
        if symbol not in self._passed:
            by_level = [0, 0, 0, 0]
            for index, tests in enumerate(self._reading_tests(symbol)):
                by_level[level(symbol, index)] |= tests
            self._passed[symbol] = by_level[0], by_level[1], by_level[2], by_level[3]
        return self._passed[symbol]

    def reading(self, symbol: int, test: int) -> int:
        """Which of a token's readings a test took: the best that passes, a verb's if possible."""
        choice = self._choices.get((symbol, test))
        if choice is None:
            signature = self._signatures[symbol >> _SIGNATURE_SHIFT]
            _, _, choice = min(
                (
                    signature[index][0].category not in self._verb_categories,
                    level(symbol, index),
                    index,
                )
                for index, tests in enumerate(self._reading_tests(symbol & ~TAKEN))
                if tests >> test & 1
            )
            self._choices[symbol, test] = choice
        return choice

    def fitting(self, symbol: int, test: int) -> list[int]:
        """The readings that would pass a test if they were not ranked."""
        signature = self._signatures[symbol >> _SIGNATURE_SHIFT]
        return [index for index, (_, tests) in enumerate(signature) if tests >> test & 1]

    def _reading_tests(self, symbol: int) -> list[int]:
        flipped = self._by_property["GROUP"] if symbol & TAKEN else 0
        return [
            (tests ^ flipped) & self._seeing[level(symbol, index)]
            for index, (_, tests) in enumerate(self._signatures[symbol >> _SIGNATURE_SHIFT])
        ]

    def _tests(self, lemma: str, tag: Tag, passed: int) -> int:
        if tag not in self._by_tag:
            self._by_tag[tag] = sum(bits for p, bits in self._by_pattern.items() if p.matches(tag))
        passed &= self._by_tag[tag] & (self._lemmas.free | self._lemmas.naming.get(lemma, 0))
        if lemma in self._excluded:
            passed &= ~self._excluded[lemma]
        return passed ^ self._negated

    def _properties(self, word: Word) -> int:
        having = self._by_property
        passed = having[""]
        if word.form[0].isalpha():
            passed |= having["WORD"] if word.listed else having["WORD"] | having["UNKNOWN"]
        elif word.form.isdigit():
            passed |= having["DIGITS"]
        if word.case != LOWER:
            passed |= having["CAPITALIZED"] | (having["UPPER"] if word.case == UPPER else 0)
        return passed


def is_boundary(symbol: int) -> bool:
    return symbol >> _SIGNATURE_SHIFT == 0
