"""CSV: a row for each group."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from types import SimpleNamespace

from vaux.formats.writers.columns import USUAL_IN_ROW, GroupRows, Row, chosen_names, shared_count
from vaux.formats.writers.writer import Layout, Writer, once_each, one_line
from vaux.passages.found import Found
from vaux.record.json import encoded

_NUMBER = re.compile(r"-\d+(?:[.,]\d+)?")


class CsvWriter(Writer[list[Row]]):
    suffix = ".csv"
    encoding = "utf-8-sig"  # Excel takes CSV for UTF-8 only after a byte-order mark
    has_rows = has_columns = True

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        self._rows = GroupRows(layout, chosen_names(layout, USUAL_IN_ROW))

    def head(self) -> str:
        return "".join(csv_lines([map(cell, self._rows.names)]))

    def prepare(self, found: Found) -> list[Row]:
        rows, shared = self._rows.of(found), shared_count(self.layout)
        shared_cell = once_each(cell)
        return [[*map(cell, row[:-shared]), *map(shared_cell, row[-shared:])] for row in rows]

    def write(self, prepared: list[Row], before: int) -> Iterator[str]:
        self._rows.renumber(prepared, before)
        return csv_lines(map(self._rows.arranged, prepared))


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    echo = SimpleNamespace(write=str)  # writerow returns what write does
    return map(csv.writer(echo, lineterminator="\n").writerow, rows)


def cell(value: object) -> object:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text."""
    if isinstance(value, bool | list | dict):
        value = encoded(value)
    if isinstance(value, str):
        value = one_line(value)
        if value.startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(value):
            return f"'{value}"
    return value
