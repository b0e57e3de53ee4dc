"""The deterministic automaton that finds where matches end, built as far as the texts need it.

A state is a set of points. A token leads from it to a fork, which has every move that the token
allows. Its contexts narrow it down to an edge, which keeps its moves, so that a walk back over the
edges of a match gives its cheapest path.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache

from vaux.engine.points import Copy, Move, Point, Points
from vaux.engine.program import ENDS, GAP, IS_TAKEN, Program


class State:
    def __init__(self, points: Iterable[Point]) -> None:
        self.points = tuple(points)
        self.ends = tuple(end for point in self.points for end in point.ends)
        self.is_final = any(not end.way.contexts for end in self.ends)  # whatever the contexts
        self.tests = union(point.tests for point in self.points) & ~ENDS | IS_TAKEN
        self.forks: dict[int, Fork] = {}  # by the tests that a token passes, among `tests`


class Fork:
    """Moves that wait for their contexts. Those that are decided are no longer among `contexts`."""

    def __init__(self, moves: tuple[Move, ...], contexts: int) -> None:
        self.moves = moves
        self.contexts = contexts
        self.narrower: dict[tuple[int, int], Fork] = {}
        self.edge: Edge | None = None


class Edge:
    def __init__(self, moves: tuple[Move, ...], target: State | None) -> None:
        self.ends = [move for move in moves if not move.target]  # the match, before the token
        self.moves = moves[len(self.ends) :]
        self.target = target


class Automaton:
    def __init__(self, program: Program, rivals: int) -> None:
        self._program = program
        self._points = Points(program, rivals)
        self._steps = 0
        # There is one object for each set of points, and for each list of moves.
        self._state, self._fork = cache(State), cache(Fork)

    @property
    def size(self) -> int:
        return self._points.size + self._steps

    def start(self, unit: int, roles: str = "") -> State:
        point = self._points.point(self._program.start(unit), Copy(None, roles))
        return self._state(frozenset([point]))

    def fork(self, state: State, passed: int) -> Fork:
        passed &= state.tests
        if passed not in state.forks:
            self._steps += 1
            moves = [
                move
                for point in state.points
                for test in bits(passed & point.tests)
                for move in self._points.moves(point, test)
                if move.roles == GAP or not passed & IS_TAKEN  # only a gap passes over a match
            ]
            state.forks[passed] = self._fork_of([*state.ends, *moves], -1)
        return state.forks[passed]

    def narrowed(self, fork: Fork, decided: int, failed: int) -> Fork:
        if (decided, failed) not in fork.narrower:
            self._steps += 1
            moves = [move for move in fork.moves if not move.way.contexts & failed]
            fork.narrower[decided, failed] = self._fork_of(moves, fork.contexts & ~decided)
        return fork.narrower[decided, failed]

    def _fork_of(self, moves: list[Move], undecided: int) -> Fork:
        fork = self._fork(tuple(moves), undecided & union(move.way.contexts for move in moves))
        if not fork.contexts and not fork.edge:
            targets = frozenset(move.target for move in moves if move.target)
            fork.edge = Edge(fork.moves, self._state(targets) if targets else None)
        return fork


def union(sets: Iterable[int]) -> int:
    whole = 0
    for members in sets:
        whole |= members
    return whole


def bits(members: int) -> Iterator[int]:
    while members:
        highest = members.bit_length() - 1
        yield highest
        members ^= 1 << highest
