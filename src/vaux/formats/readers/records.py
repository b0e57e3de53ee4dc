"""The text field of each record of a JSON Lines, CSV or TSV file, with its line number."""

from __future__ import annotations

import csv
import itertools
import json
from collections.abc import Iterator

from vaux.errors import VauxError
from vaux.formats.files import LONGEST_LINE, TextFile

DEFAULT_FIELD = "text"
_HEADER_LINES = 30  # a title and empty rows may stand above the header
_DELIMITERS = ",;\t|"


def json_texts(file: TextFile, field: str | None) -> Iterator[tuple[int, str]]:
    field = field or DEFAULT_FIELD
    for number, line in enumerate(file.lines(), 1):
        if not line.strip():
            continue
        place = f"{file.name}:{number}"
        try:
            record = json.loads(line)
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", "nested too deeply")
            raise VauxError(f"{place}: expected one JSON object on each line ({cause})") from None
        if not isinstance(record, dict):
            raise VauxError(f"{place}: expected a JSON object, found {line.strip()[:30]}")
        if field not in record:
            names = ", ".join(itertools.islice(map(repr, record), 12))
            raise VauxError(f"{place}: no field {field!r} among {names}; name it with --field")
        if not isinstance(record[field], str | None):
            raise VauxError(f"{place}: the field {field!r} is not a string")
        yield number, record[field] or ""


def table_texts(file: TextFile, field: str | None, delimiter: str) -> Iterator[tuple[int, str]]:
    """`field` is a heading, or the number of a column in a file that has no header."""
    csv.field_size_limit(max(csv.field_size_limit(), LONGEST_LINE))
    lines = file.lines()
    head = list(itertools.islice(lines, _HEADER_LINES))
    if not "".join(head).strip():
        return
    delimiter, skipped, column, width = _layout(head, field or DEFAULT_FIELD, delimiter, file.name)
    rows = _rows(itertools.chain(head[skipped:], lines), delimiter, skipped + 1, file.name)
    for number, row in rows:
        if not "".join(row).strip():
            continue
        if width == 1:  # with one column, a comma is part of the text
            yield number, delimiter.join(row)
        elif "".join(row[width:]).strip():
            raise VauxError(
                f"{file.name}:{number}: {len(row)} cells under {width} headings;"
                f" put quotes around a text that contains {delimiter!r}"
            )
        else:
            yield number, row[column] if column < len(row) else ""


def _rows(
    lines: Iterator[str], delimiter: str, first: int, name: str
) -> Iterator[tuple[int, list[str]]]:
    for number, line in (numbered := enumerate(lines, first)):
        cells = line.rstrip("\n").split(delimiter)
        if '"' not in line or (delimiter == "\t" and _has_bare_quotes(cells)):
            yield number, cells
            continue
        continued = itertools.chain([line], (later for _, later in numbered))
        try:
            yield (
                number,
                next(
                    csv.reader(continued, delimiter=delimiter, strict=True, skipinitialspace=True)
                ),
            )
        except csv.Error as error:
            raise VauxError(
                f"{name}:{number}: a quoted cell is not closed properly ({error})"
            ) from None


def _has_bare_quotes(cells: list[str]) -> bool:
    """Many TSV files quote nothing, so a cell may begin with a quotation: "Wait," she said."""
    inner = (cell[1:].replace('""', "") for cell in cells if cell.startswith('"'))
    return any('"' in text[:-1] for text in inner)


def _layout(head: list[str], field: str, usual: str, name: str) -> tuple[str, int, int, int]:
    """The delimiter, the lines before the data, the text's column and the number of columns."""
    delimiters = sorted(_DELIMITERS, key=lambda delimiter: delimiter != usual)
    tables = {d: [_cells(line, d) for line in head] for d in delimiters}
    # The true delimiter is the one that every row has.
    common = max(delimiters, key=lambda d: sum(len(row) > 1 for row in tables[d]))
    widest = max(tables[common], key=len)
    if field.isdecimal() and 0 < int(field[:9]) <= len(widest):
        return common, 0, int(field) - 1, len(widest)
    for number in range(len(head)):
        for delimiter in sorted(delimiters, key=lambda d: -len(tables[d][number])):
            headings = [" ".join(cell.split()).casefold() for cell in tables[delimiter][number]]
            if headings.count(field.casefold()) > 1:
                raise VauxError(
                    f"{name}:{number + 1}: two columns are called {field!r}; rename one"
                )
            if field.casefold() in headings:
                return delimiter, number + 1, headings.index(field.casefold()), len(headings)
    found = ", ".join(repr(cell[:30]) for cell in widest[:12])
    raise VauxError(
        f"{name}: no column {field!r} among {found}; give its heading or number with --field"
    )


def _cells(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line.rstrip("\n")], delimiter=delimiter, skipinitialspace=True), [])
