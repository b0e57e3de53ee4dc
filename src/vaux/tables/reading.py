"""The LADL's tables of verbs, completed from the table of classes."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from vaux.errors import VauxError
from vaux.lexicon.lexicon import Lexicon
from vaux.tables.sheets import SPREADSHEETS, TEXTS, Sheet, read_sheets

IDENTIFIER, VERB, CLITICS, EXAMPLE, GLOSS = "<ID>", "<ENT>V", "<ENT>Ppv", "<OPT>", "<ENGLISH>"
EMPTY_WORD = "<E>"
_SIGNS = {"+": True, "-": False, "~": None, "?": None, "": None}
_DASHES = str.maketrans("−–—", "---")  # what a spreadsheet makes of a minus
_LEXICAL = re.compile(r".*\(forme V-\w+\)|Prép\d|autre Loc\d|thèmeN\d|V-adj")
_BASE = "++"
_TITLE_ROWS = 10  # the headings may stand under a title, or under the cartouches

# True, False, None for unknown, or the words of a cell: "" is the empty word.
Cell = bool | tuple[str, ...] | None


class Line(NamedTuple):
    """One entry of a table, with a cell for each of its headings."""

    identifier: str
    verb: str
    clitics: str
    example: str
    gloss: str
    cells: tuple[Cell, ...]


class Table(NamedTuple):
    """The first heading is the base construction; those from the table of classes follow it."""

    name: str
    headings: list[str]
    constant: int  # how many headings come from the table of classes
    lines: list[Line]


def read_tables(paths: list[Path], lexicon: Lexicon, encoding: str | None) -> list[Table]:
    tables: list[Sheet] = []
    classes: dict[str, dict[str, str]] = {}
    for path, is_named in _files(paths):
        for sheet in read_sheets(path, lexicon, encoding):
            if of_classes := _classes(sheet):
                classes |= of_classes
            elif is_named or sheet.name.startswith("V_") or _has_verbs(sheet):
                tables.append(sheet)
    if not tables:
        raise VauxError(f"{paths[0]}: no table with a column {VERB} is here")
    for beside in _beside(paths) if not classes else ():
        for sheet in read_sheets(beside, lexicon, encoding):
            classes |= _classes(sheet)
    found: dict[str, Table] = {}
    for sheet in tables:
        table = _table(sheet, classes)
        if found.setdefault(table.name, table) is not table:
            raise VauxError(f"{sheet.place}: the table {table.name} is given twice")
    return sorted(found.values(), key=lambda table: _natural_order(table.name))


def table_files(paths: list[Path]) -> list[Path]:
    """Every file that `read_tables` may read."""
    return [path for path, _ in _files(paths)] + _beside(paths)


def _files(paths: list[Path]) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether it was named itself. A folder may hold other sheets too."""
    for path in dict.fromkeys(paths):
        if not path.is_dir():
            yield path, True
            continue
        for file in sorted(path.rglob("*")):
            if file.suffix.lower() in TEXTS + SPREADSHEETS and file.name[0] not in ".~":
                yield file, False


def _beside(paths: list[Path]) -> list[Path]:
    """Where the LADL's distribution has the table of classes."""
    folder = (paths[0] if paths[0].is_dir() else paths[0].parent).resolve()
    return sorted([*folder.glob("tdt*.*"), *folder.parent.glob("classes/tdt*.*")])[:1]


def _has_verbs(sheet: Sheet) -> bool:
    return any(VERB in cells for _, cells in sheet.rows[:_TITLE_ROWS])


def _classes(sheet: Sheet) -> dict[str, dict[str, str]]:
    """For each table, the properties that are constant over it. Empty for any other sheet."""
    for at, (_, names) in enumerate(sheet.rows[:2]):
        if "table" in names and any(name.startswith("V_") for name in names):
            first = names.index("table")
            rows = [cells for _, cells in sheet.rows[at + 1 :]]
            return {
                name.removeprefix("V_"): {
                    cells[first]: cells[column].translate(_DASHES)
                    for cells in rows
                    if column < len(cells) and cells[column].translate(_DASHES) in (_BASE, "+", "-")
                }
                for column, name in enumerate(names)
                if column > first
            }
    return {}


def _table(sheet: Sheet, classes: dict[str, dict[str, str]]) -> Table:
    if not _has_verbs(sheet):
        raise sheet.fault(sheet.rows[0][0] if sheet.rows else 1, 1, f"no heading is {VERB}")
    (top, headings), *rows = itertools.dropwhile(lambda row: VERB not in row[1], sheet.rows)
    name = sheet.name.removeprefix("V_")
    while not headings[-1]:
        headings = headings[:-1]
    if "" in headings:
        raise sheet.fault(top, headings.index("") + 1, "this column has no heading")
    if not classes:
        raise VauxError(f"{sheet.place}: the table of classes (tdt-verbes) is needed too")
    defining = classes.get(name, {})
    bases = [h for h, sign in defining.items() if sign == _BASE and h.startswith("N0 V")]
    if not bases:
        raise VauxError(f"{sheet.place}: the table of classes has no base construction for {name}")
    constant = [bases[0], *(h for h, s in defining.items() if s != "-" and h != bases[0])]
    columns = [n for n, heading in enumerate(headings) if not heading.startswith("<")]
    constant = [h for h in constant if h == bases[0] or h not in headings]
    # Of the many properties that a class lacks, only these matter to its constructions.
    lacking = [h for h, s in defining.items() if s == "-" and h[0] == "[" and h not in headings]
    fixed: tuple[Cell, ...] = (True,) * len(constant) + (False,) * len(lacking)
    worded = {
        n for n in columns if _is_lexical(headings[n], [cells[n : n + 1] for _, cells in rows])
    }
    lines, seen = [], set[str]()
    for number, cells in rows:
        if len(cells) < len(headings) or any(cells[len(headings) :]):
            message = f"expected {len(headings)} cells, found {len(cells)}"
            raise sheet.fault(number, min(len(cells), len(headings)) + 1, message)
        named = dict(zip(headings, cells, strict=False))
        if named[VERB].translate(_DASHES) in (*_SIGNS, EMPTY_WORD):
            raise sheet.fault(number, headings.index(VERB) + 1, "expected a verb")
        identifier = named.get(IDENTIFIER) or str(number - top)
        if identifier in seen:
            column = headings.index(IDENTIFIER) + 1
            raise sheet.fault(number, column, f"the identifier {identifier} is used twice")
        seen.add(identifier)
        clitics, example, gloss = (_words(named.get(h, "")) for h in (CLITICS, EXAMPLE, GLOSS))
        values = tuple(
            _cell(sheet, number, n + 1, headings[n], cells[n], n in worded) for n in columns
        )
        lines.append(Line(identifier, named[VERB], clitics, example, gloss, fixed + values))
    return Table(name, [*constant, *lacking, *(headings[n] for n in columns)], len(fixed), lines)


def _is_lexical(heading: str, column: list[list[str]]) -> bool:
    """A column with no + or - at all, such as a user's remarks, holds words too."""
    signs = (cell.translate(_DASHES) in ("+", "-") for cells in column for cell in cells)
    return bool(_LEXICAL.fullmatch(heading)) or not any(signs)


def _words(text: str) -> str:
    return "" if text in (EMPTY_WORD, *_SIGNS) else text


def _cell(sheet: Sheet, row: int, column: int, heading: str, text: str, takes_words: bool) -> Cell:
    if (sign := text.translate(_DASHES)) in _SIGNS:
        return _SIGNS[sign]
    if not takes_words:
        raise sheet.fault(row, column, f"expected +, -, ~ or ? under {heading!r}, found {text!r}")
    return tuple(_words(word.strip()) for word in text.split("+"))


def _natural_order(name: str) -> tuple[int, str]:
    digits = re.match(r"\d{0,9}", name)
    return int(digits[0] or 0) if digits else 0, name
