"""The groups that the core built. It writes the columns that it knows, and Python the others."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

from vaux import _core
from vaux.engine.columns import Columns
from vaux.groups import Span, VerbGroup, group_class
from vaux.record.columns import Chosen
from vaux.record.details import CaptureDetails, GroupDetails, VerbDetails
from vaux.record.kinds import LIST
from vaux.record.record import Record

_SLOTS = "_start", "_end", "_lemma", "_features", "_details", "_row"

# The core's own form of a choice of columns, or None if it does not know them all.
KeysOf = Callable[[Chosen], "_core.Keys | None"]


class CoreRows:
    def __init__(self, result: _core.Result, record: Record, keys_of: KeysOf) -> None:
        self.result, self.record, self.keys_of = result, record, keys_of

    def details(self, row: int) -> GroupDetails:
        *plain, verbs, captures, capture_names, sentence = self.result.details(row)
        features: Any = self.record.of_verb.in_order
        chain = tuple([VerbDetails._make((*verb[:-1], features(verb[-1]))) for verb in verbs])
        parts = tuple(map(CaptureDetails._make, captures))
        return GroupDetails._make((*plain, chain, parts, capture_names, sentence))

    def to_dict(self, row: int, chosen: Chosen) -> dict[str, Any] | None:
        keys = self.keys_of(chosen)
        return self.result.to_dict(row, keys) if keys else None


class CoreColumns(Columns):
    def __init__(self, built: tuple[Any, ...], record: Record, keys_of: KeysOf) -> None:
        self._result: _core.Result
        self._result, self.starts, self.ends, self.lemmas, self.features = built
        self._keys_of, self.record = keys_of, record
        self.rows = CoreRows(self._result, record, keys_of)

    def __iter__(self) -> Iterator[VerbGroup]:
        columns = self.starts, self.ends, self.lemmas, self.features, self.rows
        return iter(_core.views(group_class(self.record), _SLOTS, columns))

    @cached_property
    def extents(self) -> Sequence[Span]:
        return self._result.extents()

    def cells(self, names: Sequence[str]) -> list[Sequence[Any]]:
        columns: list[Sequence[Any]] = []
        for keys, run in self._runs(Chosen(tuple(names), ()), self._is_single):
            columns += self._result.cells(keys) if keys else super().cells(run.of_group)
        return columns

    def members(self, chosen: Chosen) -> Sequence[bytes]:
        runs = [
            self._result.members(keys) if keys else Columns.members(self, run)
            for keys, run in self._runs(chosen, lambda _: True)
        ]
        return runs[0] if len(runs) == 1 else list(map(b", ".join, zip(*runs, strict=True)))

    def _is_single(self, name: str) -> bool:
        return name in self.record.columns and self.record.columns[name].kind != LIST

    def _runs(
        self, chosen: Chosen, is_allowed: Callable[[str], bool]
    ) -> Iterator[tuple[_core.Keys | None, Chosen]]:
        """Neighbouring columns that the core writes, with their keys, and those between them."""

        def is_known(name: str) -> bool:
            of_verb = chosen.of_verb if name == "verbs" else ()
            return is_allowed(name) and bool(self._keys_of(Chosen((name,), of_verb)))

        for is_native, names in itertools.groupby(chosen.of_group, is_known):
            run = Chosen(tuple(names), chosen.of_verb)
            yield self._keys_of(run) if is_native else None, run
