"""A TAG lexicon, with a negative feature for each construction that fails (section 4.3)."""

from __future__ import annotations

import itertools
import re
import string
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator

from vaux.tables.entries import Construction, Entry, constructions, distinct_headings, realizations
from vaux.tables.formulas import NO_PREPOSITION, Formula
from vaux.tables.headings import CONSTRUCTION, Heading
from vaux.tables.intermediate import FORMAT_VERSION
from vaux.tables.structures import Structure, atoms

Categories = tuple[tuple[str, ...], ...]  # for each constituent of the base construction


def write_tag(entries: Iterable[Entry]) -> Iterator[str]:
    yield f"% vaux TAG lexicon, format {FORMAT_VERSION}\n"
    for _, of_table in itertools.groupby(entries, lambda entry: entry.table):
        yield from _family([(entry, constructions(entry)[0]) for entry in of_table])


def _family(members: list[tuple[Entry, Construction]]) -> Iterator[str]:
    """A table is a family. A flat entry cannot say which features go with which realization, so
    verbs with different realizations are in different sub-families (section 4.3.2)."""
    first = members[0][0]
    base, *others = (h for h in distinct_headings(first) if h.kind == CONSTRUCTION)
    assert base._formula
    kinds = sorted(
        {_categories(construction) for _, construction in members},
        key=lambda k: (-sum(map(len, k)), k),
    )
    has_clause = all("cp" in kind[0] for kind in kinds)
    names = [f"{'S' if has_clause else 'N'}0", *(f"N{n}" for n in range(1, len(kinds[0])))]
    marks = (
        "" if part["prep"] == NO_PREPOSITION else f"p{n}"
        for n, part in enumerate(base._formula.complements, 1)
    )
    shape = "".join(mark + name for mark, name in zip(marks, names[1:], strict=True))
    family = f"f-{names[0]}V{shape}_{first.table}"
    features = _features(base._formula, others)
    lines = ["", f"family {family} = {base.text};"]
    lines += (f"    {_signed(features[h.text], '+')} = {h.text};" for h in others)
    parts = {kind: f"{family}-{letter}" for kind, letter in zip(kinds, _letters(), strict=False)}
    for kind, name in parts.items() if len(kinds) > 1 else ():
        cats = "; ".join(
            f"{n}:cat= {','.join(options)}" for n, options in zip(names, kind, strict=True)
        )
        lines.append(f"subfamily {name} = {cats};")
    yield "\n".join(lines) + "\n"
    for entry, construction in members:
        name = parts[_categories(construction)] if len(kinds) > 1 else family
        lines = [f'\n"{entry.table}_{entry.identifier}" = {name};']
        lines.append(", ".join(_anchors(entry, construction)) + ";")
        for cell, sign in ((False, "-"), (None, "?")):
            if denied := [
                _signed(features[h], sign) for h in features if entry.properties[h] is cell
            ]:
                lines.append(",\n    ".join(denied) + ";")
        lines += (
            f"V:aux= {','.join(atoms(construction.verb['aux']))};"
            for _ in construction.verb.keys() & {"aux"}
        )
        for name, part in zip(
            names, (construction.subject, *construction.complements), strict=True
        ):
            lines += _equations(name, part)
        yield "\n    ".join(lines) + ";\n"


def _categories(construction: Construction) -> Categories:
    order = ("np", "cp", "vp", "ap", "adv", "pro")
    cats = (
        {head["cat"] for head in realizations(part)}
        for part in (construction.subject, *construction.complements)
    )
    return tuple(tuple(cat for cat in order if cat in found) for found in cats)


def _letters() -> Iterator[str]:
    for length in itertools.count(1):
        yield from map("".join, itertools.product(string.ascii_lowercase, repeat=length))


def _anchors(entry: Entry, construction: Construction) -> Iterator[str]:
    yield f"[xxx] = /{entry.verb}/"
    if entry.clitics:
        yield f"[clitics] = /{entry.clitics}/"
    for number, part in enumerate(construction.complements, 1):
        if part["prep"] != NO_PREPOSITION:
            yield f"[yyy{number}] = /{'|'.join(atoms(part['prep']))}/"


def _equations(name: str, part: Structure) -> Iterator[str]:
    if "role" in part:
        yield f"{name}:role= {','.join(atoms(part['role']))};"
    for feature, shown in (("cat", "cat"), ("sort", "sort"), ("mood", "mood"), ("comp", "compl")):
        if values := dict.fromkeys(v for h in realizations(part) for v in atoms(h.get(feature))):
            yield f"{name}:{shown}= {','.join(values)};"


def _features(base: Formula, headings: list[Heading]) -> dict[str, list[str]]:
    """The paper's table 3 names a passive, an ergative and an omission by what each does."""
    found = {heading.text: _effects(base, heading._formula) for heading in headings}
    counts = Counter(map(tuple, found.values()))
    slugs: Counter[str] = Counter()
    for text, names in found.items():
        if not names or counts[tuple(names)] > 1:
            ascii_text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
            slug = "_".join(re.findall(r"\w+", ascii_text.replace("-hum", "nonhum")))
            slugs[slug] += 1
            found[text] = [slug + f"_{slugs[slug]}" * (slugs[slug] > 1)]
    return found


def _effects(base: Formula, formula: Formula | None) -> list[str]:
    if formula is None or formula.verb.keys() - {"voice"}:
        return []
    known = {part["index"]: part for part in (base.subject, *base.complements)}
    is_passive = formula.verb["voice"] == "passive"
    agents = [part for part in formula.complements if is_passive and part.get("index") == "0"]
    others = [part for part in formula.complements if part not in agents]
    subject = formula.subject.get("index")
    if (
        subject not in ("0", "1")
        or "head" in formula.subject
        or any(part != known.get(str(part.get("index"))) for part in others)
    ):
        return []
    effects = ["passive"] if is_passive else ["ergative"] * (subject == "1")
    effects += [f"agent_{part['prep']}" for part in agents if part["prep"] != "par"]
    kept = {subject, *(part["index"] for part in formula.complements)}
    dropped = [i for i in known if i not in kept and (i == "0" or not formula.keeps_rest)]
    return effects + [f"no_N{index}" for index in dropped if index != "0" or is_passive]


def _signed(names: list[str], sign: str) -> str:
    return "[" + ", ".join(f"T_{name}={sign}" for name in names) + "]"
