"""JSON Lines: an object for each group."""

from __future__ import annotations

import itertools
import json
from typing import Any

from vaux.engine.interface import Columns
from vaux.formats.writers.columns import group_starts, source_names, sources_of
from vaux.formats.writers.writer import FORMAT_VERSION, Writer
from vaux.passages.found import Found

# For each object: the group's own part, what follows it up to the sentence's number, that number in
# the passage, and the rest.
Objects = list[tuple[str, str, int, str]]

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


class JsonLinesWriter(Writer[Objects]):
    suffix = ".jsonl"
    has_rows = True

    def prepare(self, found: Found) -> Objects:
        groups, names = found.groups, source_names(self.layout)[1:]
        objects = groups.objects() if isinstance(groups, Columns) else None
        if objects is None:
            objects = [encoded(group.to_dict())[:-1] for group in groups]
        lines, sentences, mores = sources_of(found, group_starts(found), self.layout)
        file, version = encoded(found.passage.file or None), FORMAT_VERSION
        places = [
            f', "file": {file}, "line": {line or "null"}, "version": {version}, "sentence": '
            for line in lines
        ]
        rests: list[str] = []
        for _, same in itertools.groupby(mores, key=id):
            own = list(same)
            rests += [f", {encoded(dict(zip(names, own[0], strict=True)))[1:]}\n"] * len(own)
        return list(zip(objects, places, sentences, rests, strict=True))

    def write(self, prepared: Objects, before: int) -> str:
        return "".join([f"{own}{place}{before + n}{rest}" for own, place, n, rest in prepared])


def encoded(value: Any) -> str:
    line = _encode(value)
    for separator in "\x85\u2028\u2029":  # some readers take these for line ends
        if separator in line:
            line = line.replace(separator, f"\\u{ord(separator):04x}")
    return line


def json_line(record: dict[str, Any]) -> str:
    return encoded(record | {"version": FORMAT_VERSION}) + "\n"
