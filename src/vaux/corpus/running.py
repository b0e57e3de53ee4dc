"""Which inputs go to which outputs, and where the work is done."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TextIO

from vaux.corpus.cluster import write_on_cluster
from vaux.corpus.jobs import (
    Job,
    Report,
    Watcher,
    results_of,
    write_each,
    write_file,
    write_stream,
)
from vaux.errors import WrongValueError
from vaux.formats.files import STANDARD_INPUT
from vaux.formats.inputs import Input, find_inputs
from vaux.formats.saving import keep_inputs, path_or_stream
from vaux.parallel import process_count
from vaux.sources import PathLike, as_paths


def run(
    job: Job,
    paths: Sequence[str | Input],
    output: PathLike | TextIO | None = None,
    output_dir: PathLike | None = None,
    n_process: int = 1,
    scheduler: Any = None,
    resume: bool = False,
    watcher: Watcher | None = None,
) -> Report:
    if (output is None) == (output_dir is None):
        raise WrongValueError("expected either one output or an output folder")
    if output_dir is None and (resume or scheduler is not None):
        raise WrongValueError("resuming and a scheduler need an output folder (--output-dir)")
    processes, watcher = process_count(n_process), watcher or Watcher()
    report = Report()
    if output_dir is not None:
        [folder] = as_paths([output_dir], "output_dir")
        keep_inputs([folder], (path for path in paths if isinstance(path, str)))
        targets = _targets(job, find_inputs(paths, job.options, folder), folder, report, resume)
        watcher.started(list(targets))
        if scheduler is None:
            write_each(job, targets, processes, report, watcher)
        else:
            write_on_cluster(job, targets, scheduler, report, watcher)
        return report
    target, inputs = path_or_stream(output), find_inputs(paths, job.options)
    watcher.started(inputs)
    results = results_of(job, inputs, True, processes, watcher)
    if isinstance(target, Path):
        keep_inputs([target], (source.path for source in inputs))
        write_file(job, inputs, results, target, report, watcher)
    else:
        write_stream(job, inputs, results, target, report, watcher)
    return report


def _targets(
    job: Job, inputs: list[Input], folder: Path, report: Report, resume: bool
) -> dict[Input, Path]:
    suffix = job.writer(job.layout([])).suffix
    targets = {s: folder / (s.relative.removesuffix(".gz") + suffix) for s in inputs}
    keep_inputs((path for s, path in targets.items() if not s.error), (s.path for s in inputs))
    for path, count in Counter(path for s, path in targets.items() if not s.error).items():
        if count > 1:
            first, second, *_ = (s.path for s in targets if targets[s] == path)
            raise WrongValueError(f"{first} and {second} would both be written to {path}")
    for source, path in list(targets.items()):
        if resume and _is_up_to_date(path, source):
            report.skipped.append(source.path)
            del targets[source]
    return targets


def _is_up_to_date(output: Path, source: Input) -> bool:
    try:
        return source.path != STANDARD_INPUT and os.path.getmtime(output) >= os.path.getmtime(
            source.path
        )
    except OSError:
        return False
