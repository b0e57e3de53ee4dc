"""A table with the text in one column. Its delimiter and its header are found."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from vaux.errors import VauxError
from vaux.formats.options import LETTER, InputFile, listing
from vaux.formats.readers import row_names
from vaux.formats.readers.cells import cells_of, table_rows
from vaux.formats.readers.no_text import FieldClues
from vaux.formats.readers.records import DEFAULT_FIELD, record_passages
from vaux.passages.passage import Passage

_HEADER_LINES = 30  # a title and empty rows may stand above the header
_DELIMITERS = ",;\t|"
_LIKE_DATA = re.compile(r"[\d.,:/ -]+|.+ .+[.!?]")  # a number, a date or a sentence


class _Layout(NamedTuple):
    delimiter: str
    skipped: int  # the lines before the data
    column: int
    headings: list[str]


def read(file: InputFile, usual: str = ",") -> Iterator[Passage]:
    lines = file.lines()
    head = list(itertools.islice(lines, _HEADER_LINES))
    if not "".join(head).strip():
        return
    r_delimiter = row_names.quoted_delimiter(head, file.options.field or DEFAULT_FIELD)
    if r_delimiter:
        head = [f'""{r_delimiter}{head[0]}', *map(row_names.unescaped, head[1:])]
        lines = map(row_names.unescaped, lines)
    delimiters = r_delimiter or usual + _DELIMITERS.replace(usual, "")
    delimiter, skipped, column, headings = _layout(file, head, delimiters)
    if skipped and row_names.has_bare_names(head[skipped:], delimiter, len(headings), column):
        column, headings = column + 1, ["", *headings]
    clues: FieldClues | None = FieldClues(file, "column", headings[column])
    kept, width = {name: _column(name, headings) for name in file.options.keep}, len(headings)
    rest = enumerate(itertools.chain(head[skipped:], lines), skipped + 1)
    for number, row in table_rows(file, rest, delimiter, width):
        if not "".join(row).strip():
            continue
        if width == 1:  # with one column, a comma is part of the text
            row = [delimiter.join(row)]
        elif "".join(row[width:]).strip():
            raise VauxError(
                f"{file.name}:{number}: {len(row)} cells under {width} headings;"
                f" put quotes around a text that contains {delimiter!r}"
            )
        elif column >= len(row):
            file.warn(f"this row ends before the column {headings[column]!r}; skipped", number)
        row += [""] * (width - len(row))
        if clues:
            clues.see(zip(headings, row, strict=False))
            clues = None if LETTER.search(row[column]) else clues
        fields = {name: row[index] for name, index in kept.items() if index is not None}
        yield from record_passages(file, number, row[column], fields)


def _folded(cell: str) -> str:
    return " ".join(cell.split()).casefold()


def _column(name: str, headings: list[str]) -> int | None:
    """By its heading, or else by its number."""
    if _folded(name) in headings:
        return headings.index(_folded(name))
    return int(name[:9]) - 1 if name.isdecimal() and 0 < int(name[:9]) <= len(headings) else None


def _layout(file: InputFile, head: list[str], delimiters: str) -> _Layout:
    """The field is a heading, or the number of a column in a file that has no header."""
    field = file.options.field or DEFAULT_FIELD
    tables = {d: [list(map(_folded, cells_of(line, d))) for line in head] for d in delimiters}
    # The true delimiter is the one that every row has.
    common = max(delimiters, key=lambda d: sum(len(row) > 1 for row in tables[d]))
    widest = max((cells_of(line, common) for line in head), key=len)
    numbers = [str(number) for number in range(1, len(widest) + 1)]
    if field.isdecimal() and (column := _column(field, numbers)) is not None:
        return _Layout(common, 0, column, numbers)
    heading, remark = _folded(field), ""
    for number in range(len(head)):
        for delimiter in sorted(delimiters, key=lambda d: -len(tables[d][number])):
            row = tables[delimiter][number]
            if heading not in row:
                continue
            if _is_data(tables[delimiter], number, row.index(heading), bool(file.options.field)):
                remark = remark or f" (in line {number + 1}, {field!r} seems to be a value)"
                break
            if row.count(heading) > 1:
                raise VauxError(
                    f"{file.name}:{number + 1}: two columns are called {field!r}; rename one"
                )
            return _Layout(delimiter, number + 1, row.index(heading), row)
    raise VauxError(
        f"{file.name}: no column {field!r} among {listing(widest)}{remark};"
        " give its heading or number with --field"
    )


def _is_data(table: list[list[str]], number: int, column: int, is_asked_for: bool) -> bool:
    """Whether a row that has the wanted word is one like the others, rather than their header."""
    row, above = table[number], table[number - 1] if number else []
    if len(row) == 1 or (is_asked_for and not number):
        return False
    below = [later[column] for later in table[number + 1 :] if len(later) == len(row)]
    if any(" " in cell for cell in below):
        return False
    is_under_a_row = len(above) == len(row) and sum(map(bool, above)) >= max(2, len(row) - 1)
    return is_under_a_row or any(map(_LIKE_DATA.fullmatch, row)) or row[column] in below
