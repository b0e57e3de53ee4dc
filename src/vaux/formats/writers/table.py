"""A line for each group, for reading."""

from __future__ import annotations

from collections.abc import Sequence

from vaux.formats.writers.columns import of_verbs, source_names, source_of
from vaux.formats.writers.writer import TextWriter, one_line, place
from vaux.groups import summary
from vaux.passages.found import Found


class TableWriter(TextWriter):
    has_rows = True

    def head(self) -> str:
        own = "start", "text", "lemma", "in full", "features", "file", "negation"
        return self._row([*own, *source_names(self.layout)[2:]])

    def prepare(self, found: Found) -> str:
        rows = []
        for group in found.groups:
            source = source_of(found, group.start - found.passage.origin, self.layout)
            shown, where = of_verbs(group, " → "), place(source.file or "", source.line)
            in_full = "" if shown["predicates"] == group.lemma else shown["predicates"]
            cells = group.text, group.lemma, in_full, summary(group), where, shown["negation"]
            more = ("" if value is None else str(value) for value in source.more[1:])
            rows.append(self._row([str(group.start), *cells, *more]))
        return "".join(rows)

    def _row(self, cells: Sequence[str]) -> str:
        start, text, lemma, verbs, features, where, negation, *more = map(one_line, cells)
        row = f"{start:>7}  {text:30}  {lemma:14}  {verbs:18}  {features:30}"
        row += f"  {where:20}" if self.layout.shows_places else ""
        return "  ".join([row, *(f"{cell:12}" for cell in (negation, *more))]).rstrip() + "\n"
