"""The transducer's alphabet.

A token is known to the engine by one integer: its signature, which all the words that the grammar
cannot tell apart share, and the level of each of its readings.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import cache

from vaux.engine.program import ENDS, IS_TAKEN, RANKS, Tests, is_initial
from vaux.lexicon.tags import Tag, TagPattern
from vaux.tagging.ranker import LEVELS_SHIFT
from vaux.tagging.words import BOUNDARY, LOWER, UPPER, Ambiguity, Word

# The signature has the low bits, by which a dictionary spreads its keys. A boundary's is 0.
TAKEN = 1 << LEVELS_SHIFT - 1  # set on a token that belongs to a match already found
SIGNATURE = TAKEN - 1
_PLAUSIBLE = RANKS["plausible"]

Ranking = list[tuple[int, int, bool]]  # the level and place of each reading, and if it is a verb's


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
        self._provisos = [(self._set(a), self._set(b), negated) for a, b, negated in tests.provisos]
        self._any_form, self._any_lemma = self._set(tests.forms[""]), self._set(tests.lemmas[""])
        self._named = tests.lemmas.keys() | tests.excluded.keys()
        self._initials = {form[0]: n for form, n in tests.forms.items() if is_initial(form)}
        self.tests_groups = "GROUP" in self._properties
        self._tag = cache(self._tests_of_tag)
        self._tags = cache(self._tests_of_tags)
        self._having = cache(self._tested_properties)
        self._ranking = cache(self._rank_readings)
        self.boundary_tests = self._properties.get("BOUNDARY", 0) & ~self._negated
        # For each reading, the tests that it would pass if it were ranked first.
        self._signatures = [(BOUNDARY.ambiguity, [self.boundary_tests])]
        self._numbers: dict[Hashable, int] = {}
        self._ranked: dict[int, tuple[Ranking, list[int]]] = {}

    def signature(self, word: Word) -> int:
        """The part of a token's symbol that does not depend on its context."""
        if word is BOUNDARY:
            return 0
        form, case, lemmas, ambiguity, listed, *_ = word
        index = self._index
        shape = "WORD" if form[0].isalpha() else "DIGITS" if form.isdigit() else ""
        key: Hashable = (
            ambiguity,
            index.forms.get(form),
            self._initials.get(form[0]),
            self._having(shape, case, listed),
        )
        if not self._named.isdisjoint(lemmas):
            key = key, *map(index.lemmas.get, lemmas), *map(index.excluded.get, lemmas)
        number = self._numbers.get(key)
        if number is None:
            number = self._numbers[key] = len(self._signatures)
            passed = self._any_form | self._set(index.forms.get(form))
            passed |= self._set(self._initials.get(form[0]))
            passed &= sum(self._properties[name] for name in self._having(shape, case, listed))
            by_lemma = [passed & self._lemma(lemma) for lemma in lemmas]
            pairs = zip(ambiguity.lemma_of, self._tags(ambiguity), strict=True)
            tests = [by_lemma[lemma] & by_tag ^ self._negated for lemma, by_tag in pairs]
            self._signatures.append((ambiguity, tests))
        return number

    def with_tests(self, symbol: int, bits: int) -> int:
        """The symbol of a token that is like this one, and passes these tests too."""
        key = symbol & SIGNATURE, bits
        if key not in self._numbers:
            ambiguity, tests = self._signatures[key[0]]
            self._numbers[key] = len(self._signatures)
            self._signatures.append((ambiguity, [own | bits for own in tests]))
        return symbol & ~SIGNATURE | self._numbers[key]

    def passed(self, symbols: list[int]) -> list[int]:
        return list(map(self.__getitem__, symbols))

    def __missing__(self, symbol: int) -> int:
        ambiguity, tests = self._signatures[symbol & SIGNATURE]
        passed = ENDS
        if symbol & TAKEN:
            passed, tests = (
                ENDS | IS_TAKEN,
                [own ^ self._properties.get("GROUP", 0) for own in tests],
            )
        ranking = self._ranking(ambiguity, symbol >> LEVELS_SHIFT)
        for rank, place, _ in ranking:
            passed |= tests[place] & self._seeing[rank]
        for dependent, others, negated in self._provisos:
            if bool(passed & others) == negated:
                passed &= ~dependent
        self._ranked[symbol] = ranking, tests
        self[symbol] = passed
        return passed

    def levels(self, symbol: int) -> list[int]:
        """The level of each reading."""
        ranking = self._ranking(self._signatures[symbol & SIGNATURE][0], symbol >> LEVELS_SHIFT)
        return [rank for rank, _, _ in sorted(ranking, key=lambda ranked: ranked[1])]

    def level(self, symbol: int, bit: int) -> int:
        """The level of the best reading that passes a test which the symbol passes."""
        ranking, tests = self._ranked[symbol]
        for rank, place, _ in ranking:
            if tests[place] & bit:
                return rank
        raise AssertionError

    def reading(self, symbol: int, bit: int, prefers_verbs: bool = True) -> int:
        """The reading that a test took: the best that passes, a verb's if possible."""
        ranking, tests = self._ranked[symbol]
        other = -1
        for rank, place, is_verb in ranking:
            if tests[place] & bit and self._seeing[rank] & bit:
                if is_verb or not prefers_verbs:
                    return place
                other = place if other < 0 else other
        return max(other, 0)

    def fitting(self, symbol: int, bit: int) -> list[int]:
        """The readings that would pass a test if they were not ranked."""
        _, tests = self._signatures[symbol & SIGNATURE]
        return [place for place, own in enumerate(tests) if own & bit]

    def _set(self, number: int | None) -> int:
        return 0 if number is None else self._index.sets[number]

    def _lemma(self, lemma: str) -> int:
        named, barred = self._index.lemmas.get(lemma), self._index.excluded.get(lemma)
        return (self._any_lemma | self._set(named)) & ~self._set(barred)

    def _tests_of_tag(self, tag: Tag) -> int:
        return sum(bits for pattern, bits in self._patterns if pattern.matches(tag))

    def _tests_of_tags(self, ambiguity: Ambiguity) -> list[int]:
        return list(map(self._tag, ambiguity.tags))

    def _tested_properties(self, shape: str, case: int, listed: bool) -> tuple[str, ...]:
        names = ["", shape] if shape else [""]
        if shape == "WORD" and not listed:
            names.append("UNKNOWN")
        if case != LOWER:
            names += ["CAPITALIZED", "UPPER"] if case == UPPER else ["CAPITALIZED"]
        return tuple(name for name in names if name in self._properties)

    def _rank_readings(self, ambiguity: Ambiguity, levels: int) -> Ranking:
        """Where the tagger is sure of a verb but not of its form, the auxiliary judges better.

        So the other forms of a verb that is ranked first stay plausible.
        """
        tags, verbs = ambiguity.tags, self._verb_categories
        ranks = [3 - (levels >> shift & 3) for shift in range(0, 2 * len(tags), 2)]
        best, ranking = tags[ranks.index(0)][:2], []
        for place, tag in enumerate(tags):
            rank, is_verb = ranks[place], tag[0] in verbs
            if is_verb and rank > _PLAUSIBLE and tag[:2] == best:
                rank = _PLAUSIBLE
            ranking.append((rank, place, is_verb))
        return sorted(ranking)
