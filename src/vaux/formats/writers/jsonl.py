"""JSON Lines: an object for each group."""

from __future__ import annotations

import json
from typing import Any

from vaux.formats.writers.columns import source_names, source_of
from vaux.formats.writers.writer import FORMAT_VERSION, Writer
from vaux.passages.found import Found

# What stands before a sentence's number, that number in the passage, and what stands after it.
Objects = list[tuple[str, int, str]]

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


class JsonLinesWriter(Writer[Objects]):
    suffix = ".jsonl"
    has_rows = True

    def prepare(self, found: Found) -> Objects:
        names, objects = source_names(self.layout)[1:], []
        for group in found.groups:
            file, line, sentence, more = source_of(
                found, group.start - found.passage.origin, self.layout
            )
            first = group.to_dict() | {"file": file, "line": line, "version": FORMAT_VERSION}
            last = dict(zip(names, more, strict=True))
            objects.append((f'{encoded(first)[:-1]}, "sentence": ', sentence, encoded(last)[1:]))
        return objects

    def write(self, prepared: Objects, before: int) -> str:
        return "".join([f"{first}{before + number}, {last}\n" for first, number, last in prepared])


def encoded(value: Any) -> str:
    line = _encode(value)
    for separator in "\x85\u2028\u2029":  # some readers take these for line ends
        if separator in line:
            line = line.replace(separator, f"\\u{ord(separator):04x}")
    return line


def json_line(record: dict[str, Any]) -> str:
    return encoded(record | {"version": FORMAT_VERSION}) + "\n"
