"""The matches in alphabetical order, each between its left and right context (Gross, figure 36)."""

from __future__ import annotations

import sqlite3
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from vaux.formats.writers.writer import Layout, Part, Writer, one_line, place
from vaux.groups import VerbGroup, extent, has_feature, summary
from vaux.passages.passage import Passage


class Line(NamedTuple):
    key: str
    left: str
    match: str
    right: str
    lemma: str
    features: str
    place: str


def line_of(passage: Passage, group: VerbGroup, width: int) -> Line:
    """A match includes the noun phrase by which a noun was told from a verb."""
    start, end = (offset - passage.origin for offset in extent(group))
    text, reach = passage.text, 2 * width + 20
    # The dots keep the spaces that stand next to the match.
    left = one_line(text[max(0, start - reach) : start] + ".")[:-1]
    right = one_line("." + text[end : end + reach])[1:]
    match = one_line(text[start:end])
    key = unicodedata.normalize("NFKD", f"{match}\t{right[:20]}").casefold()
    shown = left[max(0, len(left) - width) :], match, right[:width]
    return Line(key, *shown, group.predicate, summary(group), one_line(place(passage)))


class SortedLines:
    """Kept in a temporary database, so that a corpus of any size can be sorted."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._database.execute(f"create table lines ({', '.join(f'_{n}' for n in Line._fields)})")

    def add(self, lines: Iterable[Sequence[str]]) -> None:
        marks = ", ".join("?" * len(Line._fields))
        self._database.executemany(f"insert into lines values ({marks})", lines)

    def settle(self, keep: bool) -> None:
        (self._database.commit if keep else self._database.rollback)()

    def counts(self) -> list[tuple[str, int]]:
        """How many lines have each summary of features."""
        return self._database.execute("select _features, count(*) from lines group by 1").fetchall()

    def drain(self) -> Iterator[Line]:
        yield from map(
            Line._make, self._database.execute("select * from lines order by _key, rowid")
        )
        self._database.close()


@dataclass(frozen=True)
class Selection:
    """Groups with one of the lemmas, through one of the graphs, and with all of the features."""

    lemmas: tuple[str, ...] = ()
    graphs: tuple[str, ...] = ()
    features: tuple[tuple[str, Any], ...] = ()
    among: frozenset[str] | None = None  # the lemmas of some aspectual classes

    def __contains__(self, group: VerbGroup) -> bool:
        return (
            (not self.lemmas or group.lemma in self.lemmas or group.predicate in self.lemmas)
            and (self.among is None or group.lemma in self.among)
            and all(has_feature(group, name, value) for name, value in self.features)
            and (not self.graphs or any(name in group.graphs for name in self.graphs))
        )


class ConcordanceWriter(Writer):
    def __init__(self, layout: Layout, selection: Selection, width: int) -> None:
        super().__init__(layout)
        self._selection = selection
        self._width = width
        self._lines: SortedLines

    def head(self) -> str:
        self._lines = SortedLines()
        return ""

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        return Part("", [line_of(passage, g, self._width) for g in groups if g in self._selection])

    def keep(self, rows: Iterable[tuple[Any, ...]]) -> None:
        self._lines.add(rows)

    def settle(self, keep: bool) -> None:
        self._lines.settle(keep)

    def tail(self) -> Iterator[str]:
        for line in self._lines.drain():
            row = f"{line.left:>{self._width}}[{line.match}]{line.right}"
            yield (f"{row}\t{line.place}" if self.layout.shows_places else row.rstrip()) + "\n"
