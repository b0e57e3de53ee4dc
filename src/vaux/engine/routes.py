"""The ways from a state to its next token, or to the end of its graph, through calls and outputs.

A route does not depend on who called the graph, so all the copies of a graph share it.
"""

from __future__ import annotations

from typing import Any

from vaux.engine.program import CALL, ENDS, OUTPUT, TAIL, TOKEN, Program

# The numbers of the arcs taken, which follow the order of writing: the lesser path wins a tie.
Steps = tuple[int, ...]
# What a way without reading comes to: its steps, a bit for each of its contexts, and its cost.
Way = tuple[Steps, int, int]
# The calls still open, outermost first (where each goes on, and its roles), then the token's arc.
Route = tuple[Way, tuple[tuple[int, str], ...], str, int]
# All in tuples, which Python's cycle collector soon stops looking at.
_Closure = tuple[dict[int, tuple[Route, ...]], tuple[Any, ...], tuple[Way, ...]]

NO_WAY: Way = ((), 0, 0)
ARCS_OF_STATE = 1 << 20  # an arc's number is its state times this, and its place
LEAVING = 1 << 60  # the end of a graph comes after all the arcs of its state


def joined(first: Way, second: Way) -> Way:
    return first[0] + second[0], first[1] | second[1], first[2] + second[2]


class Routes:
    def __init__(self, program: Program, rivals: int = 0) -> None:
        """So many `rivals` are kept beside a way, though they can never win."""
        self._rivals = rivals
        self._program = program
        self._sets = program.tests.sets
        self._closures: dict[int, _Closure] = {}
        self._routes: dict[tuple[int, int], tuple[Route, ...]] = {}

    def first(self, state: int) -> int:
        """The tests that can read the next token, and ENDS if the graph can end without one."""
        return self._sets[self._program.firsts[state]]

    def look(self, state: int) -> int:
        """The same, with the tests that right contexts put to that token."""
        return self._sets[self._program.looks[state]]

    def exits(self, state: int) -> tuple[Way, ...]:
        return (self._closures.get(state) or self._close(state))[2]

    def reading(self, state: int, test: int) -> tuple[Route, ...]:
        """The routes whose first token is read by this test."""
        known = self._routes.get((state, test))
        if known is None:
            direct, calls, _ = self._closures.get(state) or self._close(state)
            routes, bit = list(direct.get(test, ())), 1 << test
            for first, start, (steps, contexts, cost), call in calls:
                if first & bit:
                    for (more, asked, paid), opened, roles, target in self.reading(start, test):
                        way = steps + more, contexts | asked, cost + paid
                        routes.append((way, (call, *opened), roles, target))
            known = self._routes[state, test] = tuple(routes)
        return known

    def _close(self, start: int) -> _Closure:
        """The token arcs by test, the calls and the exits that a state reaches in its graph."""
        program = self._program
        direct: dict[int, tuple[Route, ...]] = {}
        calls, exits = [], []
        seen: dict[int, list[Way]] = {}
        stack: list[tuple[int, Way, tuple[int, ...]]] = [(start, NO_WAY, ())]
        while stack:
            state, way, passed = stack.pop()
            if state in passed:  # a loop that reads nothing, which a priority would reward
                continue
            visits = seen.setdefault(state, [])
            if sum(old[2] <= way[2] and not old[1] & ~way[1] for old in visits) > self._rivals:
                continue
            visits.append(way)
            if state == TAIL:
                exits.append(way)
                continue
            steps, contexts, cost = way
            further = []
            for number, arc in enumerate(program.arcs[state], state * ARCS_OF_STATE):
                kind, value, roles, target = arc
                taken = (*steps, number), contexts, cost
                if kind == TOKEN:
                    direct[value] = (*direct.get(value, ()), (taken, (), roles, target))
                elif kind == CALL:
                    inner = program.units[value][1]
                    calls.append((self.first(inner), inner, taken, (target, roles)))
                    if self.first(inner) & ENDS:
                        further += [(target, joined(taken, out)) for out in self.exits(inner)]
                elif kind == OUTPUT:
                    further.append((target, (taken[0], contexts, cost + program.outputs[value][1])))
                else:
                    further.append((target, (taken[0], contexts | 1 << value, cost)))
            if program.finals[state]:
                further.append((TAIL, ((*steps, LEAVING), contexts, cost)))
            stack += [(*own, (*passed, state)) for own in reversed(further)]
        self._closures[start] = direct, tuple(calls), tuple(exits)
        return self._closures[start]
