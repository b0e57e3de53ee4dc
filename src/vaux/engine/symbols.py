"""The transducer's alphabet.

A token is known to the engine by one integer: its signature, which all the words that the grammar
cannot tell apart share, and the level of each of its readings.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

from vaux.engine.program import IS_TAKEN, RANKS, Tests
from vaux.lexicon.tags import Tag, TagPattern
from vaux.tagging.ranker import LEVEL_BITS, level
from vaux.tagging.words import BOUNDARY, LOWER, UPPER, Word

TAKEN = 1 << LEVEL_BITS  # set on a token that belongs to a match already found
SIGNATURE_SHIFT = LEVEL_BITS + 1
AFTER_BOUNDARIES = 1 << SIGNATURE_SHIFT  # a boundary's signature is 0, so its symbols are less


class Candidate(NamedTuple):
    """A reading of a token. Sets of tests are the bits of an integer."""

    place: int
    tag: Tag
    tests: int  # those that it would pass if it were ranked first


class Alphabet(dict[int, int]):
    """Maps a symbol to the tests that it passes."""

    def __init__(self, tests: Tests, verb_categories: frozenset[str]) -> None:
        super().__init__()
        self._index = tests
        self._verb_categories = verb_categories
        self._patterns = [(TagPattern(*pattern), self._set(n)) for pattern, n in tests.patterns]
        self._properties = {name: self._set(n) for name, n in tests.properties.items()}
        self._seeing = [self._set(n) for n in tests.seeing]
        self._negated = self._set(tests.negated)
        self._any_form, self._any_lemma = self._set(tests.forms[""]), self._set(tests.lemmas[""])
        self.tests_groups = "GROUP" in self._properties
        self._by_tag: dict[Tag, int] = {}
        self._by_lemma: dict[tuple[int | None, int | None], int] = {}
        edge = self._properties.get("BOUNDARY", 0) & ~self._negated
        self._signatures = [[Candidate(0, BOUNDARY.readings[0].tag, edge)]]
        self._numbers: dict[Hashable, int] = {}
        self._ranked: dict[int, list[tuple[int, int, Candidate]]] = {}

    def signature(self, word: Word) -> int:
        """The part of a token's symbol that does not depend on its context."""
        if word is BOUNDARY:
            return 0
        form, case, readings, listed, _ = word
        index = self._index
        shape = "WORD" if form[0].isalpha() else "DIGITS" if form.isdigit() else ""
        classes = [(index.lemmas.get(lemma), index.excluded.get(lemma), t) for lemma, t in readings]
        properties = _properties(shape, case, listed, self._properties)
        key = (index.forms.get(form), properties, *classes)
        number = self._numbers.get(key)
        if number is None:
            number = self._numbers[key] = len(self._signatures) << SIGNATURE_SHIFT
            passed = self._any_form | self._set(index.forms.get(form))
            passed &= sum(self._properties[name] for name in properties)
            self._signatures.append(
                [
                    Candidate(
                        n, tag, passed & self._lemma(named, barred) & self._tag(tag) ^ self._negated
                    )
                    for n, (named, barred, tag) in enumerate(classes)
                ]
            )
        return number

    def __missing__(self, symbol: int) -> int:
        passed = IS_TAKEN if symbol & TAKEN else 0
        ranked = self._ranked[symbol] = []
        flipped = self._properties.get("GROUP", 0) if passed else 0
        candidates = self._signatures[symbol >> SIGNATURE_SHIFT]
        for candidate, rank in zip(candidates, self.levels(symbol), strict=True):
            tests = (candidate.tests ^ flipped if flipped else candidate.tests) & self._seeing[rank]
            ranked.append((rank, tests, candidate))
            passed |= tests
        ranked.sort(key=_rank)
        self[symbol] = passed
        return passed

    def levels(self, symbol: int) -> list[int]:
        """The level of each reading.

        Where the tagger is sure of a verb but not of its form, the auxiliary is the better judge:
        the other forms of a verb that is ranked first stay plausible.
        """
        candidates = self._signatures[symbol >> SIGNATURE_SHIFT]
        levels = [level(symbol, candidate.place) for candidate in candidates]
        best = candidates[levels.index(0)]
        if best.tag.category in self._verb_categories:
            for candidate in candidates:
                if candidate.tag[:2] == best.tag[:2]:
                    levels[candidate.place] = min(levels[candidate.place], RANKS["plausible"])
        return levels

    def level(self, symbol: int, bit: int) -> int:
        """The level of the best reading that passes a test which the symbol passes."""
        for rank, tests, _ in self._ranked[symbol]:
            if tests & bit:
                return rank
        raise AssertionError

    def reading(self, symbol: int, bit: int) -> Candidate:
        """The reading that a test took: the best that passes, a verb's if possible."""
        other = None
        for _, tests, candidate in self._ranked[symbol]:
            if tests & bit:
                if candidate.tag.category in self._verb_categories:
                    return candidate
                other = other or candidate
        assert other is not None
        return other

    def fitting(self, symbol: int, bit: int) -> list[int]:
        """The readings that would pass a test if they were not ranked."""
        return [c.place for c in self._signatures[symbol >> SIGNATURE_SHIFT] if c.tests & bit]

    def _set(self, number: int | None) -> int:
        return 0 if number is None else int(self._index.sets[number], 16)

    def _tag(self, tag: Tag) -> int:
        if tag not in self._by_tag:
            self._by_tag[tag] = sum(
                bits for pattern, bits in self._patterns if pattern.matches(tag)
            )
        return self._by_tag[tag]

    def _lemma(self, named: int | None, barred: int | None) -> int:
        if (named, barred) not in self._by_lemma:
            self._by_lemma[named, barred] = (self._any_lemma | self._set(named)) & ~self._set(
                barred
            )
        return self._by_lemma[named, barred]


def _rank(ranked: tuple[int, int, Candidate]) -> int:
    return ranked[0]


def _properties(shape: str, case: int, listed: bool, tested: dict[str, int]) -> tuple[str, ...]:
    names = ["", shape] if shape else [""]
    if shape == "WORD" and not listed:
        names.append("UNKNOWN")
    if case != LOWER:
        names += ["CAPITALIZED", "UPPER"] if case == UPPER else ["CAPITALIZED"]
    return tuple([name for name in names if name in tested])
