"""The command that says a text otherwise."""

from __future__ import annotations

import difflib
import sys

import click

from vaux.cli import warn
from vaux.cli.options import (
    feature_option,
    language_options,
    rewriting_options,
    text_inputs,
    write_output,
)
from vaux.errors import VauxError
from vaux.formats.rewritable import Rewritable, rewritable_inputs
from vaux.formats.unpacking import STANDARD_INPUT
from vaux.formats.writers.writer import one_line, place
from vaux.pipeline import Pipeline
from vaux.record.features import parse_features
from vaux.rewording.planning import Wish
from vaux.rewording.request import revised, wish_for
from vaux.sources import Additions


@click.command()
@feature_option("Give the text this", "past, active, negated, perfect=no, modal=can…")
@click.option("--diff", is_flag=True, help="Print only what changes, as a unified diff.")
@click.option("-i", "--in-place", is_flag=True, help="Write each file again.")
@click.option("-q", "--quiet", is_flag=True, help="Do not name the groups that are left alone.")
@rewriting_options
@language_options
def transform(
    additions: Additions,
    paths: tuple[str, ...],
    text: str | None,
    features: list[str],
    diff: bool,
    in_place: bool,
    quiet: bool,
    input_format: str | None,
    encoding: str | None,
) -> None:
    """Change the tense, polarity or voice of texts and manuals."""
    if in_place and (not paths or STANDARD_INPUT in paths):
        raise click.UsageError("--in-place needs files")
    pipeline, has_failed = Pipeline(additions), False
    lexicon = pipeline.language.lexicon
    wish = wish_for(lexicon, parse_features(features, lexicon.record))
    for source in rewritable_inputs(text_inputs(paths, text), input_format):
        try:
            file = Rewritable(source, input_format, encoding)
            before = file.written
            _change(pipeline, file, wish, quiet)
            if in_place and file.written != before:
                file.save()
        except VauxError as error:
            warn(error)
            has_failed = True
            continue
        if diff:
            write_output(_difference(before, file), None)
        elif not in_place:
            write_output(file.written + "\n" * (text is not None), None)
    sys.exit(has_failed)


def _change(pipeline: Pipeline, file: Rewritable, wish: Wish, quiet: bool) -> None:
    revision = revised(pipeline, file.text, file.passages(pipeline.language.lexicon, warn), wish)
    line, done = 1, 0
    for group in () if quiet else revision.left:
        line, done = line + file.text.count("\n", done, group.start), group.start
        where = place(file.name, line)
        warn(f"{where}{': ' * bool(where)}left “{one_line(group.text)}”: {group.reason}")
    if not quiet and not all(map(file.can_edit, revision.edits)):
        warn(f"{file.name}: left its titles and tables, whose lines must keep their lengths")
    file.edit(filter(file.can_edit, revision.edits))


def _difference(before: str, file: Rewritable) -> str:
    old, new = (list(map("{}\n".format, text.split("\n"))) for text in (before, file.written))
    for lines in old, new:
        lines[-1:] = [f"{lines[-1]}\\ No newline at end of file\n"] * (lines[-1] != "\n")
    name = file.name or "text"
    return "".join(difflib.unified_diff(old, new, name, name))
