"""JSON Lines: an object for each group."""

from __future__ import annotations

import itertools
import json
from typing import Any

from vaux.engine.interface import Columns
from vaux.formats.writers.columns import group_starts, source_names, sources_of
from vaux.formats.writers.writer import FORMAT_VERSION, Writer, to_bytes
from vaux.passages.found import Found

# For each object: the group's own part, its line, its sentence in the passage, and the rest. Before
# them stands the template that joins these.
Objects = tuple[bytes, list[tuple[bytes, bytes, int, bytes]]]

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


class JsonLinesWriter(Writer[Objects]):
    suffix = ".jsonl"
    has_rows = True

    def prepare(self, found: Found) -> Objects:
        groups, names = found.groups, source_names(self.layout)[1:]
        objects = groups.objects() if isinstance(groups, Columns) else None
        if objects is None:
            objects = [to_bytes(encoded(group.to_dict())[:-1]) for group in groups]
        lines, sentences, mores = sources_of(found, group_starts(found), self.layout)
        file = encoded(found.passage.file or None).replace("%", "%%")
        template = f'%b, "file": {file}, "line": %b, "version": {FORMAT_VERSION}, "sentence": %d%b'
        rests: list[bytes] = []
        for _, same in itertools.groupby(mores, key=id):
            own = list(same)
            rest = f", {encoded(dict(zip(names, own[0], strict=True)))[1:]}\n"
            rests += [to_bytes(rest)] * len(own)
        numbers = [b"%d" % line if line else b"null" for line in lines]
        return to_bytes(template), list(zip(objects, numbers, sentences, rests, strict=True))

    def write(self, prepared: Objects, before: int) -> bytes:
        template, rows = prepared
        return b"".join([template % (own, line, before + n, rest) for own, line, n, rest in rows])


def encoded(value: Any) -> str:
    line = _encode(value)
    for separator in "\x85\u2028\u2029":  # some readers take these for line ends
        if separator in line:
            line = line.replace(separator, f"\\u{ord(separator):04x}")
    return line


def json_line(record: dict[str, Any]) -> str:
    return encoded(record | {"version": FORMAT_VERSION}) + "\n"
