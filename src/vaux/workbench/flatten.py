"""A graph with its subgraphs copied in, for the questions that look across calls."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from vaux.engine.program import CALL, inner_roles
from vaux.grammar.expansion import Leaf
from vaux.grammar.units import Unit


class Flat(NamedTuple):
    """State 0 is the start and state 1 the end. An arc without a leaf reads nothing."""

    arcs: list[list[tuple[Leaf | None, int]]]

    def closure(self, state: int) -> list[int]:
        reached = [state]
        for source in reached:
            reached += {t for leaf, t in self.arcs[source] if leaf is None and t not in reached}
        return reached


def flatten(
    units: list[Unit], entry: int, enters: Callable[[Unit], bool], most: int
) -> Flat | None:
    """Calls of units that `enters` refuses stay as symbols. None if `most` states are too few."""
    arcs: list[list[tuple[Leaf | None, int]]] = [[], []]
    copies: dict[tuple[int, int, str], int] = {}
    waiting: list[tuple[int, int, str]] = []

    def copy(number: int, way_out: int, roles: str) -> int:
        if (number, way_out, roles) not in copies:
            copies[number, way_out, roles] = len(arcs)
            arcs.extend([] for _ in units[number].automaton.arcs)
            waiting.append((number, way_out, roles))
        return copies[number, way_out, roles]

    arcs[0].append((None, copy(entry, 1, "")))
    for key in waiting:
        if len(arcs) > most:
            return None
        number, way_out, outer = key
        unit, base = units[number], copies[key]
        for state in unit.automaton.finals:
            arcs[base + state].append((None, way_out))
        for source, label, target in unit.arcs():
            leaf, callee = unit.leaves[label], unit.callees[label]
            roles = inner_roles(outer, leaf.label.roles)
            if leaf.label.kind == CALL and callee is not None and enters(units[callee]):
                after = way_out if unit.is_last(target) else base + target
                arcs[base + source].append((None, copy(callee, after, roles)))
            else:
                arcs[base + source].append(
                    (Leaf(leaf.place, leaf.label._replace(roles=roles)), base + target)
                )
    return Flat(arcs)
