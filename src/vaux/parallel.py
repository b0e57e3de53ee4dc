"""Batches of passages, mapped in order over one process or several."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import TypeVar

from vaux.errors import WrongValueError

BATCH_CHARACTERS = 100_000
_MOST_ON_WINDOWS = 61  # processes in a pool

T = TypeVar("T")
R = TypeVar("R")


def batches(items: Iterable[T], size: Callable[[T], int]) -> Iterator[list[T]]:
    """Batches start small, so that the first result comes at once.

    If the items fail, those before the failure are still delivered.
    """
    batch: list[T] = []
    total, wanted = 0, 1
    try:
        for item in items:
            batch.append(item)
            total += size(item) + 20
            if total >= wanted:
                full, batch = batch, []
                total, wanted = 0, min(2 * total, BATCH_CHARACTERS)
                yield full
    except Exception:
        if batch:
            yield batch
        raise
    if batch:
        yield batch


def process_count(n_process: object) -> int:
    if not isinstance(n_process, int) or (n_process < 1 and n_process != -1):
        raise WrongValueError(
            f"expected 1 or more processes, or -1 for all cores, not {n_process!r}"
        )
    count = n_process if n_process > 0 else os.cpu_count() or 1
    return min(count, _MOST_ON_WINDOWS) if sys.platform == "win32" else count


def ordered_map(
    work: Callable[[T], R], tasks: Iterable[T], processes: int
) -> Generator[R, None, None]:
    """Like `map`, with only a few tasks under way, so that memory stays flat."""
    if processes == 1:
        yield from map(work, tasks)
    else:
        from vaux.workers import map_in_processes  # slow to import

        yield from map_in_processes(work, tasks, processes)
