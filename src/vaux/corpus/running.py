"""Which inputs go to which outputs, and where the work is done."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, TextIO

from vaux.corpus.cluster import write_on_cluster
from vaux.corpus.jobs import Job, Report, Watcher, results_of
from vaux.corpus.resuming import Options, OptionsLog, options_of
from vaux.corpus.writing import write_each, write_file, write_stream
from vaux.errors import WrongValueError
from vaux.formats.devices import is_windows_device
from vaux.formats.inputs import Input, find_inputs
from vaux.formats.kinds import unpacked_name
from vaux.formats.partial_files import remove_abandoned
from vaux.formats.saving import keep_inputs, path_or_stream
from vaux.formats.unpacking import STANDARD_INPUT
from vaux.formats.writers.writer import check_layout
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
        what = "resuming" if resume else "a scheduler"
        raise WrongValueError(f"{what} needs an output folder (--output-dir)")
    check_layout(job.writer([]))
    processes, watcher = process_count(n_process), watcher or Watcher()
    if output_dir is not None:
        [folder] = as_paths([output_dir], "output_dir")
        keep_inputs([folder], (path for path in paths if isinstance(path, str)))
        targets = _targets(job, find_inputs(paths, job.options, watcher.warn, folder), folder)
        record, options = OptionsLog(folder), options_of(job)
        remove_abandoned({*targets.values(), *record.outputs()})
        if resume:
            targets = _undone(targets, record, options, watcher)
        record.announce((path for source, path in targets.items() if not source.error), options)
        watcher.started(list(targets))
        if scheduler is None:
            write_each(job, targets, processes, watcher)
        else:
            write_on_cluster(job, targets, scheduler, watcher)
        return watcher.report
    target, inputs = path_or_stream(output), find_inputs(paths, job.options, watcher.warn)
    watcher.started(inputs)
    with closing(results_of(job, inputs, True, processes, watcher)) as results:
        if isinstance(target, Path):
            keep_inputs([target], (source.file for source in inputs))
            remove_abandoned([target])
            write_file(job, inputs, results, target, watcher)
        else:
            write_stream(job, inputs, results, target, watcher)
    return watcher.report


def _targets(job: Job, inputs: list[Input], folder: Path) -> dict[Input, Path]:
    suffix = job.writer([]).suffix
    targets = {source: folder / (unpacked_name(source.relative) + suffix) for source in inputs}
    keep_inputs((path for s, path in targets.items() if not s.error), (s.file for s in inputs))
    for path, count in Counter(path for s, path in targets.items() if not s.error).items():
        if is_windows_device(path):  # as for an archive's aux.txt
            raise WrongValueError(f"{path}: Windows keeps this name for a device; use --output")
        if count > 1:
            first, second, *_ = (s.path for s in targets if targets[s] == path)
            raise WrongValueError(
                f"{first} and {second} would both be written to {path};"
                " give the folder that holds both, or run them one at a time"
            )
    return targets


def _undone(
    targets: dict[Input, Path], record: OptionsLog, options: Options, watcher: Watcher
) -> dict[Input, Path]:
    undone, unknown, differing = {}, [], []
    changed: dict[str, None] = {}
    for source, path in targets.items():
        earlier = record.options(path)
        if not _is_up_to_date(path, source):
            undone[source] = path
        elif earlier and (
            names := [n for n in options | earlier if earlier.get(n) != options.get(n)]
        ):
            undone[source] = path
            differing.append(path)
            changed |= dict.fromkeys(f"--{name}" for name in names)
        else:
            watcher.report.skipped.append(source.path)
            unknown += [path] * (not earlier)
    if differing:
        watcher.warn(
            f"{_some(differing)}: made with other options ({', '.join(changed)}); done again"
        )
    if unknown:
        watcher.warn(
            f"{_some(unknown)}: kept, though there is no record of the options that were used"
        )
    return undone


def _some(paths: list[Path]) -> str:
    return str(paths[0]) + f" and {len(paths) - 1:,} more" * (len(paths) > 1)


def _is_up_to_date(output: Path, source: Input) -> bool:
    try:
        is_file = source.path != STANDARD_INPUT and not source.error
        return is_file and os.path.getmtime(output) >= os.path.getmtime(source.file)
    except OSError:
        return False
