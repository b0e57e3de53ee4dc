"""A compiled grammar: the plain data that the compiler writes and the engine runs."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from vaux.store import compact_json

TOKEN, CALL, OUTPUT, CONTEXT, RETURN = range(5)
TAIL = -1  # the target of a call after which its graph has nothing left to do

# How good a reading's rank must be for a test to see it. The levels are those of the ranking.
RANKS = {"best": 0, "likely": 1, "plausible": 2, "any": 3}

# Properties of a token itself, which masks test as they test categories.
PROPERTIES = ("BOUNDARY", "WORD", "CAPITALIZED", "UPPER", "DIGITS", "UNKNOWN", "GROUP")

GAP = "gap"
# These say whether a word is part of its verb's dictionary entry, and give way to any other role.
WEAK_ROLES = ENTRY, MODIFIER = "entry", "modifier"

# The items of outputs that serve patterns: what is written, and the edges of captures. The outputs
# before AFTER stand right after the last word, and not right before the next.
MARKS = TEXT, QUOTE, LEMMA, AFTER, OPEN, CLOSE = "text", "quote", "lemma", "after", "open", "close"
PRIORITY = 1 << 32  # what one level of priority takes off a path's cost

# Sets of tests are the bits of an integer. The first two bits are no tests.
IS_TAKEN = 1  # on a token: it belongs to an earlier match
ENDS = 2  # on every token, and among the first tests of a state that can end without reading

# (kind, value, roles, target). The value is the number of a test, a unit, an output or a context.
# Roles are separated by slashes.
Arc = tuple[int, int, str, int]

# A unit, whether it reads backward, and whether it is negated.
Context = tuple[int, bool, bool]


class Tests(NamedTuple):
    """An index of the conditions on tokens."""

    sets: list[int]  # the other fields hold positions in this list
    forms: dict[str, int]  # the tests that name each form; under "", those that name none
    lemmas: dict[str, int]
    excluded: dict[str, int]
    patterns: list[tuple[Any, int]]
    properties: dict[str, int]
    seeing: list[int]  # the tests that see a reading of each level
    negated: int
    # Tests that hold only if one of some others does, or if none does. The inner ones come first.
    provisos: list[tuple[int, int, bool]]


class Program(NamedTuple):
    """All graphs as one automaton, in which states that have the same future are one."""

    tests: Tests
    outputs: list[tuple[list[tuple[str, Any]], int]]  # the features, and a cost
    units: list[tuple[str, int]]  # a graph's name (none for a list) and its start
    contexts: list[Context]
    arcs: list[list[Arc]]  # by state, in the order in which they win ties
    finals: list[bool]
    firsts: list[int]  # by state, the set of tests that the rest of its graph can begin with
    entries: list[int]  # the unit of each main graph
    runnable: dict[str, int]  # the unit of each graph that can search a text by itself
    captures: Sequence[str] = ()  # the names that the main graphs can capture

    def start(self, unit: int) -> int:
        return self.units[unit][1]

    def first(self, state: int) -> int:
        """The tests that can read the next token, and ENDS if the graph can end without one."""
        return self.tests.sets[self.firsts[state]]


class Outline(NamedTuple):
    """The small parts of a stored program. The core reads the bulk as it is, in JSON."""

    patterns: list[tuple[Any, int]]
    properties: dict[str, int]
    seeing: list[int]
    negated: int
    provisos: list[tuple[int, int, bool]]
    outputs: list[tuple[list[tuple[str, Any]], int]]
    units: list[tuple[str, int]]
    contexts: list[Context]
    entries: list[int]
    runnable: dict[str, int]
    captures: Sequence[str]
    roles: list[str]  # that stand on any arc
    width: int  # of a set of tests, in words of 64 bits


def store_program(program: Program) -> StoredProgram:
    """Long numbers are much quicker to read in hexadecimal."""
    tests, outputs, units, contexts, arcs, finals, firsts, entries, runnable, captures = program
    sets, forms, lemmas, excluded, patterns, properties, seeing, negated, provisos = tests
    roles = list(dict.fromkeys(["", GAP, *(arc[2] for row in arcs for arc in row)]))
    outline = Outline(
        patterns, properties, seeing, negated, provisos, outputs, units, contexts, entries,
        runnable, captures, roles, max(sets).bit_length() // 64 + 1,
    )  # fmt: skip
    bulk = [[f"{bits:x}" for bits in sets], forms, lemmas, excluded, finals, firsts, arcs]
    return StoredProgram(outline, compact_json(bulk))


@dataclass(frozen=True, eq=False)
class StoredProgram:
    """A program in the little room that it takes on disk."""

    outline: Outline
    bulk: bytes  # in JSON

    def restored(self) -> Program:
        sets, forms, lemmas, excluded, finals, firsts, arcs = json.loads(self.bulk)
        small = self.outline
        tests = Tests(
            [int(bits, 16) for bits in sets], forms, lemmas, excluded,
            small.patterns, small.properties, small.seeing, small.negated, small.provisos,
        )  # fmt: skip
        return Program(
            tests, small.outputs, small.units, small.contexts, arcs, finals, firsts,
            small.entries, small.runnable, small.captures,
        )  # fmt: skip


def grouping_graphs(program: Program) -> set[str]:
    """The graphs through which the main ones can take the words of a group."""
    arcs = reachable_arcs(program, program.entries, (CALL,), skipped=GAP)
    called = [value for kind, value, roles, _ in arcs if kind == CALL and roles != GAP]
    return {program.units[unit][0] for unit in (*program.entries, *called)}


def capture_names(program: Program, units: list[int]) -> list[str]:
    """Of these graphs and of those that they call, in the order in which they are written."""
    if not any(kind == OPEN for items, _ in program.outputs for kind, _ in items):
        return []
    arcs = reachable_arcs(program, units, (CALL,))
    said = (
        item for kind, value, _, _ in arcs if kind == OUTPUT for item in program.outputs[value][0]
    )
    return list(dict.fromkeys(name for kind, name in said if kind == OPEN))


def reachable_arcs(
    program: Program, units: list[int], entered: tuple[int, ...], skipped: str | None = None
) -> Iterator[Arc]:
    """Depth first, into the arcs of these kinds, unless they have these roles."""
    seen = {TAIL}
    stack: list[Arc | int] = [program.units[unit][1] for unit in reversed(units)]
    while stack:
        item = stack.pop()
        if not isinstance(item, int):
            yield item
            kind, value, roles, target = item
            stack.append(target)
            if kind in entered and roles != skipped:
                stack.append(
                    program.units[value if kind == CALL else program.contexts[value][0]][1]
                )
        elif item not in seen:
            seen.add(item)
            stack += reversed(program.arcs[item])


def inner_roles(outer: str, inner: str) -> str:
    """The innermost roles hold, except that nothing inside a gap belongs to the group."""
    is_outweighed = inner in WEAK_ROLES and outer not in ("", *WEAK_ROLES)
    return outer if outer == GAP or not inner or is_outweighed else inner


@cache
def parsed_roles(joined: str) -> tuple[frozenset[str], int | None]:
    """The names in `verb/inflection` or `auxiliary.1`, and the number of their verb."""
    roles = [role.partition(".") for role in joined.split("/") if role]
    return frozenset(name for name, _, _ in roles), next((int(n) for _, _, n in roles if n), None)


def is_initial(form: str) -> bool:
    """Whether a mask's form, such as `s*`, stands for all the words with that first letter."""
    return form[1:] == "*"
