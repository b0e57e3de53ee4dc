"""CSV: a row for each group."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable

from vaux.formats.writers.columns import Row, group_names, group_rows, renumber
from vaux.formats.writers.jsonl import encoded
from vaux.formats.writers.writer import Writer, one_line
from vaux.passages.found import Found

_NUMBER = re.compile(r"-\d+(?:[.,]\d+)?")


class CsvWriter(Writer[list[Row]]):
    suffix = ".csv"
    encoding = "utf-8-sig"  # Excel takes CSV for UTF-8 only after a byte-order mark
    has_rows = True

    def head(self) -> str:
        return csv_lines([map(cell, group_names(self.layout))])

    def prepare(self, found: Found) -> list[Row]:
        return [list(map(cell, row)) for row in group_rows(found, self.layout)]

    def write(self, prepared: list[Row], before: int) -> str:
        renumber(prepared, before)
        return csv_lines(prepared)


def csv_lines(rows: Iterable[Iterable[object]]) -> str:
    written = io.StringIO()
    csv.writer(written, lineterminator="\n").writerows(rows)
    return written.getvalue()


def cell(value: object) -> object:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text."""
    if isinstance(value, bool | list | dict):
        value = encoded(value)
    if isinstance(value, str):
        value = one_line(value)
        if value.startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(value):
            return f"'{value}"
    return value
