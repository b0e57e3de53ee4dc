"""Ending a command in good order when it is told to stop."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_STOPPING = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


def _stop(number: int, _: object) -> None:
    signal.signal(number, signal.SIG_IGN)  # a second one must not cut the cleaning up short
    raise SystemExit(128 + number)


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """The stack unwinds, which ends the workers and removes partial files.

    The status is the shell's: 128 and the signal's number. A handler of the host's stays in charge.
    """
    is_main = threading.current_thread() is threading.main_thread()
    taken = [
        stopping
        for stopping in _STOPPING
        if is_main and signal.getsignal(stopping) == signal.SIG_DFL
    ]
    for stopping in taken:
        signal.signal(stopping, _stop)
    try:
        yield
    except KeyboardInterrupt:
        raise SystemExit(128 + signal.SIGINT) from None
    finally:
        for stopping in taken:
            signal.signal(stopping, signal.SIG_DFL)
