"""Entries and headings in words, for a reader."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from vaux.formats.writers.writer import one_line
from vaux.tables.entries import Entry, constructions, distinct_headings, headings_with, realizations
from vaux.tables.formulas import NO_PREPOSITION
from vaux.tables.headings import CONSTRUCTION, FEATURE, NOT_UNDERSTOOD, Heading
from vaux.tables.structures import Structure, atoms, without


def describe(entry: Entry) -> Iterator[str]:
    base, *others = constructions(entry)
    name = f"{entry.clitics} {entry.verb}".replace("' ", "'").strip()
    yield f"{name}  (table {entry.table}, entry {entry.identifier})  {entry.gloss}".rstrip()
    rows = [("example", entry.example), ("base", base.heading)]
    rows += (
        (f"  N{part['index']}", _constituent(part)) for part in (base.subject, *base.complements)
    )
    features = [
        heading.text if cell is True else f"{heading.text}: {' or '.join(filter(None, cell))}"
        for heading in distinct_headings(entry)
        if heading.kind == FEATURE and (cell := entry.properties[heading.text])
        if cell is True or any(cell)
    ]
    lists = {
        "also": [construction.heading for construction in others],
        "features": features,
        "not": headings_with(entry, False, CONSTRUCTION),
        "unknown": headings_with(entry, None),
        NOT_UNDERSTOOD: headings_with(entry, True, NOT_UNDERSTOOD),
    }
    rows += (("" if n else label, text) for label in lists for n, text in enumerate(lists[label]))
    yield from (f"  {label:16}{text}" for label, text in rows if text)


def describe_headings(
    headings: Mapping[str, list[Heading]], entries: Iterable[Entry], every: bool
) -> Iterator[str]:
    """Those that are not understood, or every one, and then the share of + cells understood."""
    pluses = Counter(
        (entry.table, column)
        for entry in entries
        for column, cell in enumerate(entry._cells)
        if cell is True
    )
    by_kind: Counter[str] = Counter()
    yield "table\theading\tkind\treference\tconstituent\t+ cells"
    for table, columns in headings.items():
        for column, heading in enumerate(columns):
            count = pluses[table, column]
            by_kind[heading.kind] += 0 if heading.is_constant else count
            if every or heading.kind == NOT_UNDERSTOOD:
                cells = table, heading.text, heading.kind, heading.reference, heading.constituent
                yield "\t".join([*(one_line(cell or "") for cell in cells), str(count)])
    share = 100 - 100 * by_kind[NOT_UNDERSTOOD] / (by_kind.total() or 1)
    yield f"{share:.1f}% of {by_kind.total():,} + cells are under a heading that is understood"


def _constituent(part: Structure) -> str:
    def realization(head: Structure) -> str:
        details = [f"{name} {value}" for name, value in without(head, "cat").items()]
        return str(head["cat"]) + f" ({', '.join(details)})" * bool(details)

    text = " or ".join(map(realization, realizations(part)))
    if part["prep"] != NO_PREPOSITION:
        text = f"{'/'.join(atoms(part['prep']))} + {text}"
    return text + "".join(f"; {role}" for role in atoms(part.get("role")))
