"""The groups of one text as both engines give them: any column, for all the groups at once."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from vaux.groups import Span, VerbGroup, group_class
from vaux.record.columns import Chosen
from vaux.record.details import Rows
from vaux.record.json import encoded
from vaux.record.record import Features, Record
from vaux.record.values import cell_of, group_as_dict


class Columns(Sequence[VerbGroup]):
    """In order of start. A `VerbGroup` is a view of one row, which has these four values."""

    starts: Sequence[int]
    ends: Sequence[int]
    lemmas: Sequence[str]
    features: Sequence[Features]
    rows: Rows
    record: Record

    @property
    def extents(self) -> Sequence[Span]:
        """The positions of each group's first token, and after its last."""
        raise NotImplementedError

    def cells(self, names: Sequence[str]) -> list[Sequence[Any]]:
        return cells(self._views, names)

    def members(self, chosen: Chosen) -> Sequence[bytes]:
        return members(self._views, chosen)

    def __iter__(self) -> Iterator[VerbGroup]:
        columns = self.starts, self.ends, self.lemmas, self.features
        kind = group_class(self.record)
        return map(kind, *columns, itertools.repeat(self.rows), itertools.count())

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: Any) -> Any:
        return self._views[index]

    @cached_property
    def _views(self) -> list[VerbGroup]:
        return list(self)


def cells(groups: Sequence[VerbGroup], names: Sequence[str]) -> list[Sequence[Any]]:
    """A column for each name, as the formats without nesting have it."""
    if isinstance(groups, Columns):
        return groups.cells(names)
    return [[cell_of(group, name) for group in groups] for name in names]


def members(groups: Sequence[VerbGroup], chosen: Chosen) -> Sequence[bytes]:
    """For each group, the JSON of its dictionary without the braces."""
    if isinstance(groups, Columns):
        return groups.members(chosen)
    texts = (encoded(group_as_dict(group, chosen))[1:-1] for group in groups)
    return [text.encode(errors="surrogatepass") for text in texts]
