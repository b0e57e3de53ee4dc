"""Leftmost longest matching, in time linear in the text."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from vaux.engine.automaton import Automaton, Edge, State, best_path
from vaux.engine.plans import Plan
from vaux.engine.program import Program
from vaux.engine.symbols import TAKEN, Alphabet, is_boundary

CONTEXT_REACH = 64  # the most tokens that a context looks at
MOST_OPEN_MATCHES = 16  # inside more gaps than this, a match reaches no further than a context
_SHORT = 12  # failures this short are repeated rather than remembered
_LONGEST_KEPT_PLAN = 24


class _Starts(dict[int, bool]):
    """Whether a match can start on a symbol."""

    def __init__(self, root: State) -> None:
        self._root = root

    def __missing__(self, symbol: int) -> bool:
        edge = self._root[symbol]
        self[symbol] = edge.target is not None or edge.context is not None
        return self[symbol]


class Matcher:
    def __init__(self, program: Program, alphabet: Alphabet) -> None:
        self.program = program
        self.alphabet = alphabet
        self._automaton = Automaton(program, alphabet)
        self._starts: dict[int, _Starts] = {}
        self._contexts: list[State | None] = [None] * len(program.contexts)
        self._plans: dict[tuple[Edge, ...], Plan] = {}

    @property
    def size(self) -> int:
        """A measure of the memory that the caches hold."""
        return self._automaton.size + 10 * len(self._plans)

    def matches(self, symbols: list[int]) -> list[tuple[int, Plan]]:
        """Run each main graph in turn over the tokens that the earlier ones left free."""
        entries = self.program.entries
        found = [match for entry in entries for match in self.scan(entry, symbols)]
        return found if len(entries) == 1 else sorted(found, key=lambda match: match[0])

    def scan(self, entry: int, symbols: list[int]) -> Iterator[tuple[int, Plan]]:
        """The position and plan of each match. The symbols start and end with a boundary.

        The tokens of a match are marked as taken, where a later match could tell.
        """
        root = self._automaton.start(entry)
        if entry not in self._starts:
            self._starts[entry] = _Starts(root)
        always_mark = self.alphabet.tests_groups or len(self.program.entries) > 1
        plans, holds = self._plans, self.holds
        # Reps's memo for maximal munch: where a state has once led nowhere, it is not tried again.
        dead_ends: set[tuple[int, int]] = set()
        horizon = resume = 0
        open_until: list[int] = []
        last = len(symbols) - 1
        for start in itertools.compress(
            itertools.count(), map(self._starts[entry].__getitem__, symbols)
        ):
            if start < resume:
                continue
            limit = last
            if open_until:
                open_until = [end for end in open_until if end > start]
                if len(open_until) > MOST_OPEN_MATCHES:
                    limit = min(last, start + CONTEXT_REACH)
            state: State | None = root
            trail, position, end = [], start, start
            while state is not None and position <= limit:
                if position < horizon and (id(state), position) in dead_ends:
                    break
                edge = state[symbols[position]]
                while edge.context is not None:
                    edge = edge.answer(holds(edge.context, symbols, position))
                trail.append(edge)
                if edge.end is not None:
                    end = position
                state = edge.target
                position += 1
            if position - end > _SHORT and limit == last:
                failed = range(end + 1, position)
                dead_ends.update((id(trail[at - start - 1].target), at) for at in failed)
                horizon = max(horizon, position)
            if end == start:
                continue
            path = tuple(trail[: end - start + 1])
            plan = plans.get(path) or self._plan(entry, path)
            resume = end
            if plan.gaps:
                resume = start + max(1, plan.gaps[0])
                open_until.append(end)
            if plan.gaps or always_mark:
                for offset in plan.taken:
                    symbols[start + offset] |= TAKEN
            yield start, plan

    def holds(self, context: int, symbols: list[int], position: int) -> bool:
        """Whether a context is met at the point before the token at this position."""
        instance, backward, negated = self.program.contexts[context]
        state = self._contexts[context]
        if state is None:
            state = self._contexts[context] = self._automaton.start(instance)
        for _ in range(CONTEXT_REACH):
            symbol = symbols[position - backward]
            edge = state[symbol]
            while edge.context is not None:
                edge = edge.answer(self.holds(edge.context, symbols, position))
            state = edge.target
            if edge.end is not None or (state is not None and state.is_final):
                return not negated
            if state is None or is_boundary(symbol):
                break
            position += -1 if backward else 1
        return negated

    def _plan(self, entry: int, path: tuple[Edge, ...]) -> Plan:
        plan = Plan(self.program, entry, best_path(path))
        if len(path) <= _LONGEST_KEPT_PLAN:
            self._plans[path] = plan
        return plan
