"""Refusal of the cascades that cannot run, and of the captures that do not exist."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from vaux.engine.program import LEMMA, OPEN, QUOTE
from vaux.engine.spans import span_test
from vaux.errors import Place, SourceError, suggestion
from vaux.grammar.conditions import Condition
from vaux.grammar.outputs import Output
from vaux.grammar.recursion import boundaries_taken
from vaux.grammar.units import Unit, reached_units

MOST_STAGES = 30


def check_quotes(units: list[Unit], elsewhere: Iterable[str] = ()) -> None:
    """`elsewhere` are the captures of graphs that are not among these."""
    items = [
        (kind, str(name).partition(".")[0], leaf.place)
        for unit in units
        for leaf in unit.leaves
        if isinstance(leaf.label.value, Output)
        for kind, name in leaf.label.value.items
    ]
    captured = {name for kind, name, _ in items if kind == OPEN}.union(elsewhere)
    for kind, name, place in items:
        if kind in (QUOTE, LEMMA) and name not in captured:
            raise SourceError(f"no graph captures /:{name}{suggestion(name, captured)}", place)


def check_cascades(units: list[Unit], numbers: dict[str, int], main: Sequence[str]) -> None:
    """`numbers` has the unit of each graph without parameters."""
    named = dict(stages(units, range(len(units))))
    if not named:
        return
    for _, place in stages(units, reached_units(units, map(numbers.__getitem__, main))):
        message = f"this mask is for patterns, and {' or '.join(main)} leads to it"
        raise SourceError(f"{message}; call a graph instead", place)
    edged = boundaries_taken(units)
    depths = {"": 0}  # the verb groups need no other stage

    def depth(name: str, place: Place, route: tuple[str, ...]) -> int:
        if name in route:
            circle = " → ".join((*route[route.index(name) :], name))
            raise SourceError(f"a graph needs its own matches: {circle}", place)
        if name not in depths and len(route) <= MOST_STAGES:
            if edge := edged.get(numbers[name]):
                raise SourceError("a match cannot take a boundary; write [after <BOUNDARY>]", edge)
            earlier = dict(stages(units, reached_units(units, [numbers[name]])))
            depths[name] = 1 + max((depth(*e, (*route, name)) for e in earlier.items()), default=0)
        if depths.get(name, MOST_STAGES + 1) > MOST_STAGES:
            raise SourceError(f"a cascade may have {MOST_STAGES} stages", place)
        return depths[name]

    for name, place in named.items():
        depth(name, place, ())


def stages(units: list[Unit], numbers: Sequence[int]) -> Iterator[tuple[str, Place]]:
    """The graphs whose matches these units take whole. No name stands for the verb groups."""
    for leaf in (leaf for number in numbers for leaf in units[number].leaves):
        if isinstance(test := leaf.label.value, Condition) and (span := span_test(test.property)):
            yield span.graph, leaf.place
