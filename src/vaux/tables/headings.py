"""What a column's heading says (Hathout and Namer, sections 2.1 and 2.2)."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from vaux.tables.formulas import (
    NO_PREPOSITION,
    Formula,
    NotUnderstood,
    parse_formula,
    whole_constituent,
)
from vaux.tables.reading import Table
from vaux.tables.structures import Clash, Structure, atoms, unify, without

CONSTRUCTION, CONSTITUENT, FEATURE, NOT_UNDERSTOOD = (
    "construction", "constituent", "feature", "not understood"
)  # fmt: skip
VERB = "V"
PREVIOUS = "previous"  # the heading names no constituent: it goes on with that of the one before


@dataclass(frozen=True)
class Heading:
    """A property. `reference` is the heading of its reference construction, and `constituent` the
    index of its reference constituent, or V for the verb. The base construction has neither."""

    text: str
    kind: str
    reference: str | None = None
    constituent: str | None = None
    is_constant: bool = False  # it comes from the table of classes
    _formula: Formula | None = field(default=None, repr=False, hash=False)
    # What it says of a constituent.
    _structure: Structure = field(default_factory=dict, repr=False, hash=False)
    _path: tuple[str, ...] = field(default=(), repr=False)  # where the words of its cells go


Meaning = tuple[str, str | None, Formula | Structure | tuple[str, ...]]
_Rule = Callable[..., Meaning]

_ARGUMENT = r"(?:(?:Prép|Loc|à|de) )?\(?N(\dc?)(?:\+N\d\))?"
_TIMES = {"passé": "past", "présent": "present", "futur": "future"}


def _feature(constituent: str, *path: str) -> Meaning:
    structure: Structure = {path[-2]: path[-1]}
    for name in reversed(path[:-2]):
        structure = {name: structure}
    return FEATURE, constituent, structure


def _realization(index: str, text: str) -> Meaning:
    said = whole_constituent(text)
    if said["prep"] == "de" and _is_infinitive(
        said
    ):  # it marks the infinitive, not the constituent
        said = unify(without(said, "prep"), {"head": [{"comp": "de"}]})
    is_bare = said.get("prep") == NO_PREPOSITION
    return CONSTITUENT, index, without(said, "index", *["prep"] * is_bare)


def _is_infinitive(constituent: Structure) -> bool:
    heads = constituent.get("head")
    return isinstance(heads, list) and heads[0].get("cat") == "vp"


def _pronoun(index: str, sort: str | None, form: str | None, of_clause: bool = False) -> Meaning:
    """The reference construction, with a clitic or an adverb in place of one constituent."""
    said: Structure = {"clitic": form or "any"}
    if form in ("là", "ici"):
        said = {"adverb": form}
    if sort or of_clause:
        said = {**said, "head": whole_constituent("Qu P" if of_clause else f"N{sort}")["head"]}
    return CONSTRUCTION, index, said


def _joint(*parts: str) -> Meaning:
    """N0 =: idée, N1 =: esprit holds of the two together, so it is a construction."""
    said = {
        index: _realization(index, text)[2]
        for index, text in zip(parts[::2], parts[1::2], strict=True)
    }
    return CONSTRUCTION, None, {"arguments": said}  # type: ignore[dict-item]


def _construction(text: str, verb: Structure | None = None) -> Meaning:
    formula = parse_formula(text)
    return CONSTRUCTION, None, formula._replace(verb={**formula.verb, **(verb or {})})


# The first rule whose expression matches the whole heading gives its meaning.
_RULES: list[tuple[str, _Rule]] = [
    # Words in the cells
    (r"Prép(\d)", lambda i: (FEATURE, i, ("prep",))),
    (r"autre Loc(\d)", lambda i: (FEATURE, i, ("prep",))),
    (r"thèmeN(\d)", lambda i: (FEATURE, i, ("typical_noun",))),
    (r"(.*) \(forme V-\w+\)|(V-adj)", lambda a, b: (FEATURE, VERB, ("derived", a or b))),
    # Features of the verb
    (r"Aux =: (avoir|être)", lambda aux: _feature(VERB, "aux", aux)),
    (r"Neg", lambda: _feature(VERB, "negative_adverb", "+")),
    (r"Ppv =: (?:(\w+) figé|Neg)", lambda form: _feature(VERB, "frozen", form or "ne", "+")),
    (r"N0 être V-(ant|able|eux|\(eur\+ateur\))(?: W)?",
     lambda suffix: _feature(VERB, "adjective", suffix.strip("(").partition("+")[0], "+")),
    (r"Sfx =: (\w+)", lambda suffix: _feature(VERB, "noun_suffix", suffix, "+")),
    (r"dé-V", lambda: _feature(VERB, "reversed_by", "dé")),
    (r"V (mouvement|statique)", lambda kind: _feature(VERB, "meaning", kind, "+")),
    (r"V = (\w+) en V-n", lambda verb: _feature(VERB, "meaning", f"{verb}_en", "+")),
    (r"V-n (\w+)", lambda role: _feature(VERB, "noun_names", role, "+")),
    (r"N0 V N1 de N2 = N0 (enlever|mettre) .*", lambda verb: _feature(VERB, "meaning", verb, "+")),
    # Features of a constituent
    (r"Prép(\d) =: ([\w' ]+?)(?: = à)?", lambda i, word: _feature(i, "prep", word)),
    (r"N(\d) (bénéficiaire|détrimentaire|apparition|disparition|mouvement)",
     lambda i, role: _feature(i, "role", role)),
    (r"N(\d) lieu (?:de )?(source|destination|statique|passage) de N\d",
     lambda i, role: _feature(i, "role", role)),
    (r"Tp = Tc", lambda: _feature(PREVIOUS, "infinitive", "same_time", "+")),
    (r"Tc =: (passé|présent|futur)",
     lambda time: _feature(PREVIOUS, "infinitive", "time", _TIMES[time], "+")),
    (r"Vc =: (\w+)", lambda verb: _feature(PREVIOUS, "infinitive", "verb", verb, "+")),
    (r"\(Nég, interro\) => subj", lambda: _feature(PREVIOUS, "subjunctive_if", "doubt", "+")),
    (r"impératif => subj", lambda: _feature(PREVIOUS, "subjunctive_if", "imperative", "+")),
    (r"où N0 V-il (N1 )?\?", lambda after: _feature("2" if after else "1", "question", "où")),
    (r"N(\d) = où", lambda i: _feature(i, "question", "où")),
    (rf"{_ARGUMENT} =: Prép ce Qu P = Qu P", lambda i: _feature(i, "drops_prep_before", "que")),
    # Transformations that have names
    (r"\[passif (par|de)\]", lambda word: _construction(f"N1 être Vpp W {word} N0")),
    (r"\[extrap\]", lambda: _construction("il V W N0")),
    # Pronominalizations
    (rf"{_ARGUMENT}(-?hum)? = (?:Ppv(?: =: (\w+))?|(?:Prép )?(là|ici))",
     lambda i, sort, form, adverb: _pronoun(i, sort, form or adverb)),
    (rf"{_ARGUMENT} =: (?:\w+ )?(?:ce )?Qu P = (?:Ppv|(?:de )?(là))",
     lambda i, adverb: _pronoun(i, None, adverb, True)),
    (r"(?:Prép )?V\d-inf W = Ppv", lambda: _pronoun("infinitive", None, None)),
    (r"Ppv =: le", lambda: _pronoun("1", None, "le")),
    (r"Ppv =: (lui|y|en)", lambda form: _pronoun("oblique", None, form)),
    # Realizations of a constituent
    (rf"{_ARGUMENT} =: (\w+), {_ARGUMENT} =: (\w+)", _joint),
    (r"Qu P(?:subj)? = (.*-inf W)", lambda text: _realization(PREVIOUS, text)),
    (rf"{_ARGUMENT} =: (?:Qu P = )?(.+?)(?:, Loc.* # de)?", _realization),
    (r"à Nhum (source|destination)", lambda role: _realization(role, "à Nhum")),
    (r"(de) Nhum (source)", lambda word, role: _realization(role, f"{word} Nhum")),
    (r"N0 V N(\d) =: N0 V (.+)", _realization),
    (r"il V Prép N1 N0 =: (.+)", _construction),
    # Constructions
    (r"N1 = (\(N\) \(.+\))", lambda parts: _construction(f"N0 V {parts}")),
    (r"Qu N0 V (\(.+\))",
     lambda part: _construction(f"N0 V (N) {part}", {"extraction": "relative"})),
    (r"((?:de|en|sur) combien \?|par N4)", lambda added: _construction(f"N0 V W {added}")),
    (r"N0 V à N2 : 'P'", lambda: _construction("N0 V à N2 'P'")),
    (r"'P',V N0 à N2", lambda: _construction("N0 V à N2 'P'", {"inversion": "+"})),
    (r"(.+) \((statique|neutre)\)", lambda text, kind: _construction(text, {"reading": kind})),
    (r"(.+), Sfx ([=#]) (\w+)",
     lambda text, sign, suffix: _construction(text, {"suffix": "not_" * (sign == "#") + suffix})),
    (r"(.+?)(?:, Loc # de)?", _construction),
]  # fmt: skip


def parse_headings(table: Table) -> list[Heading]:
    headings: list[Heading] = []
    previous = None
    for number, text in enumerate(table.headings):
        previous = previous if number != table.constant else None
        try:
            heading = _attached(text, _meaning(text), headings, previous)
        except (NotUnderstood, Clash):
            heading = Heading(text, NOT_UNDERSTOOD)
        if heading.kind == CONSTITUENT and heading.constituent != "0":
            previous = heading.constituent
        headings.append(replace(heading, is_constant=number < table.constant))
    return headings


def _meaning(text: str) -> Meaning:
    for pattern, rule in _RULES:
        if match := re.fullmatch(pattern, text):
            return rule(*match.groups())
    raise NotUnderstood


def _attached(text: str, meaning: Meaning, earlier: list[Heading], previous: str | None) -> Heading:
    """The reference construction is the base, or else the last one that has the constituent."""
    kind, wanted, said = meaning
    heading = Heading(text, kind, earlier[0].text if earlier else None)
    if isinstance(said, Formula):
        return replace(heading, _formula=said if earlier else _numbered(said))
    if not earlier or earlier[0]._formula is None:
        raise NotUnderstood
    if isinstance(said, Mapping):
        heading = replace(heading, _structure=said)
    else:
        heading = replace(heading, _path=tuple(map(str, said)))
    if wanted is None or wanted == VERB:
        return replace(heading, constituent=wanted)
    for reference in (earlier[0], *reversed(earlier[1:])):
        formula = reference._formula
        if formula and kind == CONSTITUENT:  # N2 =: Nhum is about a noun inside the infinitive
            nominal = tuple(part for part in formula.complements if not _is_infinitive(part))
            formula = formula._replace(complements=nominal)
        if formula and (found := next(_fitting(formula, wanted, previous), None)):
            return replace(heading, reference=reference.text, constituent=found)
    raise NotUnderstood


def _numbered(base: Formula) -> Formula:
    """An infinitive in a base construction has no index written: it has that of its place."""
    numbered = ({"index": str(n), **part} for n, part in enumerate(base.complements, 1))
    return base._replace(complements=tuple(numbered))


def _fitting(formula: Formula, wanted: str, previous: str | None) -> Iterator[str]:
    """The indexes of the constituents that a heading may mean, the likeliest first."""
    infinitives = [c for c in formula.complements if _is_infinitive(c)]
    if wanted == PREVIOUS and not infinitives:
        wanted = previous or "1"
    if wanted in (PREVIOUS, "infinitive"):
        chosen = infinitives
    elif wanted == "oblique":
        chosen = [c for c in formula.complements if c["prep"] != NO_PREPOSITION]
    elif wanted in ("source", "destination"):
        chosen = [c for c in formula.complements if c.get("role") == wanted]
    else:
        chosen = [c for c in (formula.subject, *formula.complements) if c.get("index") == wanted]
    return (index for constituent in chosen for index in atoms(constituent.get("index")))
