"""Results streamed to their output, so that an input that fails spoils no other."""

from __future__ import annotations

import io
import itertools
import os
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, TextIO

from vaux.corpus.jobs import Job, Part, Results, Watcher, results_of
from vaux.errors import VauxError, WrongValueError
from vaux.formats.inputs import Input
from vaux.formats.saving import written_whole
from vaux.formats.temporary import temporary_copy
from vaux.formats.unpacking import BLOCK, label
from vaux.formats.writers.writer import Writer, to_text

Pieces = Iterator[str | bytes]


class _NothingWrittenError(Exception):
    """No input could be read, so an earlier output is left as it was."""


def write_each(job: Job, targets: dict[Input, Path], processes: int, watcher: Watcher) -> None:
    with closing(results_of(job, list(targets), False, processes, watcher)) as results:
        for source, path in targets.items():
            make_folder(path.parent)
            write_file(job, [source], results, path, watcher)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise VauxError(f"{folder}: cannot be made: {error.strerror}") from None


def write_file(
    job: Job, inputs: list[Input], results: Results, path: Path, watcher: Watcher
) -> None:
    done = len(watcher.report.done)
    try:
        with written_whole(path, job.writer(inputs).encoding) as stream:
            write_stream(job, inputs, results, stream, watcher, is_own_file=True)
            if inputs and len(watcher.report.done) == done:
                raise _NothingWrittenError
    except _NothingWrittenError:
        pass


def write_stream(
    job: Job,
    inputs: list[Input],
    results: Results,
    stream: TextIO,
    watcher: Watcher,
    is_own_file: bool = False,
) -> None:
    """Nothing is written until an input has given something."""
    with closing(job.writer(inputs)) as writer:
        if writer.is_binary and (not hasattr(stream, "buffer") or stream.isatty()):
            raise WrongValueError("this format is not text; give a file's name as the output")
        is_plain = is_own_file or (stream is sys.stdout and os.linesep == "\n")
        output = _Output(writer, stream, is_plain)
        is_held = writer.whole_files_only or (is_own_file and len(inputs) > 1)
        write = output.held if is_held else output.streamed
        for source in inputs:
            try:
                write(label(source.path), _texts(writer, results))
            except _InputError as error:
                writer.settle(keep=False)
                watcher.fail(source, str(error))
            else:
                writer.settle(keep=True)
                watcher.report.done.append(source.path)
        if output.has_begun or not inputs:
            output.finish()


class _InputError(Exception):
    pass


def _texts(writer: Writer[Any], results: Results) -> Pieces:
    """The output of the next input, between its head and its tail."""
    sentences = 0
    while isinstance(result := next(results), Part):
        yield writer.write(result.prepared, sentences)
        sentences += result.sentences
    if result.error:
        raise _InputError(result.error)


class _Output:
    def __init__(self, writer: Writer[Any], stream: TextIO, is_plain: bool) -> None:
        """A stream that `is_plain` has no wishes of its own about line ends."""
        self._writer = writer
        self._stream = stream
        is_utf8 = type(stream) is io.TextIOWrapper and stream.encoding == "utf-8"
        self._takes_bytes = is_plain and is_utf8
        self.has_begun = False

    def streamed(self, name: str, texts: Pieces) -> None:
        if self._takes_bytes:
            texts = (_valid(own) if isinstance(own, bytes) else own for own in texts)
        first = next(texts, "")
        self._begin(name)
        self._end(itertools.chain([first], texts))

    def held(self, name: str, texts: Pieces) -> None:
        with io.TextIOWrapper(temporary_copy(map(_valid, texts)), "utf-8", newline="") as spool:
            self._begin(name)
            read = spool.buffer.read if self._takes_bytes else spool.read
            self._end(iter(lambda: read(BLOCK) or None, None))

    def finish(self) -> None:
        self._write("" if self.has_begun else self._writer.head())
        for piece in self._writer.tail():
            if isinstance(piece, bytes):
                self._stream.buffer.write(piece)
            else:
                self._write(piece)

    def _begin(self, name: str) -> None:
        self._write(("" if self.has_begun else self._writer.head()) + self._writer.file_head(name))
        self.has_begun = True

    def _end(self, texts: Pieces) -> None:
        last: str | bytes = ""
        for last in filter(None, texts):
            self._write(last)
        is_open = self._writer.ends_lines and bool(last) and last[-1] not in ("\n", ord("\n"))
        self._write(self._writer.file_tail() or "\n" * is_open)

    def _write(self, text: str | bytes) -> None:
        if isinstance(text, bytes) and self._takes_bytes:
            self._stream.flush()
            self._stream.buffer.write(text)
        elif text:  # even nothing would bring a byte-order mark
            self._stream.write(to_text(text))


def _valid(text: str | bytes) -> bytes:
    """As UTF-8, with ? for a lone surrogate."""
    if isinstance(text, bytes) and b"\xed" not in text:  # with which each of them starts
        return text
    return to_text(text).encode(errors="replace")
