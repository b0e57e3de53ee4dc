"""A compiled grammar: the plain data that the compiler writes and the engine runs."""

from __future__ import annotations

from typing import Any, NamedTuple

from vaux.lexicon.tags import TagPattern

TOKEN, CALL, OUTPUT, CONTEXT = range(4)

# How good a reading's rank must be for a test to see it. The levels are those of the ranking.
RANKS = {"best": 0, "likely": 1, "plausible": 2, "any": 3}

# Properties of a token itself, which masks test as they test categories.
PROPERTIES = ("BOUNDARY", "WORD", "CAPITALIZED", "UPPER", "DIGITS", "UNKNOWN", "GROUP")

GAP = ("gap",)


class Test(NamedTuple):
    """A condition on one reading of a token. None leaves the form or the lemma free."""

    forms: tuple[str, ...] | None = None
    lemmas: tuple[str, ...] | None = None
    excluded: tuple[str, ...] = ()
    tag: TagPattern = TagPattern()
    property: str = ""
    negated: bool = False
    rank: int = RANKS["plausible"]


class Arc(NamedTuple):
    kind: int
    value: int  # the number of a test, of a call within the unit, of an output or of a context
    roles: tuple[str, ...]
    target: int


class Output(NamedTuple):
    items: tuple[tuple[str, Any], ...]
    cost: int


class Unit(NamedTuple):
    """The automaton of one graph or list. State 0 is the start."""

    name: str  # empty for lists and contexts
    finals: list[int]
    arcs: list[list[Arc]]


class Instance(NamedTuple):
    """A unit at one place of call, so that its states are states of the whole transducer.

    Instances share their unit's arcs, but each has its own way out: no stack is kept at run time.
    """

    unit: int
    caller: int  # the instance that goes on when this one ends, or -1
    resume: int  # the state of that instance
    roles: tuple[str, ...]
    calls: list[int]  # the instance that each call of the unit enters


class Lookaround(NamedTuple):
    instance: int
    backward: bool
    negated: bool


class Program(NamedTuple):
    tests: list[Test]
    outputs: list[Output]
    units: list[Unit]
    instances: list[Instance]
    contexts: list[Lookaround]
    entries: list[int]  # the instance of each main graph


def restore_program(data: Any) -> Program:
    """A program from its JSON form, in which every record has become a list."""
    tests, outputs, units, instances, contexts, entries = data
    return Program(
        [
            Test(forms, lemmas, excluded, TagPattern(*map(tuple, tag)), *rest)
            for forms, lemmas, excluded, tag, *rest in tests
        ],
        [Output(tuple(map(tuple, items)), cost) for items, cost in outputs],
        [
            Unit(name, finals, [[Arc(k, v, tuple(r), t) for k, v, r, t in state] for state in arcs])
            for name, finals, arcs in units
        ],
        [Instance(u, caller, at, tuple(roles), calls) for u, caller, at, roles, calls in instances],
        [Lookaround(*context) for context in contexts],
        entries,
    )


def inner_roles(outer: tuple[str, ...], own: tuple[str, ...]) -> tuple[str, ...]:
    """The innermost roles hold, except that nothing inside a gap belongs to the group."""
    return outer if outer == GAP or not own else own
