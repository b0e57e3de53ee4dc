"""Refusal of the calls that no finite automaton of a fair size can run."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from vaux.engine.program import CALL, CONTEXT, TOKEN
from vaux.errors import Place, SourceError
from vaux.grammar.conditions import Condition
from vaux.grammar.units import Unit

MOST_NESTED_CONTEXTS = 3
MOST_COPIES = 1_000_000


class _Call(NamedTuple):
    """An arc of the unit `caller` that enters another unit, as a subgraph or as a context."""

    caller: int
    source: int
    kind: int
    callee: int
    is_tail: bool
    place: Place


def check_calls(units: list[Unit]) -> None:
    calls = [
        _Call(number, source, kind, callee, kind == CALL and unit.is_last(target), leaf.place)
        for number, unit in enumerate(units)
        for source, label, target in unit.arcs()
        if (callee := unit.callees[label]) is not None
        for leaf in [unit.leaves[label]]
        for kind in [leaf.label.kind]
    ]
    reached = states_before_words(units)
    leading = [c for c in calls if c.kind == CALL and c.source in reached[c.caller]]
    if found := _cycle(leading, leading, units):
        raise SourceError(f"left recursion: {found[1]} before any word is read", found[0].place)
    if found := _cycle([call for call in calls if not call.is_tail], calls, units):
        call, route = found
        if call.kind == CONTEXT:
            raise SourceError(f"a context depends on itself: {route}", call.place)
        raise SourceError(
            f"centre embedding: {route}, and more follows this call;"
            " a graph can lead back to itself only by its last step",
            call.place,
        )
    _check_size(units, calls)


def states_before_words(units: list[Unit]) -> list[set[int]]:
    """For each unit, the states that it reaches without reading a word."""
    reached = [{0} for _ in units]
    growing = True
    while growing:
        growing = False
        for unit, states in zip(reversed(units), reversed(reached), strict=True):
            waiting = list(states)
            for state in waiting:
                for label, target in unit.automaton.arcs[state]:
                    kind, callee = unit.leaves[label].label.kind, unit.callees[label]
                    if kind == TOKEN or target in states:
                        continue
                    inner = callee if kind == CALL else None
                    if inner is not None and reached[inner].isdisjoint(
                        units[inner].automaton.finals
                    ):
                        continue
                    states.add(target)
                    waiting.append(target)
                    growing = True
    return reached


def _loops(calls: list[_Call], units: list[Unit]) -> list[int]:
    """For each unit, a number that it shares with those that it leads to and back from.

    A callee's is never higher than its caller's. This is Tarjan's method, without the time that a
    library of graphs takes to import.
    """
    callees: list[list[int]] = [[] for _ in units]
    for call in calls:
        callees[call.caller].append(call.callee)
    loop_of, count = [-1] * len(units), 0
    low: dict[int, int] = {}
    unsettled: list[int] = []
    path = [(-1, 0, iter(range(len(units))))]  # a unit, its place in `unsettled`, its callees
    while path:
        unit, place, remaining = path[-1]
        callee = next((candidate for candidate in remaining if candidate not in low), None)
        if callee is not None:
            low[callee] = len(unsettled)
            path.append((callee, len(unsettled), iter(callees[callee])))
            unsettled.append(callee)
        elif path.pop() and unit >= 0:
            low[unit] = min(
                low[reached] for reached in (unit, *callees[unit]) if loop_of[reached] < 0
            )
            if low[unit] == place:
                for member in unsettled[place:]:
                    loop_of[member] = count
                del unsettled[place:]
                count += 1
    return loop_of


def _cycle(
    suspects: list[_Call], calls: list[_Call], units: list[Unit]
) -> tuple[_Call, str] | None:
    """The first suspect from which the calls lead back to its own graph, with the route."""
    loop_of = _loops(calls, units)
    for call in suspects:
        if loop_of[call.caller] == loop_of[call.callee]:
            import networkx

            links = networkx.DiGraph((link.caller, link.callee) for link in calls)
            route = [call.caller, *networkx.shortest_path(links, call.callee, call.caller)]
            return call, " → ".join(filter(None, (units[unit].callee.name for unit in route)))
    return None


def _check_size(units: list[Unit], calls: list[_Call]) -> None:
    """An inner call stands for a copy of its graph, and a context multiplies a token's work."""
    loop_of = _loops(calls, units)
    leaving = defaultdict(list)
    for call in calls:
        if loop_of[call.caller] != loop_of[call.callee]:
            leaving[loop_of[call.caller]].append(call)
    inner_copies: dict[int, int] = {}  # the copies that a loop's inner calls need
    tails: dict[int, set[int]] = {}  # the loops that share its way out
    copies: dict[int, int] = {}
    depth: dict[int, int] = {}
    for loop in sorted(set(loop_of)):
        inner_copies[loop], tails[loop], depth[loop] = 1, {loop}, 0
        for call in leaving[loop]:
            callee = loop_of[call.callee]
            depth[loop] = max(depth[loop], depth[callee] + (call.kind == CONTEXT))
            if call.is_tail:
                tails[loop] |= tails[callee]
            elif call.kind == CALL:
                inner_copies[loop] += copies[callee]
            if depth[loop] > MOST_NESTED_CONTEXTS:
                message = f"more than {MOST_NESTED_CONTEXTS} levels of contexts within contexts"
                raise SourceError(message, call.place)
        copies[loop] = sum(inner_copies[other] for other in tails[loop])
        if copies[loop] > MOST_COPIES:
            message = f"these calls expand to more than {MOST_COPIES:,} copies of graphs"
            raise SourceError(message, leaving[loop][0].place)


def boundaries_taken(units: list[Unit]) -> dict[int, Place]:
    """The units that read the edge of the sentence, which a context may do, but no match."""
    places: dict[int, Place] = {}
    callers = defaultdict(list)
    for number, unit in enumerate(units):
        for leaf, callee in zip(unit.leaves, unit.callees, strict=True):
            kind, test, _, _ = leaf.label
            if isinstance(test, Condition) and test.property == "BOUNDARY" and not test.negated:
                places.setdefault(number, leaf.place)
            elif kind == CALL:
                callers[callee].append(number)
    reached = list(places)
    for number in reached:
        for caller in callers[number]:
            if caller not in places:
                places[caller] = places[number]
                reached.append(caller)
    return places
