"""One graph run from one place, in the open, for tests and explanations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from vaux.engine.matcher import Matcher
from vaux.engine.paths import cost_of
from vaux.engine.plans import Plan
from vaux.engine.points import Move
from vaux.engine.symbols import Symbol


class Path(NamedTuple):
    plan: Plan
    cost: int


class Probe:
    def __init__(self, matcher: Matcher, unit: int, symbols: Sequence[Symbol], start: int) -> None:
        self.start = start
        self._matcher, self._unit = matcher, unit
        root = matcher.stepper.automaton.start(unit)
        self.trail = matcher.trail(root, symbols, range(start, len(symbols)), set())
        self.symbols = symbols[start : self.stop]

    @property
    def stop(self) -> int:
        """The position of the token that no path could read."""
        return self.start + len(self.trail) - 1

    @property
    def ends(self) -> list[int]:
        """Where matches end, the longest last."""
        return [self.start + n for n, edge in enumerate(self.trail) if n and edge.ends]

    def path(self, end: int) -> Path:
        symbols = self.symbols[: end - self.start]
        plan = self._matcher.plan(self._unit, self.trail[: len(symbols) + 1], symbols)
        return Path(plan, sum(map(cost_of, plan.path, [*symbols, None])))

    def plan(self, moves: tuple[Move, ...]) -> Plan:
        return Plan(self._matcher.program, self._unit, moves)
