"""A line for each group, for reading."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

from vaux.formats.writers.columns import each_source, group_starts, of_verbs, source_names
from vaux.formats.writers.writer import Writer, once_each, one_line, place, shown_value
from vaux.groups import summary
from vaux.passages.found import Found

# For each group: its own cells, laid out, and those of its sentence and its kept fields.
Lines = list[tuple[str, list[str]]]


class TableWriter(Writer[Lines]):
    has_rows = True

    def head(self) -> str:
        names = "start", "text", "lemma", "in full", "features", "file", "negation"
        return _line(self._laid_out(names), list(map(one_line, source_names(self.layout)[2:])))

    def prepare(self, found: Found) -> Lines:
        lines, shared_cell = Lines(), once_each(shown_value)
        sources = each_source(found, group_starts(found), self.layout)
        for group, source in zip(found.groups, sources, strict=True):
            shown, where = of_verbs(group, " → "), place(source.file or "", source.line)
            in_full = "" if shown["predicates"] == group.lemma else shown["predicates"]
            cells = group.text, group.lemma, in_full, summary(group), where, shown["negation"]
            more = list(map(shared_cell, source.more[1:]))
            lines.append((self._laid_out([str(group.start), *cells]), more))
        return lines

    def write(self, prepared: Lines, before: int) -> Iterator[str]:
        return itertools.starmap(_line, prepared)

    def _laid_out(self, cells: Sequence[str]) -> str:
        start, text, lemma, verbs, features, where, negation = map(one_line, cells)
        row = f"{start:>7}  {text:30}  {lemma:14}  {verbs:18}  {features:30}"
        row += f"  {where:20}" if self.layout.shows_places else ""
        return f"{row}  {negation:12}"


def _line(start: str, more: list[str]) -> str:
    return "  ".join([start, *(f"{cell:12}" for cell in more)]).rstrip() + "\n"
