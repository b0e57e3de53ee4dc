"""The commands that read texts."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import click

from vaux.cli import warn
from vaux.cli.options import (
    Command,
    feature_option,
    language_options,
    output_option,
    reading_options,
    structural_option,
    text_inputs,
)
from vaux.corpus.jobs import Job, Watcher
from vaux.corpus.running import run
from vaux.errors import WrongValueError, suggestion
from vaux.features import Value
from vaux.formats.inputs import Input, ReadOptions
from vaux.formats.output import WRITERS, chosen_writer
from vaux.formats.writers.concordance import ConcordanceWriter, Selection
from vaux.formats.writers.writer import Layout, Writer
from vaux.pipeline import Pipeline
from vaux.sources import Additions


def input_options(command: Command) -> Command:
    command = click.option(
        "-j", "--jobs", default=1, show_default=True, help="Processes; -1 for all cores."
    )(command)
    return reading_options(output_option(structural_option(command)))


@click.command()
@input_options
@click.option(
    "-f",
    "--format",
    "format_",
    type=click.Choice(list(WRITERS)),
    help="The output format.  [default: that of the output's name, or table]",
)
@click.option("--output-dir", metavar="FOLDER", help="Write one file here for each input.")
@click.option("--resume", is_flag=True, help="Skip inputs that --output-dir already has.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@language_options
def lemmatize(
    additions: Additions, format_: str | None, structural_only: bool, **options: Any
) -> None:
    """Find the verb groups in files, folders or standard input."""
    writer = chosen_writer(format_, options["output"], "table")
    run_command(Pipeline(additions, structural_only), writer, **options)


@click.command()
@input_options
@click.option("--lemma", multiple=True, help="Only groups with this lemma or predicate.")
@click.option("--graph", multiple=True, help="Only groups that this graph matched.")
@feature_option("Only groups with this")
@click.option(
    "--aspect-class", multiple=True, help="Only groups whose lemma has a sense in this class."
)
@click.option(
    "--width",
    default=40,
    show_default=True,
    type=click.IntRange(0, 500),
    help="Characters of context.",
)
@language_options
def concordance(
    additions: Additions,
    lemma: tuple[str, ...],
    graph: tuple[str, ...],
    features: list[tuple[str, Value]],
    aspect_class: tuple[str, ...],
    width: int,
    structural_only: bool,
    **options: Any,
) -> None:
    """List the verb groups alphabetically, in their contexts."""
    if chosen_writer(None, options["output"], "table").suffix != ConcordanceWriter.suffix:
        raise click.UsageError("a concordance is plain text; `vaux lemmatize` writes other formats")
    pipeline = Pipeline(additions, structural_only)
    known = {name for name, _ in pipeline.language.program.units if name}
    for name in sorted(set(graph) - known):
        raise WrongValueError(f"the grammar has no graph {name}{suggestion(name, known)}")
    among = frozenset().union(*map(pipeline.language.lexicon.aspect.members, aspect_class))
    selection = Selection(
        tuple(map(str.lower, lemma)), graph, tuple(features), among if aspect_class else None
    )
    run_command(pipeline, partial(ConcordanceWriter, selection=selection, width=width), **options)


def run_command(
    pipeline: Pipeline,
    writer: Callable[[Layout], Writer],
    paths: tuple[str, ...],
    text: str | None,
    input_format: str | None,
    field: str | None,
    encoding: str | None,
    output: str | None,
    jobs: int,
    **batch: Any,
) -> None:
    if output and batch.get("output_dir"):
        raise click.UsageError("give either --output or --output-dir, not both")
    inputs = text_inputs(paths, text)
    job = Job(pipeline, writer, ReadOptions(input_format, field, encoding))
    target = None if batch.get("output_dir") else sys.stdout if output in (None, "-") else output
    shows_bar = sys.stderr.isatty() and not (sys.stdout.isatty() and target is sys.stdout)
    with contextlib.closing(_Progress(shows_bar and text is None)) as progress:
        report = run(job, inputs, target, n_process=jobs, watcher=progress, **batch)
    if report.failed:
        sys.exit(1)


class _Progress(Watcher):
    def __init__(self, shows_bar: bool) -> None:
        self._shows_bar = shows_bar
        self._bar: Any = None

    def started(self, inputs: list[Input]) -> None:
        if self._shows_bar:
            from tqdm import tqdm

            total = sum(os.path.getsize(s.path) for s in inputs if os.path.isfile(s.path))
            self._bar = tqdm(total=total or None, unit="B", unit_scale=True, leave=False)

    def read(self, size: int) -> None:
        if self._bar is not None:
            self._bar.update(size)

    def failed(self, message: str) -> None:
        if self._bar is not None:
            self._bar.clear()
        warn(message)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
