"""The part of an image that has the compiled grammar."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from vaux.engine.program import CLOSE, MARKS, OPEN, WEAK_ROLES, StoredProgram, parsed_roles
from vaux.image.packing import Packer, Spliced, dumped, side_by_side
from vaux.record.kinds import Value
from vaux.record.record import PLAIN_RECORD

# In the orders of `core/program.hpp`.
_ROLES = ("verb", "auxiliary", "modal", "inflection", "negation", "reflexive", "particle",
          "complement", "entry", "modifier", "insert", "context", "gap")  # fmt: skip
_PROPERTIES = ("WORD", "CAPITALIZED", "UPPER", "DIGITS", "UNKNOWN", "GROUP", "BOUNDARY", "")
_INHERITING = (False, True, "verb")
_EDGES = (None, OPEN, CLOSE)


def pattern_image(pattern: StoredProgram) -> bytes:
    """A pattern builds no groups, so the core needs only the costs of its outputs."""
    costs: list[Any] = [([], cost) for _, cost in pattern.outline.outputs]
    silent = StoredProgram(pattern.outline._replace(outputs=costs), pattern.bulk)
    return dumped(program_part(silent, Packer(PLAIN_RECORD)))


def program_part(program: StoredProgram, packer: Packer) -> Spliced:
    outline = program.outline
    return Spliced((
        outline.width,
        side_by_side((roles, *_roles(roles)) for roles in outline.roles),
        outline.captures,
        side_by_side(_output(*output, outline.captures, packer) for output in outline.outputs),
        program.bulk,
        side_by_side(outline.patterns),
        [outline.properties.get(name, -1) for name in _PROPERTIES],
        outline.seeing,
        outline.negated,
        side_by_side(outline.provisos),
        [name for name, _ in outline.units],
        [start for _, start in outline.units],
        side_by_side(outline.contexts),
        outline.entries,
    ))  # fmt: skip


def _roles(joined: str) -> tuple[int, int, bool, bool]:
    names, number = parsed_roles(joined)
    flags = sum(1 << _ROLES.index(name) for name in names)
    return flags, number or 0, joined in WEAK_ROLES, "verb" in joined.split("/")


def _output(
    items: list[tuple[str, Any]], cost: int, captures: Sequence[str], packer: Packer
) -> tuple[Any, ...]:
    """The features are those that are said before each {next}, and after the last."""
    said: list[dict[str, Value]] = [{}]
    inherits, edge, capture = 0, 0, 0
    for name, value in items:
        if name == "next":
            said.append({})
        elif name == "inherit":
            inherits = _INHERITING.index(value)
        elif name in _EDGES and value in captures:
            edge, capture = _EDGES.index(name), captures.index(value)
        elif name not in MARKS:
            said[-1][name] = value
    return list(map(packer.features, said)), inherits, edge, capture, cost
