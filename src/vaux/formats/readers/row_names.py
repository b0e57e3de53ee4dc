"""Tables from R's `write.table`, whose rows start with a name that has no heading."""

from __future__ import annotations

import re
from collections.abc import Iterator

from vaux.formats.readers.cells import cells_of

_QUOTED_HEADER = re.compile(r'"[^"]*"(?:[ ,;\t|]"[^"]*")*\n')
_QUOTED_NAME = re.compile(r'"[^"]*"([ ,;\t|])')
_REFERENCE = re.compile(r"&#?\w{2,8};")  # its semicolon is part of the text
_QUOTED_CELL = re.compile(r'"[^"]*"')


def quoted_delimiter(head: list[str], field: str) -> str | None:
    """The delimiter of a table with R's defaults: quotes, and one heading too few."""
    name = _QUOTED_NAME.match(head[1]) if len(head) > 1 else None
    if not name or not _QUOTED_HEADER.fullmatch(head[0]):
        return None
    headings = cells_of(head[0].casefold(), name[1])
    lines = list(_whole_rows([unescaped(line) for line in head[1:]]))
    if all(line.rstrip("\n").endswith(name[1]) for line in lines):  # a delimiter ends each row
        return None
    rows = [cells_of(line, name[1]) for line in lines]
    if not _have_names(rows, len(headings)):
        return None
    if field.casefold() in headings:
        unshifted, shifted = _word_counts(rows, headings.index(field.casefold()))
        if shifted <= len(rows) < unshifted / 2:  # it is the last heading that is missing
            return None
    return name[1]


def unescaped(line: str) -> str:
    """R writes a backslash before a quote, where others double it."""
    return line.replace('\\"', '""')


def has_bare_names(lines: list[str], delimiter: str, width: int, column: int) -> bool:
    """Whether these rows are such, rather than rows whose text has a delimiter and no quotes."""
    lines = [line for line in lines if line.strip()]
    if delimiter != "\t" or any(delimiter not in line or '\t"' in line for line in lines):
        lines = list(_whole_rows(lines))
    if delimiter != "\t" and any(f"{delimiter} " in _QUOTED_CELL.sub("", row) for row in lines):
        return False
    if delimiter == ";" and any(_REFERENCE.search(_QUOTED_CELL.sub("", row)) for row in lines):
        return False
    rows = [cells_of(line, delimiter) for line in lines]
    if not _have_names(rows, width) or not any(row[-1].strip() for row in rows):
        return False
    if width == 1 and any(" " in row[0] for row in rows):
        return False
    unshifted, shifted = _word_counts(rows, column)
    return shifted > unshifted or (shifted == unshifted and delimiter == "\t")


def _word_counts(rows: list[list[str]], column: int) -> list[int]:
    """Of a column, and of the next."""
    return [sum(len(row[index].split()) for row in rows) for index in (column, column + 1)]


def _have_names(rows: list[list[str]], width: int) -> bool:
    names = {row[0] for row in rows if len(row) == width + 1}
    return len(names) == len(rows) > 0


def _whole_rows(lines: list[str]) -> Iterator[str]:
    """A quoted cell may have several lines."""
    row = ""
    for line in lines:
        row += line
        if row.count('"') % 2 == 0:
            if row.strip():
                yield row
            row = ""
