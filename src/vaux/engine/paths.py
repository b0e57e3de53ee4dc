"""The cheapest path over the edges of a match; of equals, the one that was written first."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from vaux.engine.automaton import Edge
from vaux.engine.points import Move, Point
from vaux.engine.symbols import Symbol

LEVEL_COSTS = (0, 1, 2, 4)


def cost_of(move: Move, symbol: Symbol | None) -> int:
    """With that of the reading by which it takes the symbol."""
    return move.way.cost + (LEVEL_COSTS[symbol.level(move.test)] if symbol else 0)


def best_path(trail: Sequence[Edge], symbols: Sequence[Symbol]) -> tuple[Move, ...]:
    """A move for each symbol, and then one of the last edge's ends. It is found backwards."""
    # For each point, the best way from it to the end: its cost, first steps and move, and the rest.
    live: dict[Point | None, Any] = {None: (0, (), None, None)}
    choices = [*(edge.moves for edge in trail[:-1]), trail[-1].ends]
    for moves, symbol in reversed(list(zip(choices, [*symbols, None], strict=True))):
        later, live = live, {}
        for move in moves:
            if rest := later.get(move.target):
                way = rest[0] + cost_of(move, symbol), move.way.steps, move, rest
                if move.source not in live or way[:2] < live[move.source][:2]:
                    live[move.source] = way
    [(_, _, move, rest)] = live.values()
    path = []
    while move:
        path.append(move)
        _, _, move, rest = rest
    return tuple(path)
