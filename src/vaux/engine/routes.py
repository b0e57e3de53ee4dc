"""The ways from a state to its next token, or to the end of its graph, through calls and outputs.

A route does not depend on who called the graph, so all the copies of a graph share it.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from vaux.engine.program import CALL, CONTEXT, ENDS, OUTPUT, TAIL, TOKEN, Arc, Program

# A step is an arc's state and its place there, so the lesser path is the one written first.
Step = tuple[int, int]
LEAVING: Step = (1 << 60, 0)  # the end of a graph comes after all the arcs of its state


class Way(NamedTuple):
    steps: tuple[Step, ...] = ()
    contexts: int = 0  # a bit for each that must hold
    cost: int = 0

    def then(self, other: Way) -> Way:
        return Way(self.steps + other.steps, self.contexts | other.contexts, self.cost + other.cost)

    def is_no_worse(self, later: Way) -> bool:
        return self.cost <= later.cost and not self.contexts & ~later.contexts


class Route(NamedTuple):
    way: Way
    opened: tuple[Arc, ...]  # the calls that are still open, outermost first
    arc: Arc  # that reads the token


class Closure(NamedTuple):
    """What a state reaches in its own graph without reading."""

    routes: list[Route]  # to tokens and calls
    exits: list[Way]


class Routes:
    def __init__(self, program: Program, rivals: int = 0) -> None:
        """So many `rivals` are kept beside a way, though they can never win."""
        self._program, self._rivals = program, rivals
        self.reading, self.closure = cache(self._reading), cache(self._closure)

    def _reading(self, state: int, test: int) -> list[Route]:
        """The routes whose first token is read by this test."""
        found = []
        for route in self.closure(state).routes:
            kind, value, _, _ = route.arc
            if kind == TOKEN and value == test:
                found.append(route)
            elif (
                kind == CALL
                and self._program.first(start := self._program.start(value)) >> test & 1
            ):
                for way, opened, arc in self.reading(start, test):
                    found.append(Route(route.way.then(way), (route.arc, *opened), arc))
        return found

    def _closure(self, start: int) -> Closure:
        found, seen = Closure([], []), dict[int, list[Way]]()
        stack: list[tuple[int, Way, tuple[int, ...]]] = [(start, Way(), ())]
        while stack:
            state, way, passed = stack.pop()
            visits = seen.setdefault(state, [])
            # No loop is taken that reads nothing, though a priority would reward it.
            if state in passed or sum(old.is_no_worse(way) for old in visits) > self._rivals:
                continue
            visits.append(way)
            if state == TAIL:
                found.exits.append(way)
            else:
                further = self._further(state, way, found.routes)
                stack += [(*step, (*passed, state)) for step in reversed(further)]
        return found

    def _further(self, state: int, way: Way, routes: list[Route]) -> list[tuple[int, Way]]:
        """The states that are one step on. Arcs that may read are added to `routes`."""
        program, further = self._program, []
        for place, arc in enumerate(program.arcs[state]):
            kind, value, _, target = arc
            cost = program.outputs[value][1] if kind == OUTPUT else 0
            taken = way.then(Way(((state, place),), (kind == CONTEXT) << value, cost))
            if kind in (OUTPUT, CONTEXT):
                further.append((target, taken))
                continue
            routes.append(Route(taken, (), arc))
            if kind == CALL and program.first(program.start(value)) & ENDS:
                exits = self.closure(program.start(value)).exits
                further += [(target, taken.then(out)) for out in exits]
        if program.finals[state]:
            further.append((TAIL, way.then(Way((LEAVING,)))))
        return further
