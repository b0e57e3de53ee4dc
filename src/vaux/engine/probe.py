"""One graph run from one place, slowly and in the open, for tests and explanations."""

from __future__ import annotations

from typing import NamedTuple

from vaux.engine.automaton import LEVEL_COSTS, Edge, State
from vaux.engine.matcher import Found, Matcher
from vaux.engine.plans import Plan
from vaux.engine.points import Move, unrolled
from vaux.engine.symbols import AFTER_BOUNDARIES


class Path(NamedTuple):
    found: Found
    cost: int


class Probe:
    def __init__(self, matcher: Matcher, unit: int, symbols: list[int], start: int) -> None:
        self.start = start
        self._matcher = matcher
        self._unit = unit
        self._symbols = symbols
        self._trail: list[Edge] = []
        state: State | None = matcher.automaton.start(unit)
        while state is not None:
            position = start + len(self._trail)
            edge = state[matcher.alphabet[symbols[position]] & state.tests]
            while edge.context is not None:
                edge = edge.answer(matcher.holds(edge.context, symbols, position))
            self._trail.append(edge)
            state = edge.target if symbols[position] >= AFTER_BOUNDARIES else None

    @property
    def stop(self) -> int:
        """The position of the token that no path could read."""
        return self.start + len(self._trail) - 1

    @property
    def ends(self) -> list[int]:
        """Where matches end, the longest last."""
        return [self.start + n for n, edge in enumerate(self._trail) if n and edge.ends]

    def path(self, end: int) -> Path:
        length, automaton = end - self.start, self._matcher.automaton
        symbols = self._symbols[self.start : end]
        return self._path(
            automaton.best_path(self._trail[:length], symbols, self._trail[length].ends)[0]
        )

    def _path(self, moves: tuple[Move, ...]) -> Path:
        level = self._matcher.alphabet.level
        ranks = (level(self._symbols[self.start + n], m.bit) for n, m in enumerate(moves[:-1]))
        cost = sum(move.cost for move in moves) + sum(LEVEL_COSTS[rank] for rank in ranks)
        return Path(
            Found(Plan(self._matcher.program, self._unit, unrolled(self._matcher.program, moves))),
            cost,
        )
