"""Leftmost longest matching, in time linear in the text."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import compress, count
from operator import itemgetter
from typing import Any

from vaux.engine.automaton import Automaton, Edge, State
from vaux.engine.contexts import CONTEXT_REACH, Contexts, Fork
from vaux.engine.paths import best_path
from vaux.engine.plans import SHORT, Plan, Use
from vaux.engine.points import Move
from vaux.engine.program import ENDS, Program
from vaux.engine.symbols import TAKEN, Alphabet

MOST_OPEN_MATCHES = 16  # inside more gaps than this, a match reaches no further than a context
_RETRIED = 12  # failures this short are tried again

Match = tuple[int, Plan]


class _Starts(dict[int, Any]):
    """If a match can start on a symbol: its first step, and the tests for the token after it."""

    def __init__(self, root: State, contexts: Contexts, alphabet: Alphabet) -> None:
        self._root = root
        self._contexts = contexts
        self._alphabet = alphabet
        self._by_step: dict[Edge | Fork, tuple[Edge | Fork, int] | None] = {}

    def __missing__(self, symbol: int) -> tuple[Edge | Fork, int] | None:
        passed, contexts = self._alphabet[symbol], self._contexts
        step = contexts.step(self._root, passed & self._root.tests)
        if step not in self._by_step:
            second = 0
            for move in step.moves:
                if move.target:
                    second |= ENDS if move.target.ends else move.target.tests & ~ENDS
            self._by_step[step] = (step, second) if second else None
        start = self[symbol] = self._by_step[step]
        return start


class Matcher:
    def __init__(self, program: Program, alphabet: Alphabet, rivals: int = 0) -> None:
        """With `rivals`, the edges have some moves that never win, for explanations."""
        self.program = program
        self.alphabet = alphabet
        self.automaton = Automaton(program, alphabet.boundary_tests, rivals)
        self.contexts = Contexts(program, self.automaton)
        self._starts: dict[int, _Starts] = {}
        # The plan that a run of edges takes if these of its tokens are read by their best readings.
        self._by_edges: dict[Hashable, tuple[Plan, tuple[Use, ...]]] = {}
        self._by_symbols: dict[Hashable, Plan] = {}
        self._by_path: dict[tuple[Move, ...], Plan] = {}

    @property
    def size(self) -> int:
        """A measure of the memory that the caches hold."""
        paths = len(self._by_edges) + len(self._by_symbols) + 5 * len(self._by_path)
        return self.automaton.size + self.contexts.size + paths

    def matches(self, symbols: list[int]) -> list[Match]:
        """Run each main graph in turn over the tokens that the earlier ones left free."""
        first, *others = self.program.entries
        found = self.scan(first, symbols)
        for entry in others:
            found += self.scan(entry, symbols)
            found.sort(key=itemgetter(0))
        return found

    def starts(self, entry: int) -> _Starts:
        if entry not in self._starts:
            self._starts[entry] = _Starts(self.automaton.start(entry), self.contexts, self.alphabet)
        return self._starts[entry]

    def scan(self, entry: int, symbols: list[int]) -> list[Match]:
        """The position and plan of each match. The symbols start and end with a boundary.

        The tokens of a match are marked as taken, where a later match could tell.
        """
        alphabet, step, settle = self.alphabet, self.contexts.step, self.contexts.settle
        by_edges, level = self._by_edges, alphabet.level
        passed = alphabet.passed(symbols)
        starts = self.starts(entry)
        always_mark = alphabet.tests_groups or len(self.program.entries) > 1
        found = []
        # Reps's memo for maximal munch: where a state has once led nowhere, it is not tried again.
        dead_ends: set[tuple[State | None, int]] = set()
        horizon = resume = 0
        open_until: list[int] = []
        edge: Any
        for start in compress(count(), map(starts.__getitem__, symbols)):
            if start < resume:
                continue
            edge, second = starts[symbols[start]]
            if not passed[start + 1] & second:
                continue
            limit = -1
            if open_until:
                open_until = [end for end in open_until if end > start]
                if len(open_until) > MOST_OPEN_MATCHES:
                    limit = start + CONTEXT_REACH
            trail: list[Any] = []
            position = end = start
            while True:
                if type(edge) is Fork:
                    edge = settle(edge, passed, position)
                trail.append(edge)
                if edge.ends:
                    end = position
                state = edge.target
                position += 1
                if state is None or position == limit:
                    break
                if position < horizon and (state, position) in dead_ends:
                    break
                seen = passed[position] & state.tests
                edge = state.next.get(seen) or step(state, seen)
            if position - end > _RETRIED and limit < 0:
                failed = range(end + 1, position)
                dead_ends.update((trail[at - start - 1].target, at) for at in failed)
                horizon = max(horizon, position)
            if end == start:
                continue
            trail[end - start :] = (trail[end - start].ends,)
            key = tuple(trail)
            plan, choices = by_edges.get(key) or self._unranked(entry, key)
            for offset, bit in choices:
                if level(symbols[start + offset], bit):
                    plan = self._ranked(entry, key, symbols[start:end])
                    break
            resume = end
            if plan.gaps:
                resume = start + max(1, plan.gaps[0])
                open_until.append(end)
            if plan.gaps or always_mark:
                for offset in plan.taken:
                    symbols[start + offset] |= TAKEN
                    passed[start + offset] = alphabet[symbols[start + offset]]
            found.append((start, plan))
        return found

    def _unranked(self, entry: int, trail: tuple[Any, ...]) -> tuple[Plan, tuple[Use, ...]]:
        """A trail is the edges of a match, and then the moves that can end it."""
        path, offsets = best_path(trail[:-1], trail[-1], None)
        found = self._plan(entry, path), tuple([(offset, path[offset].bit) for offset in offsets])
        if len(trail) <= SHORT:
            self._by_edges[trail] = found
        return found

    def _ranked(self, entry: int, trail: tuple[Any, ...], symbols: list[int]) -> Plan:
        key = (*trail, *symbols)
        plan = self._by_symbols.get(key)
        if plan is None:
            level = self.alphabet.level
            path, _ = best_path(trail[:-1], trail[-1], lambda at, bit: level(symbols[at], bit))
            plan = self._plan(entry, path)
            if len(trail) <= SHORT:
                self._by_symbols[key] = plan
        return plan

    def _plan(self, entry: int, path: tuple[Move, ...]) -> Plan:
        plan = self._by_path.get(path)
        if plan is None:
            plan = Plan(self.program, entry, path)
            if plan.is_short:
                self._by_path[path] = plan
        return plan
