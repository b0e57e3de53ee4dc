"""One JSON array of the objects that JSON Lines has."""

from __future__ import annotations

from collections.abc import Iterator

from vaux.formats.writers.jsonl import JsonLinesWriter, Objects


class JsonWriter(JsonLinesWriter):
    suffix = ".json"
    whole_files_only = True
    ends_lines = False

    _has_kept = _has_any = False

    def head(self) -> str:
        return "["

    def write(self, prepared: Objects, before: int) -> Iterator[bytes]:
        for lines in super().write(prepared, before):
            separator, self._has_any = b",\n" if self._has_any else b"\n", True
            yield separator + lines[:-1].replace(b"\n", b",\n")

    def settle(self, keep: bool) -> None:
        self._has_kept = self._has_any = self._has_any if keep else self._has_kept

    def tail(self) -> Iterator[str]:
        yield "\n]\n" if self._has_kept else "]\n"
