"""An engine's caches for the patterns that have programs of their own."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from vaux.engine.program import StoredProgram

T = TypeVar("T")


class Searches(Generic[T]):
    """Over their common budget, the largest goes: patterns that take turns then mostly stay."""

    def __init__(
        self, make: Callable[[StoredProgram], T], size: Callable[[T], int], budget: int
    ) -> None:
        self._make, self._size, self._budget = make, size, budget
        self._kept: WeakKeyDictionary[StoredProgram, T] = WeakKeyDictionary()
        self._grown = 0  # the size of those that are kept, and of some whose patterns are gone

    @contextmanager
    def borrowed(self, pattern: StoredProgram) -> Iterator[T]:
        if search := self._kept.get(pattern):
            self._grown -= self._size(search)
        else:
            search = self._kept[pattern] = self._make(pattern)
        yield search
        self._grown += self._size(search)
        if self._grown > self._budget:
            self._shrink()

    def _shrink(self) -> None:
        sizes = {pattern: self._size(search) for pattern, search in self._kept.items()}
        self._grown = sum(sizes.values())
        for pattern in sorted(sizes, key=sizes.__getitem__, reverse=True):
            if self._grown > self._budget:
                self._grown -= sizes[pattern]
                del self._kept[pattern]
