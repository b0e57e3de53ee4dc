"""One graph run from one place, slowly and in the open, for tests and explanations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from vaux.engine.automaton import Edge, State
from vaux.engine.contexts import Fork
from vaux.engine.matcher import Matcher
from vaux.engine.paths import LEVEL_COSTS, best_path
from vaux.engine.plans import Plan
from vaux.engine.points import Move


class Path(NamedTuple):
    plan: Plan
    cost: int


class Probe:
    def __init__(
        self,
        matcher: Matcher,
        unit: int,
        symbols: list[int],
        start: int,
        passed: Sequence[int] = (),
    ) -> None:
        """Many probes of a long text can share its `passed` tests."""
        self.start = start
        self._matcher = matcher
        self._unit = unit
        self._symbols = symbols
        self.trail: list[Edge] = []
        passed = passed or matcher.alphabet.passed(symbols)
        state: State | None = matcher.automaton.start(unit)
        while state is not None:
            position = start + len(self.trail)
            step = matcher.contexts.step(state, passed[position] & state.tests)
            if isinstance(step, Fork):
                step = matcher.contexts.settle(step, passed, position)
            self.trail.append(step)
            state = step.target

    @property
    def stop(self) -> int:
        """The position of the token that no path could read."""
        return self.start + len(self.trail) - 1

    @property
    def ends(self) -> list[int]:
        """Where matches end, the longest last."""
        return [self.start + n for n, edge in enumerate(self.trail) if n and edge.ends]

    def path(self, end: int) -> Path:
        length = end - self.start
        moves, _ = best_path(self.trail[:length], self.trail[length].ends, self.level)
        ranks = (self.level(offset, move.bit) for offset, move in enumerate(moves[:-1]))
        cost = sum(move.cost for move in moves) + sum(LEVEL_COSTS[rank] for rank in ranks)
        return Path(self.plan(moves), cost)

    def plan(self, moves: tuple[Move, ...]) -> Plan:
        return Plan(self._matcher.program, self._unit, moves)

    def level(self, offset: int, bit: int) -> int:
        return self._matcher.alphabet.level(self._symbols[self.start + offset], bit)
