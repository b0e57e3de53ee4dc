"""One task for each file on a Dask cluster whose workers see the same files as the caller."""

from __future__ import annotations

import contextlib
import glob
import os
from pathlib import Path
from typing import Any

from vaux.corpus.jobs import Job, Report, Watcher, write_each
from vaux.errors import VauxError, WrongValueError
from vaux.formats.files import STANDARD_INPUT
from vaux.formats.inputs import Input

_CONNECT_SECONDS = 10


def write_on_cluster(
    job: Job, targets: dict[Input, Path], scheduler: Any, report: Report, watcher: Watcher
) -> None:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise VauxError(
            'a scheduler needs Dask: pip install ".[dask]" in the vaux folder'
        ) from None
    if any(source.path == STANDARD_INPUT for source in targets):
        raise WrongValueError("a cluster cannot read standard input; give it files")
    with contextlib.ExitStack() as stack:
        client = scheduler
        if not isinstance(client, Client):
            try:
                client = stack.enter_context(Client(scheduler, timeout=_CONNECT_SECONDS))
            except (OSError, ValueError, TypeError) as error:
                raise VauxError(f"cannot reach the Dask scheduler {scheduler}: {error}") from None
        futures = {
            client.submit(_write_one, job, os.getcwd(), source, path.absolute(), pure=False): source
            for source, path in targets.items()
        }
        errors = {}
        for future in as_completed(futures):
            source = futures[future]
            try:
                errors[source] = future.result()
            except Exception as error:  # the file killed every worker that tried it, or the like
                errors[source] = f"{source.path}: the cluster failed on this file: {error!r:.200}"
            if errors[source]:
                watcher.failed(errors[source])
            with contextlib.suppress(OSError):
                watcher.read(os.path.getsize(source.path))
    for source, path in targets.items():
        if errors[source]:
            report.failed[source.path] = errors[source]
        else:
            report.done.append(source.path)
        for left in path.parent.glob(f".{glob.escape(path.name)}.*.partial"):  # by a killed worker
            left.unlink(missing_ok=True)


def _write_one(job: Job, folder: str, source: Input, path: Path) -> str | None:
    """Writing is atomic, so Dask may run this again when a worker dies."""
    report = Report()
    write_each(job, {source._replace(folder=folder): path}, 1, report, Watcher())
    return report.failed.get(source.path)
