"""A job, and its inputs streamed to their output on one core or several."""

from __future__ import annotations

import itertools
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple, TextIO

from vaux.errors import VauxError
from vaux.formats.files import label
from vaux.formats.inputs import Input, ReadOptions, read_passages
from vaux.formats.saving import written_whole
from vaux.formats.writers.writer import Layout, Part, Writer
from vaux.parallel import batches, ordered_map
from vaux.passages.passage import Passage
from vaux.pipeline import Pipeline


@dataclass
class Report:
    """The inputs that were done, those that an earlier run had done, and why the others failed."""

    done: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    failed: dict[str, str] = field(default_factory=dict)


class Job(NamedTuple):
    pipeline: Pipeline
    writer: Callable[[Layout], Writer]
    options: ReadOptions

    def layout(self, inputs: list[Input]) -> Layout:
        kinds = [self.options.format_of(source.path) for source in inputs]
        has_places = len(kinds) > 1 or not set(kinds) <= {"text", "xml", "html"}
        language = self.pipeline.language
        return Layout(language.lexicon, language.sources.lang, has_places, kinds == ["xml"])


class Watcher:
    """Is told how a run goes."""

    def started(self, inputs: list[Input]) -> None:
        pass

    def read(self, size: int) -> None:
        pass

    def failed(self, message: str) -> None:
        pass


class _NothingWrittenError(Exception):
    """No input could be read, so an earlier output is left as it was."""


def write_each(
    job: Job, targets: dict[Input, Path], processes: int, report: Report, watcher: Watcher
) -> None:
    results = results_of(job, list(targets), False, processes, watcher)
    for source, path in targets.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise VauxError(f"{path.parent}: cannot be made: {error.strerror}") from None
        write_file(job, [source], results, path, report, watcher)


class _End(NamedTuple):
    """Follows each file's passages through the workers."""

    error: str | None


def results_of(
    job: Job, inputs: list[Input], together: bool, processes: int, watcher: Watcher
) -> Iterator[Part | _End]:
    def items() -> Iterator[tuple[Input, Passage | _End]]:
        for source in inputs:
            lexicon = job.pipeline.language.lexicon
            try:
                for passage in read_passages(source, job.options, lexicon, watcher.read):
                    yield source, passage
                yield source, _End(None)
            except VauxError as error:
                yield source, _End(str(error))

    tasks = batches(items(), lambda item: len(item[1].text) if isinstance(item[1], Passage) else 0)
    work = partial(_render, job, inputs[:2] if together else None)  # two tell the layout
    return itertools.chain.from_iterable(ordered_map(work, tasks, processes))


def _render(
    job: Job, together: list[Input] | None, items: list[tuple[Input, Passage | _End]]
) -> list[Part | _End]:
    passages = [item for _, item in items if isinstance(item, Passage)]
    results: list[Part | _End] = []
    with job.pipeline.runner(sum(len(passage.text) for passage in passages)):
        groups = iter(job.pipeline.batch(passages))
        for source, own in itertools.groupby(items, key=lambda item: item[0]):
            writer = job.writer(job.layout(together or [source]))
            results += [i if isinstance(i, _End) else writer.part(i, next(groups)) for _, i in own]
    return results


def write_file(
    job: Job,
    inputs: list[Input],
    results: Iterator[Part | _End],
    path: Path,
    report: Report,
    watcher: Watcher,
) -> None:
    done = len(report.done)
    try:
        with written_whole(path, job.writer(job.layout(inputs)).encoding) as stream:
            write_stream(
                job, inputs, results, stream, report, watcher, whole_files_only=len(inputs) > 1
            )
            if inputs and len(report.done) == done:
                raise _NothingWrittenError
    except _NothingWrittenError:
        pass


def write_stream(
    job: Job,
    inputs: list[Input],
    results: Iterator[Part | _End],
    stream: TextIO,
    report: Report,
    watcher: Watcher,
    whole_files_only: bool = False,
) -> None:
    """Nothing is written until an input has given something."""
    writer = job.writer(job.layout(inputs))
    head: str | None = writer.head()
    for source in inputs:
        with ExitStack() as stack:
            held: IO[str] | None = None
            if whole_files_only or writer.whole_files_only:
                spool = tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace", newline="")  # noqa: SIM115
                held = stack.enter_context(spool)
            sink = held or stream
            opening = (head or "") + writer.file_head(label(source.path))
            last = "\n"
            while isinstance(result := next(results), Part):
                sink.write(opening + result.text)
                writer.keep(result.rows)
                opening, last = "", result.text[-1:] or last
                head = head if held else None
            if result.error:
                report.failed[source.path] = result.error
                watcher.failed(result.error)
                writer.settle(keep=False)
                continue
            sink.write(opening + (writer.file_tail() or "\n" * (last != "\n")))
            if held:
                held.seek(0)
                shutil.copyfileobj(held, stream)
            head = None
            writer.settle(keep=True)
            report.done.append(source.path)
    if head is None or not inputs:
        stream.write(head or "")
        stream.writelines(writer.tail())
