"""The formats with one line for each group."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Sequence

from vaux.formats.passages import Passage
from vaux.formats.writer import FORMAT_VERSION, Part, Writer, one_line, place
from vaux.groups import SHOWN_FEATURES, VerbGroup, chain, summary


class TableWriter(Writer):
    def head(self) -> str:
        return self._row("start", "text", "lemma", "chain", "features", "file")

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        where = one_line(place(passage))
        rows = (
            self._row(
                str(group.start),
                one_line(group.text),
                group.predicate,
                chain(group) if len(group.verbs) > 1 else "",
                summary(group),
                where,
            )
            for group in groups
        )
        return Part("".join(rows))

    def _row(self, start: str, text: str, lemma: str, verbs: str, features: str, where: str) -> str:
        row = f"{start:>7}  {text:30}  {lemma:14}  {verbs:18}  {features:30}"
        return (f"{row}  {where}" if self.layout.shows_places else row.rstrip()) + "\n"


class JsonLinesWriter(Writer):
    suffix = ".jsonl"
    _encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        source = {"file": passage.file or None, "line": passage.line, "version": FORMAT_VERSION}
        lines = "".join([self._encode(group.to_dict() | source) + "\n" for group in groups])
        for separator in "\x85\u2028\u2029":  # some readers take these for line ends
            lines = lines.replace(separator, f"\\u{ord(separator):04x}")
        return Part(lines)


class CsvWriter(Writer):
    suffix = ".csv"
    _COLUMNS = (
        "start",
        "end",
        "text",
        "lemma",
        "predicate",
        "conjugation",
        *SHOWN_FEATURES,
        "tag",
        "basis",
    )

    def head(self) -> str:
        return _csv([("file", "line", *self._COLUMNS, "chain")])

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        rows = (
            (
                passage.file,
                passage.line,
                *(getattr(g, name) for name in self._COLUMNS),
                chain(g, ">"),
            )
            for g in groups
        )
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
