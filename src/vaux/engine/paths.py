"""The cheapest path over the edges of a match; of equals, the one that was written first."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from vaux.engine.automaton import Edge
from vaux.engine.points import Move, Point

LEVEL_COSTS = (0, 1, 2, 4)

# The level of the reading by which the token at an offset passes the test with this bit.
Levels = Callable[[int, int], int]


def best_path(
    edges: Sequence[Edge], ends: tuple[Move, ...], levels: Levels | None
) -> tuple[tuple[Move, ...], list[int]]:
    """The path, and the offsets at which there was a choice between two tests.

    Without `levels` every reading costs the same. The path found is then also the best for all
    tokens that pass its tests at those offsets by their best readings.
    """
    choices = []
    # For each point, the cost of the best way from it to the end, and that way as linked pairs.
    live: dict[Point | None, Any] = {}
    for move in ends:
        way = move.cost, move.steps, move, None
        if move.source not in live or way < live[move.source]:
            live[move.source] = way
    for offset in range(len(edges) - 1, -1, -1):
        later, live = live, {}
        bit = paid = 0
        is_choice = False
        for move in edges[offset].moves:
            if move.target in later:
                if move.bit is not bit:  # the moves of one test stand together
                    is_choice, bit = bit > 0, move.bit
                    paid = LEVEL_COSTS[levels(offset, bit)] if levels else 0
                rest = later[move.target]
                way = rest[0] + move.cost + paid, move.steps, move, rest
                if move.source not in live or way < live[move.source]:
                    live[move.source] = way
        if is_choice:
            choices.append(offset)
    [way] = live.values()
    path = [way[2]]
    while way := way[3]:
        path.append(way[2])
    return tuple(path), choices
