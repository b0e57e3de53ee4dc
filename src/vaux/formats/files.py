"""Opening the user's text files."""

from __future__ import annotations

import gzip
import sys
from collections.abc import Iterator

from vaux.errors import VauxError
from vaux.text.decoding import decode


def read_text(path: str) -> str:
    try:
        content = sys.stdin.buffer.read() if path == "-" else open(path, "rb").read()
    except OSError as error:
        raise VauxError(f"{path}: {error.strerror}") from None
    if content.startswith(b"\x1f\x8b"):
        content = gzip.decompress(content)
    return decode(content, path, hint="save the file as UTF-8")


def read_lines(path: str) -> Iterator[str]:
    yield from read_text(path).split("\n")
