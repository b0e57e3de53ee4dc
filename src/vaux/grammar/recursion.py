"""Refusal of the recursions that no finite automaton can run."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import networkx

from vaux.engine.program import CALL, CONTEXT, TOKEN, Unit
from vaux.errors import Place, SourceError

MOST_NESTED_CONTEXTS = 3


class Call(NamedTuple):
    """An arc of the unit `caller` that enters another unit, as a subgraph or as a context."""

    caller: int
    source: int
    target: int
    kind: int
    callee: int
    is_last: bool
    place: Place


def check_recursion(units: list[Unit], calls: list[Call]) -> None:
    leading = _leading_calls(units, calls)
    for call, route in _cycles(leading, leading, units):
        raise SourceError(f"left recursion: {route} before any word is read", call.place)
    inner = [call for call in calls if call.kind == CONTEXT or not call.is_last]
    for call, route in _cycles(inner, calls, units):
        if call.kind == CONTEXT:
            raise SourceError(f"a context depends on itself: {route}", call.place)
        raise SourceError(
            f"centre embedding: {route}, and more follows this call;"
            " a graph can lead back to itself only by its last step",
            call.place,
        )
    _check_context_depth(calls)


def _states_before_words(units: list[Unit], calls: list[Call]) -> dict[int, set[int]]:
    """For each unit, the states that it reaches without reading a word."""
    subgraphs = defaultdict(list)
    for call in calls:
        if call.kind == CALL:
            subgraphs[call.caller, call.source].append(call)
    reached = {number: {0} for number in range(len(units))}
    growing = True
    while growing:
        growing = False
        for number, states in reached.items():
            for state in list(states):
                arcs = units[number].arcs[state]
                further = {arc.target for arc in arcs if arc.kind not in (TOKEN, CALL)}
                further.update(
                    call.target
                    for call in subgraphs.get((number, state), ())
                    if not reached[call.callee].isdisjoint(units[call.callee].finals)
                )
                growing = growing or not further <= states
                states |= further
    return reached


def _leading_calls(units: list[Unit], calls: list[Call]) -> list[Call]:
    reached = _states_before_words(units, calls)
    return [call for call in calls if call.kind == CALL and call.source in reached[call.caller]]


def _cycles(suspects: list[Call], calls: list[Call], units: list[Unit]) -> list[tuple[Call, str]]:
    """The first suspect from which the calls lead back to its own graph, with the route."""
    links = networkx.DiGraph((call.caller, call.callee) for call in calls)
    components = networkx.strongly_connected_components(links)
    component = {unit: number for number, members in enumerate(components) for unit in members}
    for call in suspects:
        if component[call.caller] == component[call.callee]:
            route = [call.caller, *networkx.shortest_path(links, call.callee, call.caller)]
            return [(call, " → ".join(units[unit].name for unit in route if units[unit].name))]
    return []


def _check_context_depth(calls: list[Call]) -> None:
    """Each level of contexts within contexts multiplies the work that one token can cause."""
    depth: dict[int, int] = defaultdict(int)
    growing = True
    while growing:
        growing = False
        for call in reversed(calls):
            reached = depth[call.callee] + (call.kind == CONTEXT)
            if reached > MOST_NESTED_CONTEXTS:
                message = f"more than {MOST_NESTED_CONTEXTS} levels of contexts within contexts"
                raise SourceError(message, call.place)
            if reached > depth[call.caller]:
                depth[call.caller], growing = reached, True
