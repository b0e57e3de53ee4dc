"""Rows that are needed again at the end, kept on disk so that there may be any number."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from vaux.formats.temporary import no_room
from vaux.formats.writers.columns import Row
from vaux.formats.writers.writer import once_each

_LONG = 1_000  # characters


class Spool:
    """Each row has a key to be sorted by, and a lot by which it is drawn for a sample.

    Of a row's last `shared` values, a long one is stored once for all the rows added with it.
    """

    def __init__(self, shared: int) -> None:
        import sqlite3  # most runs need no spool

        self._shared = shared
        with _reported():
            self._database = sqlite3.connect("")
            self._database.execute("create table rows (key, lot, row)")
            self._database.execute("create table long_values (value)")

    def add(self, rows: Iterable[tuple[str, float, Row]]) -> None:
        shared, put = self._shared, once_each(self._put)
        with _reported():
            stored = [
                (key, lot, json.dumps([*row[:-shared], *map(put, row[-shared:])]))
                for key, lot, row in rows
            ]
            self._database.executemany("insert into rows values (?, ?, ?)", stored)

    def _put(self, value: Any) -> Any:
        """The value itself, or its number in a list. So no other list is stored in a row."""
        if not isinstance(value, list | dict) and len(str(value)) < _LONG:
            return value
        query = "insert into long_values values (?)"
        return [self._database.execute(query, [json.dumps(value)]).lastrowid]

    def _get(self, number: int) -> Any:
        query = "select value from long_values where rowid = ?"
        return json.loads(self._database.execute(query, [number]).fetchone()[0])

    def settle(self, keep: bool) -> None:
        with _reported():
            (self._database.commit if keep else self._database.rollback)()

    def rows(self, is_sorted: bool = False, sample: int | None = None) -> Iterator[Row]:
        drawn = "where rowid in (select rowid from rows order by lot limit ?)"
        query = f"select row from rows {drawn * (sample is not None)}"
        query += " order by key, rowid" if is_sorted else " order by rowid"
        shared, get = self._shared, lru_cache(self._shared)(self._get)
        with _reported():
            for (stored,) in self._database.execute(query, [] if sample is None else [sample]):
                row = json.loads(stored)
                row[-shared:] = [get(*v) if isinstance(v, list) else v for v in row[-shared:]]
                yield row

    def close(self) -> None:
        self._database.close()


@contextmanager
def _reported() -> Iterator[None]:
    import sqlite3

    try:
        yield
    except sqlite3.DatabaseError as error:
        raise no_room(error) from None
