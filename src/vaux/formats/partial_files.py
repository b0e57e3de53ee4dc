"""The files that outputs are written to until they are whole, and those that killed runs leave.

A run locks its file, and the system lifts the lock however the run ends. Windows needs no lock,
since it removes no file that is open.
"""

from __future__ import annotations

import os
import re
import sys
import uuid
from collections import defaultdict
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO

from vaux.formats.devices import real_path

if sys.platform != "win32":
    import fcntl

_PARTIAL = re.compile(r"\.(.+)\.[0-9a-f]{8}\.partial", re.DOTALL)
_STEM_BYTES = 200  # of the 255 that a name may have


def partial_name(target: Path) -> Path:
    return target.with_name(f".{_stem(target)}.{uuid.uuid4().hex[:8]}.partial")


def _stem(target: Path) -> str:
    stem = target.name[:100]
    while len(os.fsencode(stem)) > _STEM_BYTES:
        stem = stem[:-1]
    return stem


def open_partial(partial: Path, claim: ExitStack) -> BinaryIO:
    """The lock outlasts the file's closing, until `claim` ends, and so covers its renaming."""
    while True:
        file = partial.open("wb")
        if sys.platform != "win32":
            with suppress(OSError):  # where files cannot be locked, none is removed
                fcntl.flock(file, fcntl.LOCK_EX)
                claim.callback(os.close, os.dup(file.fileno()))
        if partial.exists():
            return file
        file.close()  # another run removed it just before we had the lock


def remove_abandoned(outputs: Iterable[Path]) -> None:
    """The partial files of these outputs that no living run is writing."""
    stems: defaultdict[Path, set[str]] = defaultdict(set)
    for output in outputs:
        with suppress(OSError, ValueError):  # not a name that a file can have
            target = real_path(output)
            stems[target.parent].add(_stem(target))
    for folder, wanted in stems.items():
        with suppress(OSError), os.scandir(folder) as entries:
            for entry in entries:
                named = _PARTIAL.fullmatch(entry.name)
                if named and named[1] in wanted and entry.is_file(follow_symlinks=False):
                    _remove_unless_held(entry.path)


def _remove_unless_held(partial: str) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            os.unlink(partial)
        else:
            with open(partial, "r+b") as file:  # NFS locks only what is open for writing
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                os.unlink(partial)
