"""Steps of the automaton that depend on contexts.

Most contexts are settled by the first token that they look at. For right contexts that is the
token which the step reads. For left contexts a fork glances at the token before, once for all of
them. Only the contexts that are then still open, and still matter, are searched for.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from vaux.engine.automaton import Automaton, Edge, State
from vaux.engine.points import Move
from vaux.engine.program import GAP, Program

CONTEXT_REACH = 64  # the most tokens that a context looks at


class _Glance:
    """Some contexts, and what the first token that they look at says of them."""

    __slots__ = ("contexts", "side", "tests", "verdicts")

    def __init__(self, contexts: int, side: int, tests: int) -> None:
        self.contexts = contexts
        self.side = side  # of that token from a point of the text: 0 is after it, and -1 before
        self.tests = tests
        self.verdicts: dict[int, _Verdict] = {}  # by the tests passed, among `tests`


class _Search(NamedTuple):
    """A context whose automaton is in this state when it comes to the token at this side."""

    context: int
    side: int
    state: State


class _Verdict:
    __slots__ = ("refused", "searches")

    def __init__(self, refused: int, searches: tuple[_Search, ...]) -> None:
        self.refused = refused
        self.searches = searches


class Fork:
    """Moves that wait for a glance, or for the first of their searches.

    Each answer leads to an edge or to another fork. A search's answer is whether it is met.
    """

    __slots__ = ("answers", "glance", "moves", "searches")

    answers: Any
    glance: _Glance | None
    moves: tuple[Move, ...]
    searches: tuple[_Search, ...]


class Contexts:
    def __init__(self, program: Program, automaton: Automaton) -> None:
        self.size = 0
        self._automaton = automaton
        self._contexts = {1 << n: context for n, context in enumerate(program.contexts)}
        self._left, self._negated, self._ahead = (
            sum(bit for bit, context in self._contexts.items() if context[flag])
            for flag in (1, 2, 3)
        )
        self._others = sum(self._contexts) - self._left - self._ahead
        self._starts: dict[int, State] = {}
        self._glances: dict[int, _Glance] = {}
        self._verdicts: dict[tuple[int, tuple[_Search, ...]], _Verdict] = {}

    def step(self, state: State, passed: int) -> Edge | Fork:
        """What a state does on a token that passes these of its tests."""
        step: Edge | Fork | None = state.next.get(passed)
        if step is not None:
            return step
        self.size += 1
        moves = self._automaton.moves(state, passed)
        needed = 0
        for move in moves:
            if move.contexts:
                needed |= move.contexts
        searches: tuple[_Search, ...] = ()
        if right := needed & self._ahead:
            glance = self._glances.get(right) or self._glance(right)
            seen = passed & glance.tests
            verdict = glance.verdicts.get(seen) or self._judge(glance, seen)
            searches = verdict.searches
            if verdict.refused:
                moves, needed = _without(moves, verdict.refused)
        if others := needed & self._others:  # right contexts within left ones
            searches += tuple([_Search(bit, 0, self._start(bit)) for bit in _bits(others)])
        if left := needed & self._left:
            step = Fork()
            step.answers, step.moves, step.searches = {}, moves, searches
            step.glance = self._glances.get(left) or self._glance(left)
        else:
            step = self._searching(moves, needed, searches)
        state.next[passed] = step
        return step

    def settle(self, step: Any, passed: Sequence[int], position: int) -> Edge:
        """The edge that a fork comes to at the point before the token at this position."""
        if glance := step.glance:
            seen = passed[position - 1] & glance.tests
            verdict = glance.verdicts.get(seen) or self._judge(glance, seen)
            fork, step = step, step.answers.get(verdict)
            if step is None:
                self.size += 1
                moves, needed = _without(fork.moves, verdict.refused)
                step = self._searching(moves, needed, verdict.searches + fork.searches)
                fork.answers[verdict] = step
        while type(step) is Fork:
            _, side, state = step.searches[0]
            is_met = False
            if passed[position + side] & state.tests:
                is_met = self._is_met(state, side, passed, position)
            step = step.answers[is_met] or self._answer(step, is_met)
        return step  # type: ignore[no-any-return]

    def _is_met(self, state: State, side: int, passed: Sequence[int], position: int) -> bool:
        is_backward = side < 0
        if is_backward:
            places = range(position + side, position - CONTEXT_REACH - 1, -1)
        else:
            places = range(position + side, position + CONTEXT_REACH)
        for place in places:
            seen = passed[place] & state.tests
            edge = state.next.get(seen) or self.step(state, seen)
            if isinstance(edge, Fork):
                edge = self.settle(edge, passed, place + is_backward)
            if edge.is_met or edge.target is None:
                return edge.is_met
            state = edge.target
        return False

    def _answer(self, fork: Fork, is_met: bool) -> Edge | Fork:
        self.size += 1
        context = fork.searches[0].context
        holds = is_met != bool(context & self._negated)
        moves, needed = (fork.moves, -1) if holds else _without(fork.moves, context)
        step = fork.answers[is_met] = self._searching(moves, needed, fork.searches[1:])
        return step

    def _searching(
        self, moves: tuple[Move, ...], needed: int, searches: tuple[_Search, ...]
    ) -> Edge | Fork:
        if searches and (kept := [search for search in searches if search[0] & needed]):
            fork = Fork()
            fork.answers, fork.glance = [None, None], None
            fork.moves, fork.searches = moves, tuple(kept)
            return fork
        return self._automaton.edge(moves)

    def _start(self, context: int) -> State:
        if context not in self._starts:
            self._starts[context] = self._automaton.start(self._contexts[context][0], GAP)
        return self._starts[context]

    def _glance(self, contexts: int) -> _Glance:
        tests = 0
        for context in _bits(contexts):
            tests |= self._start(context).tests
        side = -1 if contexts & self._left else 0
        glance = self._glances[contexts] = _Glance(contexts, side, tests)
        return glance

    def _judge(self, glance: _Glance, passed: int) -> _Verdict:
        self.size += 1
        met = unmet = 0
        searches = []
        for context in _bits(glance.contexts):
            state = self._starts[context]
            step = self.step(state, passed & state.tests)
            if isinstance(step, Fork):
                searches.append(_Search(context, glance.side, state))
            elif step.is_met:
                met |= context
            elif step.target is None:
                unmet |= context
            else:
                searches.append(_Search(context, -2 if glance.side else 1, step.target))
        key = met & self._negated | unmet & ~self._negated, tuple(searches)
        verdict = glance.verdicts[passed] = self._verdicts.setdefault(key, _Verdict(*key))
        return verdict


def _without(moves: tuple[Move, ...], refused: int) -> tuple[tuple[Move, ...], int]:
    """The moves that need none of these contexts, and the contexts that they do need."""
    kept, needed = [], 0
    for move in moves:
        contexts = move.contexts
        if not contexts:
            kept.append(move)
        elif not contexts & refused:
            kept.append(move)
            needed |= contexts
    return tuple(kept), needed


def _bits(number: int) -> list[int]:
    bits = []
    while number:
        bits.append(number & -number)
        number &= number - 1
    return bits
