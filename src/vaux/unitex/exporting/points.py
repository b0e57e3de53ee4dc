"""A place on a path through our graphs, and when a call must give way to a copy of its graph."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from vaux.engine.program import GAP
from vaux.unitex.exporting.diagram import Row
from vaux.unitex.exporting.survey import Step, Survey


class Use(NamedTuple):
    unit: int
    roles: str = ""
    is_quiet: bool = False  # it writes nothing
    is_strict: bool = False  # an odd number of negative contexts lie around it


class Phase(IntEnum):
    FIRST = 0  # the path has read nothing yet
    LOOKED = 1  # it has read its left context
    CONTEXT = 2  # its words so far have the role /context
    WITHIN = 3


Left = tuple[int, bool]  # the unit of a left context, and whether it is negated


class Point(NamedTuple):
    """A place on a path, and what the path owes."""

    frames: tuple[tuple[Use, int], ...]  # the graphs that are being copied, each with its state
    phase: Phase = Phase.WITHIN
    pending: str = ""
    priority: int = 0
    left: Left | None = None  # a left context that has been read, and that the path must ask for


Move = tuple[Row, Point | None]


def is_copied(survey: Survey, call: Step, callee: Use, point: Point, root: Use) -> bool:
    unit, (caller, _) = callee.unit, point.frames[-1]
    name, _, is_backward, _ = survey.units[unit].callee
    is_within = point.phase == Phase.WITHIN
    # What the path owes, or will owe, cannot cross a call.
    if (
        (unit in survey.marked and not callee.is_quiet)
        or (point.pending and survey.is_pattern)
        or (is_within and point.left and point.left[0] in survey.early_lookbacks(call))
        or (not is_within and unit in survey.leading)
        or callee == root
    ):
        return True
    # Unitex warns of a graph that may match nothing, and a tail call turned round is a left one.
    if unit in survey.nullable or is_backward or survey.is_slight(unit):
        return True
    # It gives up on a subgraph once that and all that it calls have matched 200 times.
    return survey.is_loop_in_loop(caller.unit, call) or bool(
        name
        and (
            (callee.roles in (GAP, "insert") and survey.is_one_word(unit))
            or (survey.builds_groups and caller == root and not is_within)
        )
    )
