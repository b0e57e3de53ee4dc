"""Temporary files, whose folder may fill up before the output's does."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Iterable
from typing import IO

from vaux.errors import VauxError


def temporary_copy(blocks: Iterable[bytes]) -> IO[bytes]:
    """Ready to be read. Closing it removes it."""
    with contextlib.ExitStack() as undo:
        try:
            copy = tempfile.TemporaryFile()  # noqa: SIM115
            undo.callback(_discard, copy)
            for block in blocks:
                copy.write(block)
            copy.seek(0)
        except OSError as error:
            raise no_room(error.strerror) from None
        undo.pop_all()
    return copy


def _discard(copy: IO[bytes]) -> None:
    with contextlib.suppress(OSError):  # closing tries once more to write
        copy.close()


def no_room(cause: object) -> VauxError:
    return VauxError(f"a temporary file cannot be written: {cause}; TMPDIR can name another folder")
