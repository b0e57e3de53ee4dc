"""Parquet: the rows of CSV, with their types and with their text unchanged."""

from __future__ import annotations

import io
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from vaux.errors import needs_extra
from vaux.formats.writers.columns import Row, column_type, group_names, group_rows, renumber
from vaux.formats.writers.jsonl import encoded
from vaux.formats.writers.spool import Spool
from vaux.formats.writers.writer import FORMAT_VERSION, Layout, Writer
from vaux.passages.found import Found

_ROW_GROUP = 20_000
_LARGEST = 2**63


class ParquetWriter(Writer[list[Row]]):
    suffix = ".parquet"
    is_binary = has_rows = True

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        arrow()

    @cached_property
    def _spool(self) -> Spool:
        return Spool()

    def prepare(self, found: Found) -> list[Row]:
        return group_rows(found, self.layout)

    def write(self, prepared: list[Row], before: int) -> str:
        renumber(prepared, before)
        self._spool.add(("", 0, row) for row in prepared)
        return ""

    def settle(self, keep: bool) -> None:
        self._spool.settle(keep)

    def tail(self) -> Iterator[bytes]:
        return parquet_bytes(group_names(self.layout), self._spool.rows)

    def close(self) -> None:
        self._spool.close()


def arrow() -> Any:
    with needs_extra("pandas", "Parquet"):
        import pyarrow
        import pyarrow.parquet
    return pyarrow


def parquet_bytes(names: Sequence[str], rows: Callable[[], Iterable[Row]]) -> Iterator[bytes]:
    """The rows are read twice if a column's type must be found from its values."""
    pyarrow, types = arrow(), _types(names, rows)
    known = {str: "string", int: "int64", float: "double", bool: "bool"}
    fields = [(name, known[kind]) for name, kind in zip(names, types, strict=True)]
    schema = pyarrow.schema(fields, {"vaux.version": str(FORMAT_VERSION)})
    sink, remaining = _Sink(), iter(rows())
    with pyarrow.parquet.ParquetWriter(sink, schema) as writer:
        while batch := list(itertools.islice(remaining, _ROW_GROUP)):
            columns = [
                list(map(_text if kind is str else _unchanged, column))
                for kind, column in zip(types, zip(*batch, strict=True), strict=True)
            ]
            writer.write_table(pyarrow.table(columns, schema=schema))
            yield sink.take()
    yield sink.take()


def _types(names: Sequence[str], rows: Callable[[], Iterable[Row]]) -> list[type]:
    types = list(map(column_type, names))
    seen: dict[int, set[type]] = {index: set() for index, kind in enumerate(types) if not kind}
    for row in rows() if seen else ():
        for index, own in seen.items():
            value = row[index]
            own.add(str if isinstance(value, int) and abs(value) >= _LARGEST else type(value))
    for index, own in seen.items():
        own -= {type(None)}
        types[index] = float if own == {int, float} else own.pop() if len(own) == 1 else str
    return [kind if kind in (int, float, bool) else str for kind in types]


def _text(value: Any) -> str | None:
    if value is None or (isinstance(value, str) and value.isascii()):
        return value
    text = value if isinstance(value, str) else encoded(value)
    return text.encode(errors="replace").decode()  # half a surrogate pair is not UTF-8


def _unchanged(value: Any) -> Any:
    return value


class _Sink(io.RawIOBase):
    """Gives up its bytes as they are written, and still knows its position."""

    def __init__(self) -> None:
        self._parts: list[bytes] = []
        self._position = 0

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._parts.append(bytes(data))
        self._position += len(data)
        return len(data)

    def tell(self) -> int:
        return self._position

    def take(self) -> bytes:
        parts, self._parts = self._parts, []
        return b"".join(parts)
