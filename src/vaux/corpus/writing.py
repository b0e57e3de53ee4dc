"""Results streamed to their output, so that an input that fails spoils no other."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, TextIO

from vaux.corpus.jobs import End, Job, Part, Results, Watcher, results_of
from vaux.corpus.sinks import Sink, sink_of, valid_bytes
from vaux.errors import VauxError
from vaux.formats.inputs import Input
from vaux.formats.saving import written_whole
from vaux.formats.temporary import temporary_copy
from vaux.formats.unpacking import label
from vaux.formats.writers.writer import Writer
from vaux.parallel import batches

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
        output = _Output(writer, sink_of(stream, writer, is_own_file))
        is_held = writer.whole_files_only or (is_own_file and len(inputs) > 1)
        write = output.held if is_held else output.streamed
        for source in inputs:
            try:
                write(label(source.path), _next_output(writer, results))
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


def _next_output(writer: Writer[Any], results: Results) -> Pieces:
    """The output of the next input, between its head and its tail."""
    first = next(results)
    if isinstance(first, Part):
        yield ""  # the input can be read, though it may have no rows
    yield from _blocks(_rows(writer, itertools.chain([first], results)))


def _rows(writer: Writer[Any], results: Iterator[Part | End]) -> Pieces:
    sentences = 0
    while isinstance(result := next(results), Part):
        yield from writer.write(result.prepared, sentences)
        sentences += result.sentences
    if result.error:
        raise _InputError(result.error)


def _blocks(pieces: Iterator[Any]) -> Pieces:
    """Rows, joined into blocks of a bounded size."""
    for batch in batches(filter(None, pieces), len):
        yield batch[0][:0].join(batch)


class _Output:
    def __init__(self, writer: Writer[Any], sink: Sink) -> None:
        self._writer = writer
        self._sink = sink
        self.has_begun = False

    def streamed(self, name: str, blocks: Pieces) -> None:
        first = last = next(blocks, "")
        self._begin(name)
        for last in itertools.chain([first], blocks):
            self._sink.write(last)
        is_open = self._writer.ends_lines and bool(last) and last[-1] not in ("\n", ord("\n"))
        self._sink.write(self._writer.file_tail() or "\n" * is_open)

    def held(self, name: str, blocks: Pieces) -> None:
        sizes = []  # so that no character is cut in two on the way back

        def measured() -> Iterator[bytes]:
            for block in map(valid_bytes, blocks):
                sizes.append(len(block))
                yield block

        with temporary_copy(measured()) as copy:
            self.streamed(name, map(copy.read, sizes))

    def finish(self) -> None:
        self._sink.write("" if self.has_begun else self._writer.head())
        for block in _blocks(self._writer.tail()):
            self._sink.write(block)

    def _begin(self, name: str) -> None:
        head = "" if self.has_begun else self._writer.head()
        self._sink.write(head + self._writer.file_head(name))
        self.has_begun = True
