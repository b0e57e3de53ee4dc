"""The deterministic automaton that finds where matches end, built as far as the texts need it.

A state is a set of points. An edge keeps the moves that it stands for, so that a walk back over
the edges of a match gives its cheapest path.
"""

from __future__ import annotations

from operator import attrgetter
from typing import Any

from vaux.engine.points import Move, Point, Points
from vaux.engine.program import ENDS, GAP, IS_TAKEN, Program

_TARGET = attrgetter("target")


class State:
    __slots__ = ("ends", "is_final", "next", "points", "tests")

    def __init__(self, points: frozenset[Point]) -> None:
        self.points = tuple(points)
        # By the tests that a token passes, among `tests`: an edge, or a fork if contexts decide.
        self.next: dict[int, Any] = {}
        self.tests = 0
        self.ends: tuple[Move, ...] = ()
        self.is_final = False  # a match can end here, whatever the contexts
        for point in points:
            self.tests |= point.looks
            for end in point.ends:
                self.ends += (end,)
                self.is_final = self.is_final or not end.contexts
        self.tests = self.tests & ~ENDS | IS_TAKEN | (ENDS if self.ends else 0)


class Edge:
    """A step on one token: the ways to end the match before it, and the ways to read it."""

    __slots__ = ("ends", "is_met", "moves", "target")

    ends: tuple[Move, ...]
    moves: tuple[Move, ...]
    target: State | None
    is_met: bool  # a match ends before the token, or surely can after it


class Automaton:
    def __init__(self, program: Program, boundary_tests: int, rivals: int) -> None:
        self._points = Points(program, rivals)
        self._boundary_tests = boundary_tests
        self._states: dict[frozenset[Point], State] = {}
        self._edges: dict[tuple[Move, ...], Edge] = {}
        self._ends: dict[tuple[Move, ...], tuple[Move, ...]] = {}

    @property
    def size(self) -> int:
        return self._points.size + len(self._edges)

    def start(self, unit: int, roles: str = "") -> State:
        return self._state(frozenset([self._points.start(unit, roles)]))

    def moves(self, state: State, passed: int) -> tuple[Move, ...]:
        """The ways to end in a state, then the ways to read a token that passes these tests."""
        moves: tuple[Move, ...] = ()
        tests = passed & ~(ENDS | IS_TAKEN)
        for point in state.points:
            if own := tests & point.tests:
                moves += point.moves.get(own) or self._points.moves(point, own)
        if passed & IS_TAKEN:  # only a gap can pass over a token of another match
            moves = tuple([move for move in moves if move.roles == GAP])
        return state.ends + moves

    def edge(self, moves: tuple[Move, ...]) -> Edge:
        """The one edge with these moves, whose contexts hold."""
        edge = self._edges.get(moves)
        if edge is None:
            edge = self._edges[moves] = Edge()
            edge.ends, edge.target, edge.is_met = (), None, False
            if moves and moves[0].target is None:
                ends = moves[: [*map(_TARGET, moves)].count(None)]
                edge.ends, edge.is_met = self._ends.setdefault(ends, ends), True
                moves = moves[len(ends) :]
            edge.moves = moves
            if moves:
                target = self._state(frozenset(map(_TARGET, moves)))
                edge.is_met |= target.is_final
                if not moves[0].bit & self._boundary_tests:  # nothing reads beyond a boundary
                    edge.target = target
        return edge

    def _state(self, points: frozenset[Point]) -> State:
        state = self._states.get(points)
        if state is None:
            state = self._states[points] = State(points)
        return state
