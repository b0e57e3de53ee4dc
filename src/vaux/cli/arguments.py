"""What a shell does to arguments, for Windows, whose shells leave it to the program."""

from __future__ import annotations

import glob
import os
import sys
from collections.abc import Sequence

_BEFORE_TEXT = ("-t", "--text")


def expanded(arguments: Sequence[str]) -> list[str]:
    """With ~ and wildcards in paths. Click would also rewrite a text's "$$", "%%" and "$HOME"."""
    if sys.platform != "win32":
        return list(arguments)
    result: list[str] = []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        result += [argument] if before in _BEFORE_TEXT else _paths(argument)
    return result


def _paths(argument: str) -> list[str]:
    if argument == "~" or argument.startswith(("~/", "~\\")):
        argument = os.path.expanduser(argument)
    if set("*?[").isdisjoint(argument) or os.path.exists(argument):
        return [argument]
    return sorted(glob.glob(argument, recursive=True)) or [argument]
