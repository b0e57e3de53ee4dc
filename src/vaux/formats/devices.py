"""Names that Windows keeps for devices, in any folder: NUL, CON, AUX, and named pipes."""

from __future__ import annotations

import os
import sys
from pathlib import Path

from vaux.sources import PathLike


def is_windows_device(path: PathLike) -> bool:
    return sys.platform == "win32" and os.path.abspath(path).startswith("\\\\.\\")


def real_path(path: PathLike) -> Path:
    """A look at a device may fail, or use up a pipe's one connection."""
    return Path(os.path.abspath(path) if is_windows_device(path) else os.path.realpath(path))
