"""The deterministic automaton that finds where matches end, built as far as the texts need it.

A state is a set of points. An edge keeps the moves that it stands for, so that a walk back over
the edges of a match gives its cheapest path.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from vaux.engine.points import Move, Point, Points
from vaux.engine.program import GAP, IS_TAKEN, Program
from vaux.engine.symbols import Alphabet

LEVEL_COSTS = (0, 1, 2, 4)
_TARGET, _CONTEXTS, _BIT = map(attrgetter, ("target", "contexts", "bit"))


class State(dict[int, "Edge"]):
    """Maps the tests that a token passes, among this state's own `tests`, to an edge."""

    __slots__ = ("automaton", "ends", "is_final", "points", "tests")

    def __init__(self, automaton: Automaton, points: frozenset[Point]) -> None:
        self.automaton = automaton
        self.points = points
        self.tests = 0
        ends: list[Move] = []
        for point in points:
            self.tests |= point.tests
            ends += point.ends
        self.ends = ends or ()
        self.is_final = any(not end.contexts for end in ends)

    def __missing__(self, passed: int) -> Edge:
        automaton = self.automaton
        moves = list(self.ends)
        for point in self.points:
            own = passed & point.tests
            if own > IS_TAKEN:
                found = point.by_tests.get(own)
                moves += automaton.moves(point, own) if found is None else found
        edge = self[passed] = automaton.edge(passed, moves, ())
        return edge


class Edge:
    """A step on one token. If it has a `context`, the answer to that leads to the true edge."""

    __slots__ = ("answers", "context", "ends", "hint", "moves", "pending", "target")

    context: int | None
    # With a context:
    hint: tuple[int, int, bool]
    pending: tuple[Automaton, int, list[Move], tuple[int, ...]]
    answers: list[Edge | None]
    # Without one: the ways to end the match before this token, and the ways to read it.
    ends: tuple[Move, ...]
    moves: tuple[Move, ...]
    target: State | None

    def answer(self, holds: bool) -> Edge:
        automaton, passed, moves, granted = self.pending
        if not holds:
            moves = [move for move in moves if self.context not in move.contexts]
        edge = self.answers[holds] = automaton.edge(passed, moves, granted)
        return edge


class Automaton:
    def __init__(self, program: Program, alphabet: Alphabet) -> None:
        self.size = 0
        self._program = program
        self._alphabet = alphabet
        self._points = Points(program)
        self._states: dict[frozenset[Point], State] = {}
        self._contexts: dict[int, State] = {}
        self._edges: dict[tuple[Move, ...], Edge] = {}
        self._ends: dict[tuple[Move, ...], tuple[Move, ...]] = {}

    def start(self, unit: int, roles: str = "") -> State:
        return self.state(frozenset([self._points.start(unit, roles)]))

    def context_start(self, context: int) -> State:
        if context not in self._contexts:
            self._contexts[context] = self.start(self._program.contexts[context][0], GAP)
        return self._contexts[context]

    def edge(self, passed: int, moves: list[Move], granted: tuple[int, ...]) -> Edge:
        """An edge that asks for the first context still open, or the one edge with these moves."""
        self.size += 1
        for contexts in filter(None, map(_CONTEXTS, moves)):
            for context in contexts:
                if context not in granted:
                    granted += (context,)
                    if not self.foresee(context, passed):
                        asking = Edge()
                        asking.context, asking.hint = context, self._hint(context, passed)
                        asking.pending, asking.answers = (
                            (self, passed, moves, granted),
                            [None, None],
                        )
                        return asking
        key = tuple(moves)
        edge = self._edges.get(key)
        if edge is None:
            edge = self._edges[key] = Edge()
            edge.context, edge.ends, edge.moves = None, (), key
            if key and key[0].target is None:
                ends = tuple([move for move in key if move.target is None])
                edge.ends, edge.moves = self._ends.setdefault(ends, ends), key[len(ends) :]
            edge.target = self.state(frozenset(map(_TARGET, edge.moves))) if edge.moves else None
        return edge

    def _hint(self, context: int, passed: int) -> tuple[int, int, bool]:
        """Most contexts fail at once: where to look, what must be there, and the answer if not.

        An edge has seen the first token of a right context, so its hint is about the second.
        """
        _, backward, negated, is_ahead = self._program.contexts[context]
        state = self.context_start(context)
        if (
            is_ahead
            and (edge := state[passed & state.tests]).context is None
            and (edge.target is not None)
        ):
            return 1, -1 if edge.target.ends else edge.target.tests, negated
        return -backward, -1 if state.ends else state.tests, negated

    def state(self, points: frozenset[Point]) -> State:
        state = self._states.get(points)
        if state is None:
            state = self._states[points] = State(self, points)
        return state

    def moves(self, point: Point, passed: int) -> Sequence[Move]:
        moves: list[Move] = []
        rest = passed & ~IS_TAKEN
        while rest:
            test = rest.bit_length() - 1
            rest ^= 1 << test
            found = point.by_test.get(test)
            if found is None:
                found = self._points.reading(point, test)
            moves = (
                moves + found if moves else found
            )  # most tokens pass one test, and share its list
        if passed & IS_TAKEN:  # only a gap can pass over a token of another match
            moves = [move for move in moves if move.roles == GAP]
        if any(map(_CONTEXTS, moves)):
            asked = set().union(*map(_CONTEXTS, moves))
            if refused := {context for context in asked if self.foresee(context, passed) is False}:
                moves = [move for move in moves if refused.isdisjoint(move.contexts)]
        point.by_tests[passed] = moves or ()
        self.size += 1
        return moves

    def foresee(self, context: int, passed: int) -> bool | None:
        """Whether a right context holds, if the next token alone settles it."""
        _, _, negated, is_ahead = self._program.contexts[context]
        if not is_ahead:
            return None
        state = self.context_start(context)
        edge = state[passed & state.tests]
        if edge.context is not None:
            return None
        if edge.ends or (edge.target is not None and edge.target.is_final):
            return not negated
        return negated if edge.target is None else None

    def best_path(
        self, edges: Sequence[Edge], symbols: Sequence[int], ends: tuple[Move, ...]
    ) -> tuple[tuple[Move, ...], bool]:
        """The cheapest path over these edges; of equals, the one that was written first.

        Also whether the symbols had a say, because there was a choice between two tests.
        """
        is_ranked = False
        level = self._alphabet.level
        # For each point, the cost of the best way from it to the end, and that way as linked pairs.
        live: dict[Point | None, Any] = {}
        for move in ends:
            way = move.cost, move.steps, move, None
            if move.source not in live or way < live[move.source]:
                live[move.source] = way
        for index in range(len(edges) - 1, -1, -1):
            later, live = live, {}
            moves = [move for move in edges[index].moves if move.target in later]
            if len(moves) == 1:  # every path pays the same here
                [move] = moves
                live[move.source] = 0, move.steps, move, later[move.target]
                continue
            bit, paid = moves[0].bit, 0
            if any(map(bit.__ne__, map(_BIT, moves))):
                is_ranked, bit = True, 0
            for move in moves:
                if move.bit is not bit:  # the moves of one test stand together
                    bit, paid = move.bit, LEVEL_COSTS[level(symbols[index], move.bit)]
                rest = later[move.target]
                way = rest[0] + move.cost + paid, move.steps, move, rest
                if move.source not in live or way < live[move.source]:
                    live[move.source] = way
        [way] = live.values()
        path = [way[2]]
        while way := way[3]:
            path.append(way[2])
        return tuple(path), is_ranked
