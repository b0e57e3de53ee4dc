"""The matches, sorted, each between its left and right context (Gross, figure 36)."""

from __future__ import annotations

import random
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

from vaux.formats.writers.columns import (
    OF_PLACE,
    Location,
    Row,
    chosen_names,
    each_location,
    last_names,
    shared_count,
)
from vaux.formats.writers.hits import Hit, hits
from vaux.formats.writers.selection import Selection
from vaux.formats.writers.sheets import SheetWriter
from vaux.formats.writers.spool import Spool
from vaux.formats.writers.writer import Layout, one_line, place, shown_value
from vaux.passages.found import Found
from vaux.record.columns import is_relative, with_verbs
from vaux.record.display import summary
from vaux.record.values import cell_of, group_as_dict
from vaux.text.composing import in_form

ORDERS = ("match", "left", "right", "lemma", "position")
_NAMES = (
    "file",
    "line",
    "start",
    "end",
    "left",
    "match",
    "right",
    "lemma",
    "predicate",
    "features",
)
_SORTED_CONTEXT = 60
_WORD = re.compile(r"\w+")

Lines = list[tuple[str, Row]]


class View(NamedTuple):
    selection: Selection = Selection()
    width: int = 40
    order: str = "match"
    sample: int | None = None
    seed: int = 0


class ConcordanceWriter(SheetWriter[Lines]):
    has_columns = True

    def __init__(self, layout: Layout, format: str, view: View) -> None:
        super().__init__(layout, format)
        self._view = view
        self._chosen = chosen_names(layout, (*_NAMES, "sentence", "sent_id"), (*_NAMES, *OF_PLACE))
        self._added = [name for name in self._chosen if name not in (*_NAMES, *last_names(layout))]
        self._names: Sequence[str] = (*_NAMES, *self._added)
        self._is_added_to = is_relative(layout.columns)
        self._lots = random.Random(view.seed)

    @cached_property
    def _spool(self) -> Spool:
        return Spool(shared_count(self.layout))

    def prepare(self, found: Found) -> Lines:
        listed = hits(found, self._view.selection)
        locations = each_location(found, [hit.start for hit in listed], self.layout)
        return [self._line(found, *pair) for pair in zip(listed, locations, strict=True)]

    def _line(self, found: Found, hit: Hit, location: Location) -> tuple[str, Row]:
        """A group's match includes the noun phrase by which a noun was told from a verb."""
        start, end, group, _ = hit
        origin, analysis = found.passage.origin, list[Any]([None] * (3 + len(self._added)))
        if group:
            analysis = [group.lemma, group.predicate, summary(group)]
            is_nested = self._format in ("json", "jsonl") and self._added
            nested = (
                group_as_dict(group, with_verbs(self._added, self.layout.record))
                if is_nested
                else {}
            )
            analysis += nested.values() or (cell_of(group, name) for name in self._added)
        key, *shown = self._in_context(found.passage.text, start, end, analysis[0] or "")
        file, line, sentence, more = location
        return key, [file, line, origin + start, origin + end, *shown, *analysis, sentence, *more]

    def _in_context(self, text: str, start: int, end: int, lemma: str) -> tuple[str, str, str, str]:
        """The key to sort by, the left context, the match and the right context."""
        _, width, order, _, _ = self._view
        reach = 2 * max(width, _SORTED_CONTEXT) + 20
        # The dots keep the spaces that stand next to the match.
        left = one_line(text[max(0, start - reach) : start] + ".")[:-1]
        right = one_line("." + text[end : end + reach])[1:]
        match = one_line(text[start:end])
        key = "" if order == "position" else _key(order, left, match, right, lemma)
        return key, left[max(0, len(left) - width) :], match, right[:width]

    def write(self, prepared: Lines, before: int) -> Iterator[str]:
        for _, row in prepared:
            row[len(self._names)] += before
        self._spool.add((key, self._lots.random(), row) for key, row in prepared)
        return iter(())

    def settle(self, keep: bool) -> None:
        self._spool.settle(keep)

    def tail(self) -> Iterator[str | bytes]:
        rows = partial(self._spool.rows, self._view.order != "position", self._view.sample)
        held = [*self._names, *last_names(self.layout)]
        if not self.layout.columns or (self._format == "table" and self._is_added_to):
            return self.sheet(held, rows)
        places = list(map(held.index, self._chosen))
        return self.sheet(self._chosen, lambda: ([row[n] for n in places] for row in rows()))

    def for_reading(self, names: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
        if not self._is_added_to:
            yield from ("\t".join(map(shown_value, row)) + "\n" for row in rows)
            return
        asked = {name.lstrip("+") for name in self.layout.columns}.union(
            self._added, last_names(self.layout)[2:]
        )
        places = [n for n, name in enumerate(names) if name in asked and name in self._chosen]
        for row in rows:
            file, line, _, _, left, match, right, *_ = row
            cells = [place(file or "", line)] * self.layout.shows_places + [row[n] for n in places]
            shown = f"{left:>{self._view.width}}[{match}]{right}"
            yield ("\t".join([shown, *map(shown_value, cells)]) if cells else shown.rstrip()) + "\n"

    def close(self) -> None:
        self._spool.close()


def _key(order: str, left: str, match: str, right: str, lemma: str) -> str:
    """A context is sorted by its words, from the nearest outward."""
    if order == "left":
        key = " ".join(reversed(_WORD.findall(left[-_SORTED_CONTEXT:]))) + f"\t{match}"
    elif order == "right":
        key = " ".join(_WORD.findall(right[:_SORTED_CONTEXT])) + f"\t{match}"
    else:
        key = f"{one_line(lemma)}\t" * (order == "lemma") + f"{match}\t{right[:20]}"
    key = in_form("NFKD", key).casefold()
    return "".join(sign for sign in key if not unicodedata.combining(sign)) + f"\t{key}"
