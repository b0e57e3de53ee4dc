"""A pool of processes that stops cleanly, whatever stops its parent."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from vaux.errors import VauxError

_GRACE_SECONDS = 2

T = TypeVar("T")
R = TypeVar("R")

_work: Callable[[Any], Any]


def map_in_processes(work: Callable[[T], R], tasks: Iterable[T], processes: int) -> Iterator[R]:
    """A daemon, such as a worker of Dask, may have no children, and does the work itself."""
    if multiprocessing.current_process().daemon:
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
