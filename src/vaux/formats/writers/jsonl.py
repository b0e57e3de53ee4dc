"""JSON Lines: an object for each group."""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Iterator
from typing import Any

from vaux.engine.interface import Columns
from vaux.formats.writers.columns import group_starts, source_names, sources_of
from vaux.formats.writers.writer import FORMAT_VERSION, Layout, Writer, once_each, to_bytes
from vaux.passages.found import Found

# For each object: the group's own part, its line, its sentence in the passage, and the further
# values. Before them stands the template that joins these.
Objects = tuple[bytes, list[tuple[bytes, bytes, int, tuple[bytes, ...]]]]

_SHORT_ROWS = 128  # written at once, which is faster than one by one
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
_C1_CONTROL = re.compile(rb"\xc2([\x80-\x9f])")


class JsonLinesWriter(Writer[Objects]):
    suffix = ".jsonl"
    has_rows = True

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        self._further = "".join(f", {_literal(name)}: %b" for name in source_names(layout)[1:])

    def prepare(self, found: Found) -> Objects:
        groups = found.groups
        objects = groups.objects() if isinstance(groups, Columns) else None
        if objects is None:
            objects = [to_bytes(encoded(group.to_dict())[:-1]) for group in groups]
        lines, sentences, mores = sources_of(found, group_starts(found), self.layout)
        template = (
            f'%b, "file": {_literal(found.passage.file or None)}, "line": %b,'
            f' "version": {FORMAT_VERSION}, "sentence": %d{self._further}}}\n'
        )
        as_json = once_each(lambda value: to_bytes(encoded(value)))
        rests: list[tuple[bytes, ...]] = []
        for _, run in itertools.groupby(mores, key=id):
            same = list(run)
            rests += [tuple(map(as_json, same[0]))] * len(same)
        numbers = [b"%d" % line if line else b"null" for line in lines]
        return to_bytes(template), list(zip(objects, numbers, sentences, rests, strict=True))

    def write(self, prepared: Objects, before: int) -> Iterator[bytes]:
        template, rows = prepared
        step = 1 if self.layout.shows_sentences or self.layout.keep else _SHORT_ROWS
        for first in range(0, len(rows), step):
            yield b"".join(
                [
                    template % (group, line, before + sentence, *rest)
                    for group, line, sentence, rest in rows[first : first + step]
                ]
            )

    def for_screen(self, output: str | bytes) -> bytes:
        return with_escaped_controls(output)


def with_escaped_controls(output: str | bytes) -> bytes:
    """The same JSON, with escapes also for the control characters that need none."""
    output = to_bytes(output)
    if b"\x7f" in output:
        output = output.replace(b"\x7f", rb"\u007f")
    if b"\xc2" in output:
        output = _C1_CONTROL.sub(lambda control: rb"\u%04x" % ord(control[1]), output)
    return output


def _literal(value: str | None) -> str:
    """As JSON inside a template."""
    return encoded(value).replace("%", "%%")


def encoded(value: Any) -> str:
    line = _encode(value)
    for separator in "\x85\u2028\u2029":  # some readers take these for line ends
        if separator in line:
            line = line.replace(separator, f"\\u{ord(separator):04x}")
    return line


def json_line(record: dict[str, Any]) -> str:
    return encoded(record | {"version": FORMAT_VERSION}) + "\n"
