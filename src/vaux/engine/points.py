"""The transducer's states and moves: routes, as they run in one copy of their graph.

The compiler has shown that a graph leads back to itself by tail calls only, so each graph is
needed with finitely many ways out. These copies are made as the texts first need them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from vaux.engine.program import CALL, ENDS, RETURN, TAIL, Program, inner_roles
from vaux.engine.routes import LEAVING, Route, Routes, Way


class Copy(NamedTuple):
    """A graph with one way out: when it ends, the point `resume` goes on, if there is one."""

    resume: Point | None
    roles: str


@dataclass(eq=False, slots=True)
class Point:
    """A state in one copy of its graph."""

    state: int
    copy: Copy
    tests: int  # by which it can read the next token
    ends: Sequence[Move] = ()


@dataclass(eq=False, slots=True)
class Move:
    """A way from a point to read one token or, with no target, to end the match."""

    source: Point
    way: Way
    test: int = 0
    roles: str = ""
    target: Point | None = None


class Passed(NamedTuple):
    """An arc of a move, with the roles that hold on it."""

    kind: int
    value: int
    roles: str
    is_tail: bool


class Points:
    def __init__(self, program: Program, rivals: int) -> None:
        self._program = program
        self._routes = Routes(program, rivals)
        self.moves, self.point = cache(self._moves), cache(self._point)

    @property
    def size(self) -> int:
        return self.moves.cache_info().currsize

    def _point(self, state: int, copy: Copy) -> Point:
        point = Point(state, copy, self._program.first(state))
        if point.tests & ENDS:
            point.tests |= copy.resume.tests if copy.resume else 0
            ends = copy.resume.ends if copy.resume else [Move(point, Way())]
            point.ends = self._after_exits(point, ends)
        return point

    def _moves(self, point: Point, test: int) -> list[Move]:
        """Those that read a token by this test, in the point's own graph or after its end."""
        moves = [self._move(point, route) for route in self._routes.reading(point.state, test)]
        caller = point.copy.resume
        if caller and self._program.first(point.state) & ENDS and caller.tests >> test & 1:
            moves += self._after_exits(point, self.moves(caller, test))
        return moves

    def _after_exits(self, point: Point, later: Sequence[Move]) -> list[Move]:
        return [
            Move(point, out.then(move.way), move.test, move.roles, move.target)
            for out in self._routes.closure(point.state).exits
            for move in later
        ]

    def _move(self, point: Point, route: Route) -> Move:
        way, opened, (_, test, arc_roles, state) = route
        copy = point.copy
        for _, _, roles, target in opened:
            resume = copy.resume if target == TAIL else self.point(target, copy)
            copy = Copy(resume, inner_roles(copy.roles, roles))
        roles = inner_roles(copy.roles, arc_roles)
        # A graph that has nothing left to do returns at once, so that fewer states differ.
        while copy.resume and self._program.finals[state] and not self._program.arcs[state]:
            way, state, copy = way.then(Way((LEAVING,))), copy.resume.state, copy.resume.copy
        return Move(point, way, test, roles, self.point(state, copy))


def unrolled(program: Program, move: Move) -> Iterator[Passed]:
    """The arcs of a move in order, with a RETURN where a called graph ends."""
    copy = move.source.copy
    roles = [copy.roles]  # of the graphs that are open, the innermost last
    while copy.resume:
        copy = copy.resume.copy
        roles.insert(0, copy.roles)
    for step in move.way.steps:
        if step == LEAVING:
            yield Passed(RETURN, 0, "", False)
            roles.pop()
            continue
        kind, value, arc_roles, target = program.arcs[step[0]][step[1]]
        inner = inner_roles(roles[-1], arc_roles)
        yield Passed(kind, value, inner, target == TAIL)
        if kind == CALL:
            roles[len(roles) - (target == TAIL) :] = [inner]
