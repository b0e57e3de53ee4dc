"""One task for each file on a Dask cluster whose workers see the same files as the caller."""

from __future__ import annotations

import contextlib
import os
import queue
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from vaux.corpus.jobs import Job, Report, Watcher
from vaux.corpus.writing import write_each
from vaux.errors import VauxError, WrongValueError, needs_extra
from vaux.formats.inputs import Input
from vaux.formats.partial_files import remove_abandoned
from vaux.formats.unpacking import STANDARD_INPUT

_CONNECT_SECONDS = 10
_LOOK_SECONDS = 1  # between looks at the cluster while no task ends


def write_on_cluster(
    job: Job, targets: dict[Input, Path], scheduler: Any, watcher: Watcher
) -> None:
    with needs_extra("dask", "a scheduler"):
        from distributed import Client
    if any(source.path == STANDARD_INPUT for source in targets):
        raise WrongValueError("a cluster cannot read standard input; give it files")
    with contextlib.ExitStack() as stack:
        client = scheduler
        if not isinstance(client, Client):
            try:
                opened = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
            except (OSError, ValueError, TypeError) as error:
                raise VauxError(f"cannot reach the Dask scheduler {scheduler}: {error}") from None
            client = stack.enter_context(contextlib.closing(opened))
        done = _run(client, job, targets, watcher)
    watcher.report.done += [source.path for source in targets if source in done]
    remove_abandoned(targets.values())  # by a killed worker


def _run(client: Any, job: Job, targets: dict[Input, Path], watcher: Watcher) -> set[Input]:
    done, folder = set(), os.getcwd()
    if client.status != "running":
        raise VauxError("the Dask client is closed")
    futures = {
        client.submit(
            _write_one, job, source._replace(folder=folder), path.absolute(), pure=False
        ): source
        for source, path in targets.items()
    }
    try:
        for future in _as_completed(client, list(futures), watcher):
            source = futures[future]
            try:
                report = future.result()
            except Exception as error:  # the file killed every worker that tried it, or the like
                _count_workers(client)
                cause = f"the cluster failed on this file: {error!r:.200}"
                cause = str(error) if isinstance(error, VauxError) else cause
                report = Report(failed={source.path: f"{source.path}: {cause}"})
            for warning in report.warnings:
                watcher.warn(warning)
            if report.failed:
                watcher.fail(source, report.failed[source.path])
            else:
                done.add(source)
            with contextlib.suppress(OSError):
                watcher.read(os.path.getsize(source.path))
    finally:
        for future in futures:  # if we were interrupted, the tasks that wait are dropped
            future.release()
    return done


def _as_completed(client: Any, futures: list[Any], watcher: Watcher) -> Iterator[Any]:
    ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
    for future in futures:
        future.add_done_callback(ended.put)
    remaining, had_workers = len(futures), True
    while remaining:
        try:
            future = ended.get(timeout=_LOOK_SECONDS)
        except queue.Empty:
            has_workers = _count_workers(client) > 0
            if had_workers and not has_workers:
                watcher.wait("the Dask cluster has no worker; waiting for one")
            had_workers = has_workers
        else:
            remaining -= 1
            yield future


def _count_workers(client: Any) -> int:
    with contextlib.suppress(Exception):  # Dask has no one error for a scheduler that has gone
        if client.status == "running":
            return len(client.nthreads())
    raise VauxError("the Dask scheduler has closed; run again with --resume to do the other files")


def _write_one(job: Job, source: Input, path: Path) -> Report:
    """Writing is atomic, so Dask may run this again when a worker dies."""
    watcher = Watcher()
    write_each(job, {source: path}, 1, watcher)
    return watcher.report
