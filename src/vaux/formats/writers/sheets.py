"""A table that is known only at the end, such as counts or a concordance, in any format of rows."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from vaux.formats.writers.columns import Row, column_type
from vaux.formats.writers.csv import CsvWriter, cell, csv_lines
from vaux.formats.writers.jsonl import with_escaped_controls
from vaux.formats.writers.parquet import arrow, parquet_bytes
from vaux.formats.writers.writer import Layout, Writer
from vaux.record.json import encoded

SHEET_FORMATS = ("table", "csv", "jsonl", "json", "parquet")

P = TypeVar("P")


class SheetWriter(Writer[P]):
    has_rows = True

    def __init__(self, layout: Layout, format: str) -> None:
        super().__init__(layout)
        self._format = format
        self.encoding = CsvWriter.encoding if format == "csv" else self.encoding
        self.is_binary = format == "parquet" and bool(arrow())

    def sheet(
        self, names: Sequence[str], rows: Callable[[], Iterable[Row]]
    ) -> Iterator[str | bytes]:
        objects = (encoded(dict(zip(names, row, strict=True))) for row in rows())
        if self._format == "table":
            yield from self.for_reading(names, rows())
        elif self._format == "parquet":
            yield from parquet_bytes({name: self.type_of(name) for name in names}, rows)
        elif self._format == "csv":
            yield from csv_lines(map(cell, row) for row in itertools.chain([names], rows()))
        elif self._format == "jsonl":
            yield from (line + "\n" for line in objects)
        else:
            yield "["
            yield from (",\n"[not number :] + line for number, line in enumerate(objects))
            yield "\n]\n"

    def type_of(self, name: str) -> type | None:
        return column_type(name, self.layout)

    def for_screen(self, output: str | bytes) -> str | bytes:
        is_json = self._format in ("json", "jsonl")
        return with_escaped_controls(output) if is_json else super().for_screen(output)

    def for_reading(self, names: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
        raise NotImplementedError
