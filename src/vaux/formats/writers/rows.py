"""The formats with one line for each group."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Sequence
from typing import Any

from vaux.formats.writers.writer import (
    ATTRIBUTES,
    FORMAT_VERSION,
    OF_VERBS,
    Part,
    Writer,
    flat,
    of_verbs,
    one_line,
    place,
)
from vaux.groups import VerbGroup, summary
from vaux.passages.passage import Passage

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


class TableWriter(Writer):
    def head(self) -> str:
        return self._row("start", "text", "lemma", "in full", "features", "file", "negation")

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        where, rows = one_line(place(passage)), []
        for group in groups:
            shown = of_verbs(group, " → ")
            in_full = "" if shown["predicates"] == group.lemma else shown["predicates"]
            cells = group.text, group.lemma, in_full, summary(group), where, shown["negation"]
            rows.append(self._row(str(group.start), *map(one_line, cells)))
        return Part("".join(rows))

    def _row(self, *cells: str) -> str:
        start, text, lemma, verbs, features, where, negation = cells
        row = f"{start:>7}  {text:30}  {lemma:14}  {verbs:18}  {features:30}"
        row += f"  {where:20}" if self.layout.shows_places else ""
        return f"{row}  {negation}".rstrip() + "\n"


class JsonLinesWriter(Writer):
    suffix = ".jsonl"

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        source = {"file": passage.file or None, "line": passage.line}
        return Part("".join([json_line(group.to_dict() | source) for group in groups]))


def json_line(record: dict[str, Any]) -> str:
    line = _encode(record | {"version": FORMAT_VERSION})
    for separator in "\x85\u2028\u2029":  # some readers take these for line ends
        if separator in line:
            line = line.replace(separator, f"\\u{ord(separator):04x}")
    return line + "\n"


class CsvWriter(Writer):
    suffix = ".csv"
    encoding = "utf-8-sig"  # Excel takes CSV for UTF-8 only after a byte-order mark

    def head(self) -> str:
        return _csv([("file", "line", "start", "end", "text", *ATTRIBUTES, "chain", *OF_VERBS)])

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        source = passage.file, passage.line
        rows = ((*source, g.start, g.end, g.text, *flat(g).values()) for g in groups)
        return Part(_csv(rows))


def _csv(rows: Iterable[Iterable[object]]) -> str:
    written = io.StringIO()
    csv.writer(written, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return written.getvalue()


def _cell(value: object) -> object:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        value = one_line(value)
        return f"'{value}" if value.startswith(("=", "+", "-", "@")) else value
    return value
