"""The part of an image that has the compiled grammar."""

from __future__ import annotations

from typing import Any

from vaux.engine.program import GAP, MARKS, WEAK_ROLES, Program, parsed_roles
from vaux.features import Value
from vaux.image.packing import Packer, side_by_side

# In the orders of `core/program.hpp`.
_ROLES = ("verb", "auxiliary", "modal", "inflection", "negation", "reflexive", "particle",
          "complement", "entry", "modifier", "insert", "context", "gap")  # fmt: skip
_PROPERTIES = ("WORD", "CAPITALIZED", "UPPER", "DIGITS", "UNKNOWN", "GROUP", "BOUNDARY", "")


def program_part(program: Program, packer: Packer) -> Any:
    """The core's first set is the empty one, so each of the program's stands one place later."""
    roles = {"": 0, GAP: 1}
    arcs = [
        side_by_side(
            (kind, value, roles.setdefault(own, len(roles)), to) for kind, value, own, to in row
        )
        for row in program.arcs
    ]
    return (
        *_tests(program),
        side_by_side(map(_roles, roles)),
        side_by_side((*_output(items, packer), cost) for items, cost in program.outputs),
        program.finals,
        [first + 1 for first in program.firsts],
        [name for name, _ in program.units],
        [start for _, start in program.units],
        side_by_side(program.contexts),
        arcs,
        program.entries,
    )


def _tests(program: Program) -> Any:
    tests = program.tests
    return (
        max(tests.sets).bit_length() // 64 + 1,
        [f"{bits:x}" for bits in (0, *tests.sets)],
        *(
            {word: n + 1 for word, n in own.items()}
            for own in (tests.forms, tests.lemmas, tests.excluded)
        ),
        side_by_side((pattern, n + 1) for pattern, n in tests.patterns),
        [tests.properties.get(name, -1) + 1 for name in _PROPERTIES],
        [n + 1 for n in tests.seeing],
        tests.negated + 1,
        side_by_side((first + 1, second + 1, negated) for first, second, negated in tests.provisos),
    )


def _roles(joined: str) -> tuple[int, int, bool, bool]:
    names, number = parsed_roles(joined)
    flags = sum(1 << _ROLES.index(name) for name in names)
    return flags, number or 0, joined in WEAK_ROLES, "verb" in joined.split("/")


def _output(items: list[tuple[str, Any]], packer: Packer) -> tuple[list[list[int]], int]:
    """The features that are said before each {next} and after the last, and what is inherited."""
    said: list[dict[str, Value]] = [{}]
    inherits = None
    for name, value in items:
        if name == "next":
            said.append({})
        elif name == "inherit":
            inherits = value
        elif name not in MARKS:
            said[-1][name] = value
    return list(map(packer.features, said)), packer.value(inherits)
