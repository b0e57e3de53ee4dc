"""A line for each group, for reading."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from vaux.formats.writers.columns import GroupRows, Row, chosen_names, last_names
from vaux.formats.writers.writer import Layout, Writer, once_each, one_line, place, shown_value
from vaux.passages.found import Found
from vaux.record.columns import is_relative
from vaux.record.display import along_chain, summary

# For each group: the usual cells, laid out, and a row with the columns that were asked for.
Lines = tuple[list[str], list[Row]]


class TableWriter(Writer[Lines]):
    has_rows = has_columns = True

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        self._has_usual = is_relative(layout.columns)
        # The usual cells count as one column, so that something is always left to write.
        names = chosen_names(layout, [""])
        self._rows = GroupRows(layout, list(filter(None, names)))

    def head(self) -> str:
        names = "start", "text", "lemma", "in full", "features", "file", "negation"
        return self._line(self._laid_out(names), map(one_line, self._rows.names))

    def prepare(self, found: Found) -> Lines:
        rows, starts = self._rows.of(found), []
        last = len(last_names(self.layout))
        for group, row in zip(found.groups, rows, strict=True):
            shown, (file, line) = along_chain(group, " → "), row[-last - 2 : -last]
            in_full = "" if shown["predicates"] == group.lemma else shown["predicates"]
            cells = str(group.start), group.text, group.lemma, in_full, summary(group)
            starts.append(self._laid_out([*cells, place(file or "", line), shown["negation"]]))
        return starts, rows

    def write(self, prepared: Lines, before: int) -> Iterator[str]:
        starts, rows = prepared
        self._rows.renumber(rows, before)
        shown = once_each(shown_value)
        for start, row in zip(starts, rows, strict=True):
            yield self._line(start, map(shown, self._rows.arranged(row)))

    def _laid_out(self, cells: Sequence[str]) -> str:
        start, text, lemma, verbs, features, where, negation = map(one_line, cells)
        row = f"{start:>7}  {text:30}  {lemma:14}  {verbs:18}  {features:30}"
        row += f"  {where:20}" if self.layout.shows_places else ""
        return f"{row}  {negation:12}"

    def _line(self, start: str, more: Iterable[str]) -> str:
        cells = [start] * self._has_usual + [f"{cell:12}" for cell in more]
        return "  ".join(cells).rstrip() + "\n"
