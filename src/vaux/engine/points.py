"""The transducer's states and moves: routes, as they run in one copy of their graph.

The compiler has shown that a graph leads back to itself by tail calls only, so each graph is
needed with finitely many ways out. These copies are made as the texts first need them.
"""

from __future__ import annotations

from collections.abc import Sequence

from vaux.engine.program import CALL, ENDS, IS_TAKEN, RETURN, TAIL, Program, inner_roles
from vaux.engine.routes import ARCS_OF_STATE, LEAVING, NO_WAY, Routes, Way, joined

# The kind and value of an arc, the roles that hold on it, and whether it is a tail call.
Step = tuple[int, int, str, bool]

_RETURNING: Step = (RETURN, 0, "", False)


class Copy:
    """A graph with one way out: when it ends, the point `resume` goes on, if there is one."""

    __slots__ = ("inner", "points", "resume", "roles")

    def __init__(self, resume: Point | None, roles: str) -> None:
        self.resume = resume
        self.roles = roles
        self.points: dict[int, Point] = {}
        self.inner: dict[tuple[int, str], Copy] = {}


class Point:
    """A state in one copy of its graph."""

    __slots__ = ("by_test", "by_tests", "copy", "ends", "state", "tests")

    def __init__(self, state: int, copy: Copy) -> None:
        self.state = state
        self.copy = copy
        self.tests = 0  # those that matter to the next token
        self.ends: Sequence[Move] = ()
        self.by_test: dict[int, list[Move]] = {}
        self.by_tests: dict[int, Sequence[Move]] = {}  # the automaton's


class Move:
    """A way from a point to read one token or, with no target, to end the match."""

    __slots__ = ("bit", "contexts", "cost", "roles", "source", "steps", "target")

    def __init__(
        self, source: Point, way: Way, bit: int = 0, roles: str = "", target: Point | None = None
    ) -> None:
        self.source = source
        self.steps, self.contexts, self.cost = way
        self.bit = bit
        self.roles = roles
        self.target = target

    @property
    def way(self) -> Way:
        return self.steps, self.contexts, self.cost


class Points:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._routes = Routes(program)
        self._bits: dict[int, int] = {}  # large numbers, so all moves share them
        self._copies: dict[tuple[Point | None, str], Copy] = {}

    def start(self, unit: int, roles: str) -> Point:
        return self._point(self._program.units[unit][1], self._copy(None, roles))

    def reading(self, point: Point, test: int) -> list[Move]:
        """The moves from a point that read a token by this test."""
        moves = point.by_test[test] = []
        bit, arcs = (
            self._bits.get(test) or self._bits.setdefault(test, 1 << test),
            self._program.arcs,
        )
        for way, opened, roles, state in self._routes.reading(point.state, test):
            copy = point.copy
            for call in opened:
                copy = copy.inner.get(call) or self._enter(copy, call)
            target = copy.points.get(state) or self._point(state, copy)
            # From the end of a graph go straight to its caller, where other graphs' paths meet.
            while not arcs[target.state] and target.copy.resume:
                target, way = target.copy.resume, ((*way[0], LEAVING), way[1], way[2])
            moves.append(Move(point, way, bit, inner_roles(copy.roles, roles), target))
        resume = point.copy.resume
        if resume and resume.tests & bit:
            for out in self._routes.exits(point.state):
                later = resume.by_test.get(test)
                for move in self.reading(resume, test) if later is None else later:
                    moves.append(Move(point, joined(out, move.way), bit, move.roles, move.target))
        return moves

    def _point(self, state: int, copy: Copy) -> Point:
        point = copy.points.get(state)
        if point is None:
            point = copy.points[state] = Point(state, copy)
            first = self._routes.first(state)
            point.tests = first | IS_TAKEN
            if first & ENDS:
                resume = copy.resume
                point.tests = point.tests ^ ENDS | (resume.tests if resume else 0)
                later = [end.way for end in resume.ends] if resume else [NO_WAY]
                exits = self._routes.exits(state) if later else ()
                point.ends = [Move(point, joined(out, way)) for out in exits for way in later]
        return point

    def _enter(self, outer: Copy, call: tuple[int, str]) -> Copy:
        target, roles = call
        resume = outer.resume if target == TAIL else self._point(target, outer)
        copy = outer.inner[call] = self._copy(resume, inner_roles(outer.roles, roles))
        return copy

    def _copy(self, resume: Point | None, roles: str) -> Copy:
        if (resume, roles) not in self._copies:
            self._copies[resume, roles] = Copy(resume, roles)
        return self._copies[resume, roles]


def unrolled(program: Program, moves: tuple[Move, ...]) -> list[Step]:
    """The arcs of a path in order, with a RETURN where a called graph ends."""
    found: list[Step] = []
    roles = ["", ""]  # of the graphs that are open, after those of the outside
    for move in moves:
        for number in move.steps:
            if number == LEAVING:
                found.append(_RETURNING)
                roles.pop()
                continue
            kind, value, own, target = program.arcs[number // ARCS_OF_STATE][number % ARCS_OF_STATE]
            inner = inner_roles(roles[-1], own) if own else roles[-1]
            found.append((kind, value, inner, target == TAIL))
            if kind == CALL:
                roles[len(roles) - (target == TAIL) :] = [inner]
    return found
