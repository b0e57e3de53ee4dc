"""JSON Lines: an object for each group."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from vaux.engine.columns import members
from vaux.formats.writers.columns import (
    OF_PLACE,
    chosen_names,
    group_starts,
    last_names,
    locations_of,
)
from vaux.formats.writers.writer import FORMAT_VERSION, Layout, Writer, once_each, to_bytes
from vaux.passages.found import Found
from vaux.record import usual
from vaux.record.columns import with_verbs
from vaux.record.json import encoded

_USUAL = (*usual.IN_DICT, "file", "line", "version", "sentence", "sent_id")
_SHORT_ROWS = 128  # written at once, which is faster than one by one
_C1_CONTROL = re.compile(rb"\xc2([\x80-\x9f])")


class Objects(NamedTuple):
    """A passage's lines: a template, and by their names the columns that fill it."""

    template: bytes
    columns: dict[str, Sequence[Any]]
    size: int


class JsonLinesWriter(Writer[Objects]):
    suffix = ".jsonl"
    has_rows = has_columns = True

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        self._names = chosen_names(layout, _USUAL, (*OF_PLACE, "version"))
        self._of_place = {"file", "line", "version", *last_names(layout)}
        self._of_verb = with_verbs(self._names, layout.record)

    def prepare(self, found: Found) -> Objects:
        passage, of_place = found.passage, self._place_columns(found)
        same = {"file": passage.file or None, "sent_id": passage.sent_id, "version": FORMAT_VERSION}
        pieces, columns = [], {}
        for is_of_place, run in itertools.groupby(self._names, self._of_place.__contains__):
            names = tuple(run)
            if not is_of_place:
                pieces.append("%b")
                columns[names[0]] = members(found.groups, self._of_verb._replace(of_group=names))
                continue
            for name in names:
                value = (
                    _literal(same[name]) if name in same else "%d" if name == "sentence" else "%b"
                )
                pieces.append(f"{_literal(name)}: {value}")
                columns |= {} if name in same else {name: of_place[name]}
        return Objects(to_bytes("{" + ", ".join(pieces) + "}\n"), columns, len(found.groups))

    def _place_columns(self, found: Found) -> dict[str, Sequence[Any]]:
        lines, sentences, mores = locations_of(found, group_starts(found), self.layout)
        as_json = once_each(lambda value: to_bytes(encoded(value)))
        columns: dict[str, Sequence[Any]] = {"sentence": sentences}
        columns["line"] = [b"%d" % line if line else b"null" for line in lines]
        for place, name in enumerate(last_names(self.layout)[2:], 1):
            columns[name] = [as_json(more[place]) for more in mores]
        return columns

    def write(self, prepared: Objects, before: int) -> Iterator[bytes]:
        template, columns, size = prepared
        if "sentence" in columns:
            columns["sentence"] = [before + number for number in columns["sentence"]]
        rows = zip(*columns.values(), strict=True) if columns else itertools.repeat((), size)
        step = 1 if self.layout.needs_sentences or self.layout.keep else _SHORT_ROWS
        while lines := b"".join([template % row for row in itertools.islice(rows, step)]):
            yield lines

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


def _literal(value: object) -> str:
    """As JSON inside a template."""
    return encoded(value).replace("%", "%%")


def json_line(record: dict[str, Any]) -> str:
    return encoded(record | {"version": FORMAT_VERSION}) + "\n"
