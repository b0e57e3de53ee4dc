"""The conditions that arcs put on tokens, and the index by which the engine evaluates them all."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from vaux.engine.program import RANKS, Tests
from vaux.lexicon.tags import TagPattern

T = TypeVar("T", bound=Hashable)


class Condition(NamedTuple):
    """A test of one reading of a token. None leaves the form or the lemma free."""

    forms: tuple[str, ...] | None = None
    lemmas: tuple[str, ...] | None = None
    excluded: tuple[str, ...] = ()
    tag: TagPattern = TagPattern()
    property: str = ""
    negated: bool = False
    rank: int = RANKS["plausible"]
    provisos: tuple[Proviso, ...] = ()


class Proviso(NamedTuple):
    """[also …]: by this reading or another, the token passes one of these tests, or else none."""

    tests: tuple[Condition, ...]
    negated: bool


def with_provisos(conditions: Iterable[Condition]) -> Iterator[Condition]:
    """The conditions, each after those that its provisos name."""
    for test in conditions:
        for proviso in test.provisos:
            yield from with_provisos(proviso.tests)
        yield test


def number_conditions(conditions: Iterable[Condition]) -> dict[Condition, int]:
    """General tests get the low bits, so that most tokens' sets of tests are small numbers."""
    ordered = sorted(
        dict.fromkeys(with_provisos(conditions)),
        key=lambda test: (not test.negated, len(test.lemmas or test.forms or ()) > 0),
    )
    return {test: number for number, test in enumerate(ordered, 2)}


def index_conditions(numbers: dict[Condition, int], others: list[int]) -> Tests:
    """The index, whose list of sets begins with these distinct others."""
    sets = {bits: position for position, bits in enumerate(others)}

    def stored(bits: int) -> int:
        return sets.setdefault(bits, len(sets))

    def grouped(keys: Iterable[T]) -> dict[T, int]:
        found: dict[T, int] = defaultdict(int)
        for key, number in zip(keys, numbers.values(), strict=True):
            found[key] |= 1 << number
        return found

    def by_word(classes: Iterable[tuple[str, ...] | None]) -> dict[str, int]:
        found = defaultdict(int, {"": 0})
        for words, bits in grouped(classes).items():
            for word in ("",) if words is None else words:
                found[word] |= bits
        return {word: stored(bits) for word, bits in found.items()}

    provided: dict[Proviso, int] = defaultdict(int)
    for test in numbers:
        for proviso in test.provisos:
            provided[proviso] |= 1 << numbers[test]
    ranks = grouped(test.rank for test in numbers)
    fields = (
        by_word(test.forms for test in numbers),
        by_word(test.lemmas for test in numbers),
        by_word(test.excluded for test in numbers),
        [(pattern, stored(bits)) for pattern, bits in grouped(t.tag for t in numbers).items()],
        {name: stored(bits) for name, bits in grouped(t.property for t in numbers).items()},
        [stored(sum(ranks[rank] for rank in range(level, len(RANKS)))) for level in RANKS.values()],
        stored(grouped(test.negated for test in numbers)[True]),
        [
            (stored(provided[p]), stored(sum({1 << numbers[t] for t in p.tests})), p.negated)
            for p in sorted(provided, key=_depth)
        ],
    )
    return Tests(list(sets), *fields)


def _depth(proviso: Proviso) -> int:
    return 1 + max((_depth(inner) for test in proviso.tests for inner in test.provisos), default=0)
