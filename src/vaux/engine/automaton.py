"""The deterministic transducer, built from a program as far as the texts need it.

A state is the set of the program's states that a prefix reaches, each with its cost above the
cheapest. An edge remembers where each of its target's members came from, which gives the best path.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from vaux.engine.program import CALL, CONTEXT, GAP, OUTPUT, TOKEN, Arc, Program, inner_roles
from vaux.engine.symbols import TAKEN, Alphabet

LEVEL_COSTS = (0, 1, 2, 4)
_HIGHEST_COST = 24  # paths further than this from the cheapest count as equally dear

Point = tuple[int, int]  # an instance, and a state of its unit
Step = tuple[int, Arc]  # an instance, and the arc taken in it


class Reach(NamedTuple):
    """Somewhere a path can get to without reading: a state with token arcs, or the very end."""

    tests: int
    arcs: list[tuple[int, Arc]]
    instance: int
    steps: tuple[Step, ...]
    contexts: tuple[int, ...]
    cost: int


class Origin(NamedTuple):
    member: int  # of the edge's source
    steps: tuple[Step, ...]


class State(dict[int, "Edge"]):
    """Maps a symbol to the edge that leaves by it."""

    __slots__ = ("automaton", "by_tests", "is_final", "members", "tests")

    def __init__(self, automaton: Automaton, members: tuple[tuple[Point, int], ...]) -> None:
        self.automaton = automaton
        self.members = members
        self.by_tests: dict[tuple[int, ...], Edge] = {}
        self.tests = 0
        self.is_final = False  # whatever the contexts say
        for point, _ in members:
            tests, _, ends = automaton.closure(point)
            self.tests |= tests
            self.is_final = self.is_final or any(not end.contexts for end in ends)

    def __missing__(self, symbol: int) -> Edge:
        a, b, c, d = self.automaton.alphabet.passed(symbol)
        tests = self.tests
        key = (a & tests, b & tests, c & tests, d & tests, symbol & TAKEN)
        edge = self.by_tests.get(key)
        if edge is None:
            edge = self.by_tests[key] = self.automaton.edge(self, key, {})
        self[symbol] = edge
        self.automaton.size += 1
        return edge


class Edge:
    """A step on one symbol. If it has a `context`, that must be settled to get the true edge."""

    __slots__ = ("answered", "context", "end", "origins", "question", "target")

    def __init__(self) -> None:
        self.target: State | None = None
        self.origins: list[Origin] = []
        self.end: Origin | None = None  # the best path that ends before the symbol
        self.context: int | None = None
        self.question: tuple[State, tuple[int, ...], Mapping[int, bool]]
        self.answered: list[Edge | None]

    def answer(self, holds: bool) -> Edge:
        edge = self.answered[holds]
        if edge is None:
            state, key, known = self.question
            assert self.context is not None
            edge = state.automaton.edge(state, key, {**known, self.context: holds})
            self.answered[holds] = edge
        return edge


class _UnsettledError(Exception):
    """A step depends on a context that has not been tested."""


class Automaton:
    def __init__(self, program: Program, alphabet: Alphabet) -> None:
        self.program = program
        self.alphabet = alphabet
        self.size = 0
        self._states: dict[tuple[tuple[Point, int], ...], State] = {}
        self._closures: dict[Point, tuple[int, list[Reach], list[Reach]]] = {}
        self._token_arcs: dict[tuple[int, int], tuple[int, list[tuple[int, Arc]], list[Arc]]] = {}

    def start(self, instance: int) -> State:
        return self._state((((instance, 0), 0),))

    def edge(self, state: State, key: tuple[int, ...], known: Mapping[int, bool]) -> Edge:
        edge = Edge()
        try:
            edge.end = self._best_end(state, known)
            moves = self._moves(state, key, known)
        except _UnsettledError as unsettled:
            edge.context, edge.question = unsettled.args[0], (state, key, known)
            edge.answered = [None, None]
            return edge
        if moves:
            least = min(cost for cost, _ in moves.values())
            members = [
                (point, min(cost - least, _HIGHEST_COST)) for point, (cost, _) in moves.items()
            ]
            edge.target = self._state(tuple(members))
            edge.origins = [origin for _, origin in moves.values()]
        return edge

    def closure(self, point: Point) -> tuple[int, list[Reach], list[Reach]]:
        """The tests that can be tried next from a point, where they are, and the ways to end."""
        closure = self._closures.get(point)
        if closure is None:
            closure = self._closures[point] = self._close(point)
        return closure

    def _state(self, members: tuple[tuple[Point, int], ...]) -> State:
        state = self._states.get(members)
        if state is None:
            state = self._states[members] = State(self, members)
            self.size += 10
        return state

    def _best_end(self, state: State, known: Mapping[int, bool]) -> Origin | None:
        ends = [
            (cost + end.cost, member, end)
            for member, (point, cost) in enumerate(state.members)
            for end in self._closures[point][2]
        ]
        for _, member, end in sorted(ends, key=lambda candidate: candidate[0]):
            if _allowed(end.contexts, known):
                return Origin(member, end.steps)
        return None

    def _moves(
        self, state: State, key: tuple[int, ...], known: Mapping[int, bool]
    ) -> dict[Point, tuple[int, Origin]]:
        best, likely, plausible, implausible, taken = key
        passed = best | likely | plausible | implausible
        instances = self.program.instances
        moves: dict[Point, tuple[int, Origin]] = {}
        for member, (point, base) in enumerate(state.members if passed else ()):
            for tests, arcs, instance, steps, contexts, extra in self._closures[point][1]:
                if not tests & passed:
                    continue
                for bit, arc in arcs:
                    if not bit & passed:
                        continue
                    if taken and inner_roles(instances[instance].roles, arc.roles) != GAP:
                        continue
                    rank = 0 if bit & best else 1 if bit & likely else 2 if bit & plausible else 3
                    cost, target = base + extra + LEVEL_COSTS[rank], (instance, arc.target)
                    rival = moves.get(target)
                    if (rival is None or cost < rival[0]) and _allowed(contexts, known):
                        moves.pop(target, None)  # the order of the members breaks ties
                        moves[target] = cost, Origin(member, (*steps, (instance, arc)))
        return moves

    def _close(self, start: Point) -> tuple[int, list[Reach], list[Reach]]:
        program = self.program
        all_tests, reading, ends = 0, [], []
        seen: dict[Point, list[tuple[tuple[int, ...], int]]] = {}
        stack: list[tuple[Point, tuple[Step, ...], tuple[int, ...], int]] = [(start, (), (), 0)]
        while stack:
            point, steps, contexts, cost = stack.pop()
            instance, state = point
            visits = seen.setdefault(point, [])
            if visits and any(c <= cost and set(asked) <= set(contexts) for asked, c in visits):
                continue
            visits.append((contexts, cost))
            if instance < 0:
                ends.append(Reach(0, [], instance, steps, contexts, cost))
                continue
            unit, caller, resume, _, calls = program.instances[instance]
            tests, arcs, silent = self._token_arcs.get((unit, state)) or self._sort_arcs(
                unit, state
            )
            if tests:
                all_tests |= tests
                reading.append(Reach(tests, arcs, instance, steps, contexts, cost))
            if state in program.units[unit].finals:
                stack.append(((caller, resume), steps, contexts, cost))
            for arc in silent:
                further, after = (*steps, (instance, arc)), (instance, arc.target)
                if arc.kind == CALL:
                    stack.append(((calls[arc.value], 0), further, contexts, cost))
                elif arc.kind == OUTPUT:
                    stack.append((after, further, contexts, cost + program.outputs[arc.value].cost))
                elif arc.kind == CONTEXT:
                    stack.append((after, further, (*contexts, arc.value), cost))
        return all_tests, reading, ends

    def _sort_arcs(self, unit: int, state: int) -> tuple[int, list[tuple[int, Arc]], list[Arc]]:
        arcs = self.program.units[unit].arcs[state]
        reading = [(1 << arc.value, arc) for arc in arcs if arc.kind == TOKEN]
        silent = [arc for arc in reversed(arcs) if arc.kind != TOKEN]
        self._token_arcs[unit, state] = sum({bit for bit, _ in reading}), reading, silent
        return self._token_arcs[unit, state]


def _allowed(contexts: tuple[int, ...], known: Mapping[int, bool]) -> bool:
    for context in contexts:
        if context not in known:
            raise _UnsettledError(context)
        if not known[context]:
            return False
    return True


def best_path(trail: tuple[Edge, ...]) -> list[Step]:
    """The steps of the match that ends before the last edge's symbol."""
    origin = trail[-1].end
    assert origin is not None
    parts = [origin.steps]
    for edge in reversed(trail[:-1]):
        origin = edge.origins[origin.member]
        parts.append(origin.steps)
    return [step for part in reversed(parts) for step in part]
