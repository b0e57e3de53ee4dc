"""Matching: the leftmost longest matches of a graph, in time linear in the text."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from operator import itemgetter

from vaux.engine.automaton import Edge, State
from vaux.engine.contexts import CONTEXT_REACH, Stepper
from vaux.engine.paths import best_path
from vaux.engine.plans import Plan
from vaux.engine.program import Program
from vaux.engine.symbols import Symbol
from vaux.tagging.words import BOUNDARY

MOST_OPEN_MATCHES = 16  # inside more gaps than this, a match reaches no further than a context
_RETRIED = 12  # failures this short are tried again
_SHORT = 12  # the plan of a longer match would seldom recur, and may be of any size

Winner = tuple[int, Plan]  # where a match starts, and what its winning path says


class Matcher:
    def __init__(self, program: Program, rivals: int = 0) -> None:
        """With `rivals`, the edges have some moves that never win, for explanations."""
        self.program = program
        self.stepper = Stepper(program, rivals)
        self._short_plan = cache(partial(Plan, program))

    @property
    def size(self) -> int:
        """A measure of the memory that the caches hold."""
        return self.stepper.automaton.size + 5 * self._short_plan.cache_info().currsize

    def matches(self, symbols: Sequence[Symbol]) -> list[Winner]:
        """Run each main graph in turn over the tokens that the earlier ones left free."""
        free = list(symbols)
        found = [match for entry in self.program.entries for match in self.scan(entry, free)]
        return sorted(found, key=itemgetter(0))

    def scan(self, entry: int, symbols: list[Symbol]) -> list[Winner]:
        """The symbols start and end with a boundary. Those of a match become taken ones."""
        root, found = self.stepper.automaton.start(entry), []
        # Reps's memo for maximal munch: where a state has once led nowhere, it is not tried again.
        dead_ends: set[tuple[State | None, int]] = set()
        open_until: list[int] = []  # the ends of the matches in whose gaps we are
        resume = 0
        for start, symbol in enumerate(symbols):
            if start < resume or not symbol.passed & root.tests:
                continue
            open_until = [end for end in open_until if end > start]
            is_limited = len(open_until) > MOST_OPEN_MATCHES
            limit = start + CONTEXT_REACH if is_limited else len(symbols)
            trail = self.trail(root, symbols, range(start, limit), dead_ends)
            length = max((offset for offset, edge in enumerate(trail) if edge.ends), default=0)
            if len(trail) - length > _RETRIED and not is_limited:
                dead_ends.update(
                    (e.target, n) for n, e in enumerate(trail[length:-1], start + length + 1)
                )
            if not length:
                continue
            plan = self.plan(entry, trail[: length + 1], symbols[start : start + length])
            found.append((start, plan))
            for offset in plan.taken:
                symbols[start + offset] = symbols[start + offset].taken
            resume = start + (max(1, plan.gaps[0]) if plan.gaps else length)
            open_until += [start + length] * bool(plan.gaps)
        return found

    def trail(
        self,
        state: State,
        symbols: Sequence[Symbol],
        positions: range,
        dead_ends: set[tuple[State | None, int]],
    ) -> list[Edge]:
        """The edges from a state, as far as any path gets."""
        trail = []
        for position in positions:
            trail.append(edge := self.stepper.step(state, symbols, position, position))
            if not edge.target or symbols[position].word is BOUNDARY:
                break
            state = edge.target
            if dead_ends and (state, position + 1) in dead_ends:
                break
        return trail

    def plan(self, entry: int, trail: Sequence[Edge], symbols: Sequence[Symbol]) -> Plan:
        """Of the best path that reads these symbols, and ends by the trail's last edge."""
        path = best_path(trail, symbols)
        return (
            self._short_plan(entry, path)
            if len(path) <= _SHORT
            else Plan(self.program, entry, path)
        )
