"""Rows that are needed again at the end, kept on disk so that there may be any number."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from vaux.formats.temporary import no_room
from vaux.formats.writers.columns import Row


class Spool:
    """Each row has a key to be sorted by, and a lot by which it is drawn for a sample."""

    def __init__(self) -> None:
        import sqlite3  # most runs need no spool

        with _reported():
            self._database = sqlite3.connect("")
            self._database.execute("create table rows (key, lot, row)")

    def add(self, rows: Iterable[tuple[str, float, Row]]) -> None:
        stored = ((key, lot, json.dumps(row)) for key, lot, row in rows)
        with _reported():
            self._database.executemany("insert into rows values (?, ?, ?)", stored)

    def settle(self, keep: bool) -> None:
        with _reported():
            (self._database.commit if keep else self._database.rollback)()

    def rows(self, is_sorted: bool = False, sample: int | None = None) -> Iterator[Row]:
        drawn = "where rowid in (select rowid from rows order by lot limit ?)"
        query = f"select row from rows {drawn * (sample is not None)}"
        query += " order by key, rowid" if is_sorted else " order by rowid"
        with _reported():
            for (row,) in self._database.execute(query, [] if sample is None else [sample]):
                yield json.loads(row)

    def close(self) -> None:
        self._database.close()


@contextmanager
def _reported() -> Iterator[None]:
    import sqlite3

    try:
        yield
    except sqlite3.DatabaseError as error:
        raise no_room(error) from None
