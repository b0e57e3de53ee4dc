"""Batches of passages, mapped in order over one process or several."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from vaux.errors import VauxError, WrongValueError

BATCH_CHARACTERS = 40_000
_GRACE_SECONDS = 2

T = TypeVar("T")
R = TypeVar("R")

_work: Callable[[Any], Any]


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
    return n_process if n_process > 0 else os.cpu_count() or 1


def ordered_map(
    work: Callable[[T], R], tasks: Iterable[T], processes: int
) -> Generator[R, None, None]:
    """Like `map`, with only a few tasks under way, so that memory stays flat.

    A daemon, such as a worker of Dask, may have no children, and does the work itself.
    """
    if processes == 1 or multiprocessing.current_process().daemon:
        yield from map(work, tasks)
        return
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context(), _start, (work,))
    waiting: deque[Future[R]] = deque()
    remaining = iter(tasks)
    try:
        while True:
            try:
                task = next(remaining)
            except StopIteration:
                break
            except Exception:
                yield from (future.result() for future in waiting)
                raise
            waiting.append(pool.submit(_run, task))
            if len(waiting) > 2 * processes:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except BrokenProcessPool:
        raise VauxError("a worker process died; try again with fewer processes") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    # A signal to the whole group must not kill a worker as it sends a result: the parent would
    # wait for the rest for ever. The parent stops the pool, or else its end does.
    for name in ("SIGINT", "SIGHUP"):
        signal.signal(getattr(signal, name, signal.SIGINT), signal.SIG_IGN)
    signal.signal(signal.SIGTERM, _terminate)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    threadpool_limits(1)


def _terminate(number: int, _: object) -> None:
    timer = threading.Timer(_GRACE_SECONDS, os._exit, [128 + number])
    timer.daemon = True
    timer.start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(task: Any) -> Any:
    return _work(task)
