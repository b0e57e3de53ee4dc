"""Keeping a text's control characters from a terminal, which would obey them."""

from __future__ import annotations

import os
import re
from typing import TextIO

CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f](?<!\r(?=\n))")  # all but tabs and line ends


def harmless(text: str) -> str:
    """With a space or U+FFFD for each control character, so that offsets stay true."""
    return CONTROL.sub(lambda control: " " if control[0].isspace() else "\ufffd", text)


def is_terminal(stream: TextIO) -> bool:
    """Windows says so of NUL too, and a caller's stream may have no way to say."""
    is_null = str(getattr(stream, "name", "")).lower() == os.devnull
    return not is_null and hasattr(stream, "isatty") and stream.isatty()
