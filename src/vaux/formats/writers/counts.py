"""How often each combination of some attributes occurs, and its rate per million words."""

from __future__ import annotations

import itertools
import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from vaux.errors import WrongValueError, suggestion
from vaux.formats.writers.columns import Row, kept_name
from vaux.formats.writers.csv import cell
from vaux.formats.writers.hits import Hit, hits
from vaux.formats.writers.selection import Selection
from vaux.formats.writers.sheets import SheetWriter
from vaux.formats.writers.writer import Layout, once_each, one_line
from vaux.passages.found import Found
from vaux.passages.passage import Anchor, Passage
from vaux.record.columns import OURS
from vaux.record.record import Record
from vaux.record.values import cell_of

Key = tuple[Any, ...]
# The counts by part of the corpus and by attributes, and the words of each part. A part is the
# values, as JSON, of those keys that describe the text rather than the group.
Tally = tuple[Counter[tuple[str, Key]], Counter[str]]


class Grouping(NamedTuple):
    keys: tuple[str, ...]
    selection: Selection = Selection()
    top: int | None = None


def counted_keys(keys: Sequence[str], keep: Sequence[str], record: Record) -> tuple[str, ...]:
    """A kept field is counted by too, since a count has no other place for it."""
    kept = list(map(kept_name, keep))
    shared = [OURS + name for name in kept if name in record.columns]
    known = [*record.columns, "file", *kept, *shared]
    for key in keys:
        if key not in known:
            hint = suggestion(key, known).partition("; expected")[0]
            hint = f"; did you mean {record.having(key)[0]}?" if record.having(key) else hint
            raise WrongValueError(
                f"cannot count by {key!r}{hint or '; expected one of ' + ', '.join(known) + '.'}"
                f" For a field of the input, use --keep {key}"
            )
    return tuple(dict.fromkeys([*(name for name in kept if name not in keys), *keys]))


class CountWriter(SheetWriter[Tally]):
    def __init__(self, layout: Layout, format: str, grouping: Grouping) -> None:
        super().__init__(layout, format)
        self._keys, self._selection, self._top = grouping
        self._fields = {kept_name(field): field for field in layout.keep}
        self._of_text = [key for key in self._keys if key == "file" or key in self._fields]
        self._of_group = [key for key in self._keys if key not in self._of_text]
        self._total: Tally = Counter(), Counter()
        self._of_file: Tally = Counter(), Counter()

    def prepare(self, found: Found) -> Tally:
        passage = found.passage
        part_at = once_each(partial(self._part, passage))
        counts = Counter(
            (part_at(passage.anchor(hit.start)), self._values(passage, hit))
            for hit in hits(found, self._selection)
        )
        words: Counter[str] = Counter()
        runs = itertools.groupby(found.words(), key=passage.anchor)
        for offsets in (list(run) for _, run in runs) if self._fields else [found.words()]:
            words[part_at(passage.anchor(min(offsets, default=0)))] += len(offsets)
        return counts, words

    def _part(self, passage: Passage, anchor: Anchor) -> str:
        values = [
            passage.file if key == "file" else anchor.fields.get(self._fields[key])
            for key in self._of_text
        ]
        return json.dumps(values)

    def _values(self, passage: Passage, hit: Hit) -> Key:
        group, values = hit.group, list[Any]()
        for key in self._of_group:
            if key == "text":
                text = (
                    passage.text[hit.start : hit.end] if hit.is_match or not group else group.text
                )
                values.append(one_line(text).lower())
            elif not group:
                values.append(None)
            elif key.removeprefix(OURS) in self.layout.record.spans:
                values.append(one_line(str(cell_of(group, key) or "")).lower() or None)
            else:
                values.append(cell_of(group, key))
        return tuple(values)

    def write(self, prepared: Tally, before: int) -> Iterator[str]:
        _add(self._of_file, prepared)
        return iter(())

    def settle(self, keep: bool) -> None:
        if keep:
            _add(self._total, self._of_file)
        self._of_file = Counter(), Counter()

    def tail(self) -> Iterator[str | bytes]:
        return self.sheet([*self._keys, "count", "per_million", "words"], self._rows)

    def _rows(self) -> Iterator[Row]:
        counts, words = self._total
        ranked = sorted(counts, key=lambda key: (-counts[key], key[0], list(map(str, key[1]))))
        if self._top is not None:
            order = {part: number for number, part in enumerate(words)}
            ranked.sort(key=lambda key: order.get(key[0], 0))
            parts = itertools.groupby(ranked, key=lambda key: key[0])
            ranked = [key for _, keys in parts for key in itertools.islice(keys, self._top)]
        parsed = cache(json.loads)
        for part, values in ranked:
            names, count = self._of_text + self._of_group, counts[part, values]
            named = dict(zip(names, [*parsed(part), *values], strict=True))
            rate = round(1e6 * count / words[part], 2) if words[part] else None
            yield [*map(named.get, self._keys), count, rate, words[part]]

    def for_reading(self, names: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
        shown = once_each(_shown)
        table = [list(names), *(list(map(shown, row)) for row in rows)]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        for row in table:
            aligned = (
                text.ljust(width) if number < len(self._keys) else text.rjust(width)
                for number, (text, width) in enumerate(zip(row, widths, strict=True))
            )
            yield "  ".join(aligned) + "\n"


def _add(total: Tally, more: Tally) -> None:
    total[0].update(more[0])
    total[1].update(more[1])


def _shown(value: Any) -> str:
    if value in (None, ""):
        return "-"
    if isinstance(value, str):
        return one_line(value)
    return f"{value:.2f}" if isinstance(value, float) else str(cell(value))
