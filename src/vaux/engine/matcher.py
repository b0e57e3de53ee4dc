"""Leftmost longest matching, in time linear in the text."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import compress, count
from typing import Any

from vaux.engine.automaton import Automaton, Edge, State
from vaux.engine.plans import Plan
from vaux.engine.points import Move, unrolled
from vaux.engine.program import Program
from vaux.engine.symbols import AFTER_BOUNDARIES, TAKEN, Alphabet

CONTEXT_REACH = 64  # the most tokens that a context looks at
MOST_OPEN_MATCHES = 16  # inside more gaps than this, a match reaches no further than a context
_SHORT = 12  # failures this short are tried again, and only matches this short are remembered


class Found:
    """A plan, as one run of symbols takes it. The builder keeps here what it works out of them."""

    __slots__ = ("outline", "plan")

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.outline: Any = None


Match = tuple[int, Found]


class _Starts(dict[int, Edge | None]):
    """The first edge of a match that starts on a symbol, if one can."""

    def __init__(self, root: State, alphabet: Alphabet) -> None:
        self._root = root
        self._alphabet = alphabet

    def __missing__(self, symbol: int) -> Edge | None:
        edge = self._root[self._alphabet[symbol] & self._root.tests]
        self[symbol] = None if edge.context is None and edge.target is None else edge
        return self[symbol]


class Matcher:
    def __init__(self, program: Program, alphabet: Alphabet) -> None:
        self.program = program
        self.alphabet = alphabet
        self.automaton = Automaton(program, alphabet)
        self._starts: dict[int, _Starts] = {}
        self._contexts: list[tuple[State, bool, bool] | None] = [None] * len(program.contexts)
        self._by_trail: dict[Hashable, Found] = {}
        self._by_edges: dict[Hashable, Plan] = {}  # where the ranks cannot change the path
        self._by_path: dict[tuple[Move, ...], Plan] = {}

    @property
    def size(self) -> int:
        """A measure of the memory that the caches hold."""
        return self.automaton.size + len(self._by_trail) + 5 * len(self._by_path)

    def matches(self, symbols: list[int]) -> list[Match]:
        """Run each main graph in turn over the tokens that the earlier ones left free."""
        first, *others = self.program.entries
        found = self.scan(first, symbols)
        for entry in others:
            found = sorted(found + self.scan(entry, symbols), key=lambda match: match[0])
        return found

    def scan(self, entry: int, symbols: list[int]) -> list[Match]:
        """The position and plan of each match. The symbols start and end with a boundary.

        The tokens of a match are marked as taken, where a later match could tell.
        """
        alphabet, holds, by_trail = self.alphabet, self.holds, self._by_trail
        if entry not in self._starts:
            self._starts[entry] = _Starts(self.automaton.start(entry), alphabet)
        starts = self._starts[entry]
        always_mark = alphabet.tests_groups or len(self.program.entries) > 1
        found = []
        # Reps's memo for maximal munch: where a state has once led nowhere, it is not tried again.
        dead_ends: set[tuple[int, int]] = set()
        horizon = resume = 0
        open_until: list[int] = []
        edge: Any
        for start in compress(count(), map(starts.__getitem__, symbols)):
            if start < resume:
                continue
            edge = starts[symbols[start]]
            limit = -1
            if open_until:
                open_until = [end for end in open_until if end > start]
                if len(open_until) > MOST_OPEN_MATCHES:
                    limit = start + CONTEXT_REACH
            trail: list[Edge] = []
            position = end = start
            while True:
                while edge.context is not None:
                    side, needed, answer = edge.hint
                    if needed < 0 or alphabet[symbols[position + side]] & needed:
                        answer = holds(edge.context, symbols, position)
                    edge = edge.answers[answer] or edge.answer(answer)
                trail.append(edge)
                if edge.ends:
                    end = position
                state = edge.target
                position += 1
                if state is None or position == limit:
                    break
                if position < horizon and (id(state), position) in dead_ends:
                    break
                edge = state[alphabet[symbols[position]] & state.tests]
            if position - end > _SHORT and limit < 0:
                failed = range(end + 1, position)
                dead_ends.update((id(trail[at - start - 1].target), at) for at in failed)
                horizon = max(horizon, position)
            if end == start:
                continue
            key: Hashable
            if end == start + 1:
                key = (trail[1].ends, trail[0], symbols[start])
            else:
                key = (trail[end - start].ends, *trail[: end - start], *symbols[start:end])
            match = by_trail.get(key) or self._find(entry, key, trail, symbols[start:end])
            plan = match.plan
            resume = end
            if plan.gaps:
                resume = start + max(1, plan.gaps[0])
                open_until.append(end)
            if plan.gaps or always_mark:
                for offset in plan.taken:
                    symbols[start + offset] |= TAKEN
            found.append((start, match))
        return found

    def holds(self, context: int, symbols: list[int], position: int) -> bool:
        """Whether a context is met at the point before the token at this position."""
        state: State | None
        state, backward, negated = self._contexts[context] or self._context(context)
        alphabet, step = self.alphabet, -1 if backward else 1
        stop = position + step * CONTEXT_REACH
        while position != stop:
            symbol = symbols[position - backward]
            edge = state[alphabet[symbol] & state.tests]
            while edge.context is not None:
                answer = self.holds(edge.context, symbols, position)
                edge = edge.answers[answer] or edge.answer(answer)
            state = edge.target
            if state is None:
                return negated != bool(edge.ends)
            if state.is_final or edge.ends:
                return not negated
            if symbol < AFTER_BOUNDARIES:
                break
            position += step
        return negated

    def _context(self, context: int) -> tuple[State, bool, bool]:
        _, backward, negated, _ = self.program.contexts[context]
        found = self._contexts[context] = self.automaton.context_start(context), backward, negated
        return found

    def _find(self, entry: int, key: Hashable, trail: list[Edge], symbols: list[int]) -> Found:
        length = len(symbols)
        edges = (trail[length].ends, *trail[:length])
        plan = self._by_edges.get(edges)
        if plan is None:
            path, is_ranked = self.automaton.best_path(trail[:length], symbols, trail[length].ends)
            plan = self._by_path.get(path) or Plan(
                self.program, entry, unrolled(self.program, path)
            )
            if length <= _SHORT:
                self._by_path[path] = plan
                if not is_ranked:
                    self._by_edges[edges] = plan
        match = Found(plan)
        if length <= _SHORT:
            self._by_trail[key] = match
        return match
