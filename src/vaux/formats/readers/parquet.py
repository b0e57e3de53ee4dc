"""Parquet, a batch of rows at a time. A row's number stands for its line."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from vaux.errors import VauxError, needs_extra
from vaux.formats.options import InputFile, listing
from vaux.formats.readers.records import DEFAULT_FIELD, object_passages
from vaux.passages.passage import Passage

_BATCH = 256


def read(file: InputFile) -> Iterator[Passage]:
    return object_passages(file, enumerate(_rows(file), 1))


def _rows(file: InputFile) -> Iterator[dict[str, Any]]:
    with needs_extra("pandas", f"{file.name}: Parquet"):
        import pyarrow
        import pyarrow.parquet
    field = file.options.field or DEFAULT_FIELD
    with file.content.seekable() as stream:
        try:
            table = pyarrow.parquet.ParquetFile(stream)
            names = table.schema_arrow.names
            if field not in names and field.partition(".")[0] not in names:
                raise VauxError(
                    f"{file.name}: no column {field!r} among {listing(names)}; name it with --field"
                )
            wanted = {part for n in (field, *file.options.keep) for part in (n, n.split(".")[0])}
            columns = [name for name in names if name in wanted]
            for batch in table.iter_batches(_BATCH, columns=columns, use_threads=False):
                for row in batch.to_pylist():
                    if isinstance(row.get(field), bytes):  # some programs do not mark text as such
                        row[field] = row[field].decode(file.options.encoding or "utf-8")
                    yield row
        except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
            cause = "".join(filter(str.isprintable, str(error).partition("\n")[0][:80]))
            raise VauxError(
                f"{file.name}: not a Parquet file, or a damaged one ({cause})"
            ) from None
