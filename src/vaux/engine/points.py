"""The transducer's states and moves: routes, as they run in one copy of their graph.

The compiler has shown that a graph leads back to itself by tail calls only, so each graph is
needed with finitely many ways out. These copies are made as the texts first need them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from vaux.engine.program import CALL, ENDS, RETURN, TAIL, Program, inner_roles
from vaux.engine.routes import ARCS_OF_STATE, LEAVING, NO_WAY, Routes, Steps, Way, joined

# The kind and value of an arc, the roles that hold on it, and whether it is a tail call.
Step = tuple[int, int, str, bool]

_RETURNING: Step = (RETURN, 0, "", False)
_PLAIN_EXIT: tuple[Way, ...] = (((LEAVING,), 0, 0),)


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

    __slots__ = ("copy", "ends", "exits", "looks", "moves", "onward", "state", "tests")

    def __init__(self, state: int, copy: Copy, tests: int, looks: int) -> None:
        self.state = state
        self.copy = copy
        self.tests = tests  # those by which it can read the next token
        self.looks = looks  # with those that right contexts put to that token
        self.ends: Sequence[Move] = ()
        self.moves: dict[int, tuple[Move, ...]] = {}  # by the tests passed, among its own
        # The callers' points that it leads to. A move that arrives here arrives at the `onward`
        # ones too, which saves it from having moves of its own for all that they can read.
        self.onward: Sequence[tuple[Steps, Point]] = ()
        self.exits: Sequence[tuple[Way, Point]] = ()


class Move:
    """A way from a point to read one token or, with no target, to end the match."""

    __slots__ = ("bit", "contexts", "cost", "outputs", "roles", "source", "steps", "target")

    def __init__(
        self, source: Point, way: Way, bit: int = 0, roles: str = "", target: Point | None = None
    ) -> None:
        self.source = source
        self.steps, self.contexts, self.cost = way
        self.bit = bit
        self.roles = roles
        self.target = target
        self.outputs: list[tuple[str, Any]] | None = None  # a plan looks them up, if it needs them

    @property
    def way(self) -> Way:
        return self.steps, self.contexts, self.cost


class Points:
    def __init__(self, program: Program, rivals: int) -> None:
        self.size = 0
        self._program = program
        self._routes = Routes(program, rivals)
        most = max(program.tests.sets).bit_length()
        self._bits = [1 << test for test in range(most)]  # large numbers, so all moves share them
        self._copies: dict[tuple[Point | None, str], Copy] = {}

    def start(self, unit: int, roles: str) -> Point:
        return self._point(self._program.units[unit][1], self._copy(None, roles))

    def moves(self, point: Point, passed: int) -> tuple[Move, ...]:
        """The moves from a point that read a token which passes these of its tests."""
        moves: tuple[Move, ...] = ()
        rest = passed
        while rest:
            test = rest.bit_length() - 1
            bit = self._bits[test]
            found = point.moves.get(bit)
            if found is None:
                found = point.moves[bit] = tuple(self._reading(point, test, bit))
            moves += found
            rest ^= bit
        point.moves[passed] = moves
        self.size += 1
        return moves

    def _reading(self, point: Point, test: int, bit: int) -> list[Move]:
        moves = []
        for way, opened, roles, state in self._routes.reading(point.state, test):
            copy = point.copy
            for call in opened:
                copy = copy.inner.get(call) or self._enter(copy, call)
            target = copy.points.get(state) or self._point(state, copy)
            roles = inner_roles(copy.roles, roles)
            if target.tests > ENDS or target.ends:
                moves.append(Move(point, way, bit, roles, target))
            for steps, caller in target.onward:
                moves.append(Move(point, (way[0] + steps, way[1], way[2]), bit, roles, caller))
        for out, caller in point.exits:
            if caller.tests & bit:
                for move in self.moves(caller, bit):
                    moves.append(Move(point, joined(out, move.way), bit, move.roles, move.target))
        return moves

    def _point(self, state: int, copy: Copy) -> Point:
        point = copy.points.get(state)
        if point is None:
            first, looks = self._routes.first(state), self._routes.look(state)
            point = copy.points[state] = Point(state, copy, first, looks)
            if first & ENDS:
                self._leave(point, self._routes.exits(state))
        return point

    def _leave(self, point: Point, exits: tuple[Way, ...]) -> None:
        """Connect a point at which its graph can end with what comes next."""
        resume = point.copy.resume
        if resume is None:
            point.ends = [Move(point, joined(out, NO_WAY)) for out in exits]
            return
        callers = list(resume.onward)
        if resume.tests > ENDS or resume.ends:
            callers.insert(0, ((), resume))
        if exits == _PLAIN_EXIT:
            point.onward = [((LEAVING, *steps), caller) for steps, caller in callers]
            return
        point.exits = [
            (joined(out, (steps, 0, 0)), caller) for out in exits for steps, caller in callers
        ]
        point.ends = [
            Move(point, joined(out, end.way)) for out, caller in point.exits for end in caller.ends
        ]
        for _, caller in callers:
            point.tests |= caller.tests
            point.looks |= caller.looks

    def _enter(self, outer: Copy, call: tuple[int, str]) -> Copy:
        target, roles = call
        resume = outer.resume if target == TAIL else self._point(target, outer)
        copy = outer.inner[call] = self._copy(resume, inner_roles(outer.roles, roles))
        return copy

    def _copy(self, resume: Point | None, roles: str) -> Copy:
        if (resume, roles) not in self._copies:
            self._copies[resume, roles] = Copy(resume, roles)
        return self._copies[resume, roles]


def unrolled(program: Program, move: Move) -> tuple[Step, ...]:
    """The arcs of a move in order, with a RETURN where a called graph ends."""
    copy = move.source.copy
    roles = [copy.roles]  # of the graphs that are open, the innermost last
    while copy.resume:
        copy = copy.resume.copy
        roles.insert(0, copy.roles)
    found: list[Step] = []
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
    return tuple(found)
