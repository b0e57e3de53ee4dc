"""Parquet: the rows of CSV, with their types and with their text unchanged."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from vaux.errors import needs_extra
from vaux.formats.writers.columns import (
    USUAL_IN_ROW,
    GroupRows,
    Row,
    chosen_names,
    column_type,
    shared_count,
)
from vaux.formats.writers.spool import Spool
from vaux.formats.writers.writer import FORMAT_VERSION, Layout, Writer
from vaux.passages.found import Found
from vaux.record.json import encoded

_ROW_GROUP = 20_000
_ROW_GROUP_BYTES = 8_000_000  # of text
_LARGEST = 2**63
_LARGEST_IN_FLOAT = 2**53


class ParquetWriter(Writer[list[Row]]):
    suffix = ".parquet"
    is_binary = has_rows = has_columns = True

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        self._rows = GroupRows(layout, chosen_names(layout, USUAL_IN_ROW))
        arrow()

    @cached_property
    def _spool(self) -> Spool:
        return Spool(shared_count(self.layout))

    def prepare(self, found: Found) -> list[Row]:
        return self._rows.of(found)

    def write(self, prepared: list[Row], before: int) -> Iterator[str]:
        self._rows.renumber(prepared, before)
        self._spool.add(("", 0, row) for row in prepared)
        return iter(())

    def settle(self, keep: bool) -> None:
        self._spool.settle(keep)

    def tail(self) -> Iterator[bytes]:
        types = {name: column_type(name, self.layout) for name in self._rows.names}
        return parquet_bytes(types, lambda: map(self._rows.arranged, self._spool.rows()))

    def close(self) -> None:
        self._spool.close()


def arrow() -> Any:
    with needs_extra("pandas", "Parquet"):
        import pyarrow
        import pyarrow.parquet
    return pyarrow


def parquet_bytes(
    columns: dict[str, type | None], rows: Callable[[], Iterable[Row]]
) -> Iterator[bytes]:
    """The rows are read twice if a column has no type, which is then found from its values."""
    pyarrow, types = arrow(), _types(list(columns.values()), rows)
    known = {str: "string", int: "int64", float: "double", bool: "bool"}
    fields = [(name, known[kind]) for name, kind in zip(columns, types, strict=True)]
    schema = pyarrow.schema(fields, {"vaux.version": str(FORMAT_VERSION)})
    sink = _Sink()
    with pyarrow.parquet.ParquetWriter(sink, schema) as writer:
        for batch in _row_groups(rows(), types):
            arrays = map(_array, schema.types, zip(*batch, strict=True))
            writer.write_table(pyarrow.Table.from_arrays(list(arrays), schema=schema))
            yield sink.take()
    yield sink.take()


def _row_groups(rows: Iterable[Row], types: Sequence[type]) -> Iterator[list[Row]]:
    """With their texts as bytes. Each row has a copy of its sentence, so long ones go in few."""
    texts = [index for index, kind in enumerate(types) if kind is str]
    batch, size = list[Row](), 0
    for row in rows:
        for index in texts:
            row[index] = text = _utf8(row[index])
            size += len(text or b"")
        batch.append(row)
        if len(batch) == _ROW_GROUP or size >= _ROW_GROUP_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _array(arrow_type: Any, values: Sequence[Any]) -> Any:
    """From buffers, since `pyarrow.array` imports pandas, which takes 50 MB."""
    import numpy

    pyarrow = arrow()
    buffers: list[Any] = [numpy.packbits([v is not None for v in values], bitorder="little")]
    if arrow_type == pyarrow.string():
        texts = [value or b"" for value in values]
        buffers += numpy.cumsum([0, *map(len, texts)], dtype="int32"), b"".join(texts)
    elif arrow_type == pyarrow.bool_():
        buffers.append(numpy.packbits(list(map(bool, values)), bitorder="little"))
    else:
        buffers.append(numpy.array([0 if v is None else v for v in values], str(arrow_type)))
    return pyarrow.Array.from_buffers(
        arrow_type, len(values), list(map(pyarrow.py_buffer, buffers))
    )


def _types(types: list[type | None], rows: Callable[[], Iterable[Row]]) -> list[type]:
    seen: dict[int, set[type]] = {index: set() for index, kind in enumerate(types) if not kind}
    inexact = set()  # the columns with a whole number that a float would round
    for row in rows() if seen else ():
        for index, kinds in seen.items():
            value = row[index]
            size = abs(value) if isinstance(value, int) else 0
            kinds.add(str if size >= _LARGEST else type(value))
            if size > _LARGEST_IN_FLOAT:
                inexact.add(index)
    for index, kinds in seen.items():
        kinds -= {type(None)}
        is_float = kinds == {int, float} and index not in inexact
        types[index] = float if is_float else kinds.pop() if len(kinds) == 1 else str
    return [kind if kind in (int, float, bool) else str for kind in types]


def _utf8(value: Any) -> bytes | None:
    if value is None:
        return None
    text = value if isinstance(value, str) else encoded(value)
    return text.encode(errors="replace")  # half a surrogate pair is not UTF-8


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
