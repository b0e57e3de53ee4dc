"""The paths that take the same words as a match, and would have said something else."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from vaux.engine.paths import cost_of
from vaux.engine.plans import Plan
from vaux.engine.points import Move, Point
from vaux.engine.program import PRIORITY
from vaux.engine.routes import Step
from vaux.workbench.probe import Path, Probe

MOST_WAYS = 8  # that are kept from each point


class _Way(NamedTuple):
    cost: int
    steps: tuple[tuple[Step, ...], ...]
    moves: tuple[Move, ...]


def equally_long(probe: Probe, end: int) -> Iterator[Path]:
    """From the best to the worst, one path for each thing that can be said, after the winner's."""
    *edges, last = probe.trail[: end - probe.start + 1]
    live: dict[Point | None, list[_Way]] = {None: [_Way(0, (), ())]}
    for offset, moves in reversed(list(enumerate([*(edge.moves for edge in edges), last.ends]))):
        later, live = live, {}
        for move in moves:
            paid = cost_of(move, probe.symbols[offset] if move.target else None)
            live.setdefault(move.source, []).extend(
                _Way(cost + paid, (move.way.steps, *steps), (move, *rest))
                for cost, steps, rest in later.get(move.target, ())
            )
        live = {
            point: sorted(ways, key=lambda way: way[:2])[:MOST_WAYS] for point, ways in live.items()
        }
    said = [_said(probe.path(end).plan)]
    for cost, _, moves in (way for ways in live.values() for way in ways):
        plan = probe.plan(moves)
        if _said(plan) not in said:
            said.append(_said(plan))
            yield Path(plan, cost)


def _said(plan: Plan) -> object:
    verbs = [([(use.offset, use.roles) for use in link.uses], link.features) for link in plan.chain]
    return plan.marks, plan.features, plan.inherits, verbs


def why_lost(loser: Path, winner: Path) -> str:
    """Of two equally long paths."""
    (lower, dearer), (higher, cheaper) = (divmod(path.cost, PRIORITY) for path in (loser, winner))
    if lower > higher:
        return f"its priority is {-lower}, not {-higher}"
    return f"it costs {dearer}, not {cheaper}" if dearer > cheaper else "it is written later"
