"""The intermediate lexicon: each entry with its fully specified constructions (section 3)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from vaux.tables.formulas import (
    ANY_PREPOSITION,
    LOCATIVE,
    MOST_COMPLEMENTS,
    NO_PREPOSITION,
    Formula,
)
from vaux.tables.headings import CONSTITUENT, CONSTRUCTION, NOT_UNDERSTOOD, VERB, Heading
from vaux.tables.reading import Cell, Line
from vaux.tables.structures import Clash, Structure, Value, atoms, one_of, plain, unify, without

_ANY_NOUN: Value = [{"cat": "np"}]


class Construction(NamedTuple):
    """The canonical form: a subject, a verb, and up to four complements."""

    heading: str
    reference: str | None
    subject: Structure
    verb: Structure
    complements: tuple[Structure, ...]

    def parts(self) -> dict[str, Structure]:
        named = {f"compl{number}": part for number, part in enumerate(self.complements, 1)}
        return {"subject": self.subject, "verb": self.verb, **named}


@dataclass(frozen=True)
class Entry:
    """One line of a table: a verb in one of its senses."""

    table: str
    identifier: str
    verb: str
    clitics: str  # those that are frozen with the verb
    example: str
    gloss: str
    _headings: list[Heading] = field(repr=False, compare=False)
    _cells: tuple[Cell, ...] = field(repr=False)

    @classmethod
    def _of(cls, table: str, headings: list[Heading], line: Line) -> Entry:
        return cls(table, *line[:-1], headings, line.cells)

    @cached_property
    def properties(self) -> dict[str, Cell]:
        """By heading: True, False, None where it is unknown, or the words of the cell."""
        found: dict[str, Cell] = {}
        for heading, cell in zip(self._headings, self._cells, strict=True):
            # Of a repeated heading, a + counts, and else any doubt.
            if heading.text not in found or cell or (cell is None and not found[heading.text]):
                found[heading.text] = cell
        return found

    def to_dict(self) -> dict[str, Any]:
        """The entry of the intermediate lexicon, as plain data that JSON can hold."""
        names = ("table", "identifier", "verb", "clitics", "example", "gloss")
        return {name: getattr(self, name) for name in names} | {
            "constructions": [
                {"heading": construction.heading, "reference": construction.reference}
                | {name: plain(part) for name, part in construction.parts().items()}
                for construction in constructions(self)
            ],
            "excluded": headings_with(self, False, CONSTRUCTION),
            "unknown": headings_with(self, None),
            "not_understood": headings_with(self, True, NOT_UNDERSTOOD),
        }


def distinct_headings(entry: Entry) -> list[Heading]:
    return list({heading.text: heading for heading in reversed(entry._headings)}.values())[::-1]


def headings_with(entry: Entry, cell: Cell, kind: str | None = None) -> list[str]:
    headings = (heading for heading in distinct_headings(entry) if kind in (None, heading.kind))
    return [heading.text for heading in headings if entry.properties[heading.text] is cell]


def constructions(entry: Entry) -> list[Construction]:
    """Those that hold, the base first. Each inherits from its reference construction."""
    holding = [
        (heading, cell)
        for heading, cell in zip(entry._headings, entry._cells, strict=True)
        if cell and heading.kind != NOT_UNDERSTOOD
    ]
    said: dict[tuple[str | None, str | None], list[tuple[Heading, Cell]]] = {}
    for heading, cell in holding:
        if heading.kind != CONSTRUCTION:
            said.setdefault((heading.reference, heading.constituent), []).append((heading, cell))
    sorted_nouns = {
        (heading.reference, heading.constituent)
        for heading in entry._headings
        if heading.kind == CONSTITUENT and _is_plain_noun(heading._structure)
    }
    built: dict[str, Construction] = {}
    for heading, _ in holding:
        if heading.kind != CONSTRUCTION or heading.text in built:
            continue
        if heading.reference is None:
            verb = _specified({"lemma": entry.verb}, said.get((heading.text, VERB), []))
            reference = Construction("", None, {}, verb, ())
        else:
            reference = built.get(heading.reference) or next(iter(built.values()))
        derived = _derived(heading, reference)
        subject, *complements = (
            _specified(part, said.get(key, []), key in sorted_nouns)
            for part in (derived.subject, *derived.complements)
            for key in [(heading.text, str(part.get("index")))]
        )
        built[heading.text] = derived._replace(subject=subject, complements=tuple(complements))
    return [
        construction._replace(
            subject=_realized(construction.subject),
            complements=tuple(map(_realized, construction.complements)),
        )
        for construction in built.values()
    ]


def _realized(constituent: Structure) -> Structure:
    """Where the table says nothing, a constituent is a noun phrase."""
    return constituent if "head" in constituent else {**constituent, "head": _ANY_NOUN}


def _is_plain_noun(said: Structure) -> bool:
    heads = realizations(said)
    return "prep" not in said and any(head.keys() == {"cat", "sort"} for head in heads)


def _specified(
    part: Structure, properties: list[tuple[Heading, Cell]], sorts_nouns: bool = True
) -> Structure:
    """Two columns about one constituent are alternatives: it takes à, and it takes de.

    Unless the table has columns for the sorts of noun, any noun phrase stays possible too.
    """
    found: dict[str, Any] = dict(part)
    heads: list[Structure] = []
    for heading, cell in properties:
        said = heading._structure
        if isinstance(cell, tuple):
            words = {word or NO_PREPOSITION for word in cell if word or heading._path == ("prep",)}
            said = _at(heading._path, words) if words else {}
        if heading.kind == CONSTITUENT:
            choices = said.get("head", [])
            heads += (head for head in choices if head not in heads and isinstance(head, Mapping))
            said = without(said, "head")
            if (
                choices and "prep" in said
            ):  # à Nhum: the preposition goes with this realization only
                heads[-1], said = {**heads[-1], "prep": said["prep"]}, without(said, "prep")
        found = _widened(found, said)
    if heads:
        is_restricted = sorts_nouns or any("number" in head for head in heads)
        inherited = found.get("head", [] if is_restricted else _ANY_NOUN)
        found["head"] = [*inherited, *(head for head in heads if head not in inherited)]
    return found


def _at(path: tuple[str, ...], words: set[str]) -> Structure:
    value: Value = one_of({LOCATIVE if word == "Loc" else word for word in words})
    for name in reversed(path[1:]):
        value = {name: value}
    return {path[0]: value}


def _widened(structure: Structure, more: Structure) -> dict[str, Value]:
    found = dict(structure)
    for name, value in more.items():
        old = found.get(name)
        if isinstance(old, Mapping) and isinstance(value, Mapping):
            found[name] = _widened(old, value)
        elif old is None or old == ANY_PREPOSITION:
            found[name] = value
        else:
            found[name] = one_of({*atoms(old), *atoms(value)})
    return found


def _derived(heading: Heading, reference: Construction) -> Construction:
    known = {part.get("index"): part for part in (reference.subject, *reference.complements)}
    formula = heading._formula
    if formula is None:  # the reference construction, with a change to some of its constituents
        changes: Any = heading._structure.get("arguments") or {
            heading.constituent: heading._structure
        }
        subject, *complements = (
            _inherited(changes[index], part) if (index := part.get("index")) in changes else part
            for part in (reference.subject, *reference.complements)
        )
        return Construction(
            heading.text, reference.heading, subject, reference.verb, tuple(complements)
        )
    subject, *complements = (
        _inherited(part, known.get(part["index"], {}) if "index" in part else {})
        for part in (formula.subject, *_with_indexes(formula, reference))
    )
    if formula.keeps_rest:
        complements = _with_rest(formula, subject, complements, reference)
    verb = unify(without(reference.verb, "voice"), formula.verb)
    return Construction(heading.text, reference.heading or None, subject, verb, tuple(complements))


def _with_indexes(formula: Formula, reference: Construction) -> Iterator[Structure]:
    """The infinitive of a transformation is that of its reference construction."""
    infinitives = [part for part in reference.complements if _categories(part) == {"vp"}]
    for part in formula.complements:
        is_same = infinitives and "index" not in part and _categories(part) == {"vp"}
        yield {**part, "index": infinitives[0]["index"]} if is_same else part


def _with_rest(
    formula: Formula, subject: Structure, complements: list[Structure], reference: Construction
) -> list[Structure]:
    """W stands for the complements that the formula does not name or replace."""
    named = {part.get("index") for part in (subject, *complements)}
    has_object = any(part["prep"] == NO_PREPOSITION and "part_of" in part for part in complements)
    rest = [
        part
        for part in reference.complements
        if part.get("index") not in named and not (has_object and part["prep"] == NO_PREPOSITION)
    ]
    is_added = formula.verb["voice"] == "passive" or all(
        "part_of" not in p and p.get("index") != "1" for p in complements
    )
    return (rest + complements if is_added else complements + rest)[:MOST_COMPLEMENTS]


def _inherited(constituent: Structure, reference: Structure) -> Structure:
    """Unify with the reference constituent, less what the transformation itself changes."""
    if (
        constituent.get("prep") == ANY_PREPOSITION
        and reference.get("prep", NO_PREPOSITION) != NO_PREPOSITION
    ):
        constituent = without(constituent, "prep")
    elif constituent.get("prep") != LOCATIVE or LOCATIVE not in atoms(reference.get("prep")):
        reference = without(reference, *["prep"] * ("prep" in constituent))
    else:
        constituent = without(constituent, "prep")
    for changed in ((), ("role",), ("head",), ("role", "head")):
        try:
            return unify(without(reference, *changed), constituent)
        except Clash:  # the table allows here what it does not in the reference construction
            continue
    return constituent


def _categories(constituent: Structure) -> set[Value]:
    return {head["cat"] for head in realizations(constituent)}


def realizations(constituent: Structure) -> list[Structure]:
    heads = constituent.get("head", [])
    return heads if isinstance(heads, list) else []
