"""From a path of the program back to the words and masks of the grammar files that it took."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from vaux.engine.points import Passed
from vaux.engine.program import CALL, RETURN, TOKEN
from vaux.grammar.automata import Positions
from vaux.grammar.compiler import Compilation
from vaux.grammar.conditions import Condition
from vaux.grammar.expansion import Callee, Label, Leaf
from vaux.tagging.words import Word


class Taken(NamedTuple):
    """One step of a path, in the graph that wrote it."""

    depth: int
    graph: str
    leaf: Leaf
    offset: int  # of the next token in the match
    roles: str


@dataclass
class _Visit:
    unit: int
    depth: int
    labels: list[tuple[int, int, int]] = field(
        default_factory=list
    )  # the step's index, kind, value


class Tracer:
    def __init__(self, compilation: Compilation) -> None:
        self._compilation = compilation
        self._expanded: dict[int, tuple[Positions, list[Leaf]]] = {}
        self._callees: dict[int | None, Callee] = {}  # a stored list lacks its expression

    def trace(self, unit: int, steps: list[Passed], words: list[Word]) -> list[Taken]:
        """Minimizing forgets where an arc was written, so each graph's steps are parsed again."""
        offsets, offset = [], 0
        for kind, *_ in steps:
            offsets.append(offset)
            offset += kind == TOKEN
        found = {}
        for visit in self._visits(unit, steps):
            name = self._compilation.units[visit.unit].callee.name
            tokens = [words[offsets[i]] if kind == TOKEN else None for i, kind, _ in visit.labels]
            for (index, _, _), leaf in zip(visit.labels, self._parse(visit, tokens), strict=True):
                found[index] = Taken(visit.depth, name, leaf, offsets[index], steps[index][2])
        return [found[index] for index in sorted(found)]

    def _visits(self, unit: int, steps: list[Passed]) -> list[_Visit]:
        visits = [_Visit(unit, 0)]
        open_visits = list(visits)
        for index, (kind, value, _, is_tail) in enumerate(steps):
            if kind == RETURN:
                open_visits.pop()
                continue
            current = open_visits[-1]
            current.labels.append((index, kind, value))
            if kind == CALL:
                visits.append(_Visit(value, current.depth + 1))
                open_visits[len(open_visits) - is_tail :] = visits[-1:]
        return visits

    def _parse(self, visit: _Visit, tokens: list[Word | None]) -> list[Leaf]:
        unit = self._compilation.units[visit.unit]
        if visit.unit not in self._expanded:
            body = self._compilation.expander.body(self._callees.get(visit.unit, unit.callee))
            leaves, _ = Positions(body, unit.place).numbered()
            for leaf, callee in zip(leaves, unit.callees, strict=True):
                if isinstance(leaf.label.value, Callee):
                    self._callees[callee] = leaf.label.value
            self._expanded[visit.unit] = Positions(body, unit.place, classes=False), leaves
        positions, leaves = self._expanded[visit.unit]
        values = self._compilation.values[visit.unit]
        ways: dict[int, list[Leaf]] = {0: []}
        for (_, kind, value), word in zip(visit.labels, tokens, strict=True):
            labels = [
                leaf.label
                for leaf, on_arc in zip(leaves, values, strict=True)
                if (leaf.label.kind, on_arc) == (kind, value)
            ]
            earlier, ways = ways, {}
            for state, way in earlier.items():
                for target in positions.follow[state]:
                    leaf = positions.leaves[target - 1]
                    if any(_stands_for(label, leaf.label, word) for label in labels):
                        ways.setdefault(target, [*way, leaf])
        return next(way for state, way in ways.items() if state in positions.finals)


def _stands_for(merged: Label, written: Label, word: Word | None) -> bool:
    """Whether a compiled label is this one, or a class of words that took the token by it."""
    wide, narrow = merged.value, written.value
    if merged == written:
        return True
    if not (word and isinstance(wide, Condition) and isinstance(narrow, Condition)):
        return False
    if narrow.forms and wide._replace(forms=narrow.forms) == narrow:
        return word.form in narrow.forms or f"{word.form[:1]}*" in narrow.forms
    is_class = bool(narrow.lemmas) and wide._replace(lemmas=narrow.lemmas) == narrow
    return is_class and any(lemma in (narrow.lemmas or ()) for lemma, _ in word.readings)
