"""The stream that a writer's output goes to, as text or past its encoder as bytes."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable
from typing import Any, TextIO

from vaux.errors import WrongValueError
from vaux.formats.terminal import is_terminal
from vaux.formats.writers.writer import Writer, to_bytes, to_text

Filter = Callable[[str | bytes], str | bytes]


class Sink:
    """The stream's own encoding and line ends apply."""

    def __init__(self, stream: TextIO, *filters: Filter) -> None:
        self._stream = stream
        self._filters = filters

    def write(self, output: str | bytes) -> None:
        if output:  # even nothing would bring a byte-order mark
            for change in self._filters:
                output = change(output)
            self._put(output)

    def _put(self, output: str | bytes) -> None:
        self._stream.write(to_text(output))


class _ByteSink(Sink):
    def __init__(self, stream: TextIO, *filters: Filter) -> None:
        super().__init__(stream, *filters)
        stream.flush()  # what the caller wrote comes first

    def _put(self, output: str | bytes) -> None:
        self._stream.buffer.write(to_bytes(output))
        if getattr(self._stream, "line_buffering", False):
            self._stream.flush()


def sink_of(stream: TextIO, writer: Writer[Any], is_own_file: bool) -> Sink:
    if writer.is_binary:
        if not hasattr(stream, "buffer") or is_terminal(stream):
            raise WrongValueError("this format is not text; give a file's name as the output")
        return _ByteSink(stream)
    # Standard output may reach a terminal through `head` or `less`.
    is_seen = is_terminal(stream) or (stream is sys.stdout and not writer.is_whole_in_pipes)
    filters = [writer.for_screen] * is_seen
    is_plain = is_own_file or stream is sys.stdout  # others may have wishes about line ends
    if is_plain and type(stream) is io.TextIOWrapper and stream.encoding == "utf-8":
        return _ByteSink(stream, *filters, valid_bytes)
    return Sink(stream, *filters)


def valid_bytes(text: str | bytes) -> bytes:
    """As UTF-8, with ? for a lone surrogate."""
    if isinstance(text, bytes) and b"\xed" not in text:  # with which each of them starts
        return text
    return to_text(text).encode(errors="replace")
