"""The automata of all the graphs, lists and contexts that a grammar's entries need."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from vaux.errors import Place, SourceError
from vaux.grammar.automata import (
    MOST_STATES,
    Automaton,
    Positions,
    TooManyStatesError,
    determinize,
    minimize,
)
from vaux.grammar.expansion import Callee, Expander, Leaf
from vaux.grammar.syntax import Grammar

MOST_UNITS = 20_000


class Unit(NamedTuple):
    callee: Callee
    place: Place
    leaves: list[Leaf]  # by label number
    callees: list[int | None]  # for each leaf, the unit that it enters
    automaton: Automaton
    uses: frozenset[str]  # what it was made from

    def is_last(self, state: int) -> bool:
        return not self.automaton.arcs[state]

    def arcs(self) -> Iterator[tuple[int, int, int]]:
        """Source, label number and target."""
        for source, arcs in enumerate(self.automaton.arcs):
            for label, target in arcs:
                yield source, label, target


def reached_units(units: list[Unit], roots: Iterable[int]) -> list[int]:
    """These, and all that they enter by calls and contexts."""
    reached = list(roots)
    seen = {None, *reached}
    for number in reached:
        for callee in units[number].callees:
            if callee not in seen and callee is not None:
                seen.add(callee)
                reached.append(callee)
    return reached


def build_units(
    grammar: Grammar, expander: Expander, roots: list[str], known: Mapping[Callee, Unit] | None
) -> list[Unit]:
    """The units of these graphs, in this order, then those of all that they call.

    Beside `known` units, new ones are not minimized, which the linker makes up for.
    """
    numbers: dict[Callee, int] = {}
    waiting: list[tuple[Callee, Place]] = []

    def number(callee: Callee, place: Place) -> int:
        if numbers.setdefault(callee, len(waiting)) == len(waiting):
            if len(waiting) >= MOST_UNITS:
                raise SourceError(f"the templates expand to more than {MOST_UNITS:,} graphs", place)
            waiting.append((callee, grammar.graphs[callee.name].place if callee.name else place))
        return numbers[callee]

    for name in roots:
        number(Callee(name), grammar.graphs[name].place)
    units = []
    for callee, place in waiting:  # the list grows as we go
        unit = (known or {}).get(callee) or _unit(callee, place, expander, known is None)
        callees = [
            number(leaf.label.value, leaf.place) if isinstance(leaf.label.value, Callee) else None
            for leaf in unit.leaves
        ]
        units.append(unit._replace(place=place, callees=callees))
    return units


def _unit(callee: Callee, place: Place, expander: Expander, is_minimal: bool) -> Unit:
    body, uses = expander.body_and_uses(callee)
    leaves, automaton = Positions(body, place).numbered()
    if callee.name:  # a list is already a tree of classes, and a context is small
        try:
            automaton = minimize(automaton) if is_minimal else determinize(automaton)
        except TooManyStatesError:
            message = f"the graph {callee.name} needs more than {MOST_STATES:,} states"
            raise SourceError(message, place) from None
    return Unit(callee, place, leaves, [], automaton, uses)
