"""Rule induction by sequential covering, as in Quinlan's FOIL, pruned on held-out examples (IREP).

An example is the set of the conditions that hold of it. A rule is a conjunction of conditions,
each of which may be negated.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

Example = frozenset[str]
Literal = tuple[str, bool]  # a condition, and whether it must hold

MOST_LITERALS = 2  # so that a rule can be read aloud
LEAST_COVERED = 5
LEAST_SUPPORT = 3  # a condition that fewer examples meet, or fail, would fit only noise
HELD_OUT = 3  # every third example serves to prune


class Rule(NamedTuple):
    literals: tuple[Literal, ...]
    right: int
    wrong: int


def induce(
    positives: Sequence[Example], negatives: Sequence[Example], precision: float
) -> Iterator[Rule]:
    """Rules for the positives, each at least this precise on the examples that are still open."""
    left = list(positives)
    while len(left) >= LEAST_COVERED:
        (grow, check), (against, recheck) = _split(left), _split(negatives)
        literals = _pruned(_grown(grow, against), check, recheck)
        right, wrong = (len(_covered(literals, side)) for side in (left, negatives))
        if right < LEAST_COVERED or right / (right + wrong) < precision:
            return
        yield Rule(literals, right, wrong)
        left = [example for example in left if not _holds(literals, example)]


def _split(examples: Sequence[Example]) -> tuple[list[Example], list[Example]]:
    grow = [example for n, example in enumerate(examples, 1) if n % HELD_OUT]
    return grow, list(examples[HELD_OUT - 1 :: HELD_OUT])


def _grown(positives: list[Example], negatives: list[Example]) -> tuple[Literal, ...]:
    """Add the literal with the greatest information gain, until no negative is covered."""
    literals: list[Literal] = []
    while negatives and len(literals) < MOST_LITERALS:
        pro, contra = (Counter(c for e in side for c in e) for side in (positives, negatives))
        before = math.log2(len(positives) / (len(positives) + len(negatives)))
        gains = {}
        for condition in sorted(pro.keys() | contra.keys(), key=lambda text: (len(text), text)):
            having = pro[condition], contra[condition]
            lacking = len(positives) - having[0], len(negatives) - having[1]
            for holds, (right, wrong) in ((True, having), (False, lacking)):
                if right > 1 and min(sum(having), sum(lacking)) >= LEAST_SUPPORT:
                    gains[condition, holds] = right * (math.log2(right / (right + wrong)) - before)
        best = max(gains, key=gains.__getitem__, default=None)
        if best is None or gains[best] <= 0:
            break
        literals.append(best)
        positives, negatives = _covered([best], positives), _covered([best], negatives)
    return tuple(literals)


def _pruned(
    literals: tuple[Literal, ...], positives: list[Example], negatives: list[Example]
) -> tuple[Literal, ...]:
    """The beginning of the rule that does best on the held-out examples; of equals, the longest."""

    def worth(length: int) -> float:
        right, wrong = (len(_covered(literals[:length], side)) for side in (positives, negatives))
        return (right + 1) / (right + wrong + 2)

    return literals[: max(range(len(literals), 0, -1), key=worth, default=0)]


def _covered(literals: Sequence[Literal], examples: Sequence[Example]) -> list[Example]:
    return [example for example in examples if _holds(literals, example)]


def _holds(literals: Sequence[Literal], example: Example) -> bool:
    return all((condition in example) == holds for condition, holds in literals)
