"""The commands on lexicon-grammar tables."""

from __future__ import annotations

import io
import sys

import click

from vaux.cli import say, warn
from vaux.cli.options import (
    Command,
    encoding_option,
    output_option,
    reading_options,
    text_inputs,
    write_output,
)
from vaux.formats.options import ReadOptions
from vaux.formats.terminal import is_terminal
from vaux.formats.unpacking import STANDARD_INPUT
from vaux.tables import Tables
from vaux.tables.collection import TARGETS
from vaux.tables.corpus import read_occurrences
from vaux.tables.coverage import measure
from vaux.tables.description import describe_headings
from vaux.tables.headings import NOT_UNDERSTOOD


def tables_option(command: Command) -> Command:
    return click.option(
        "--tables",
        multiple=True,
        required=True,
        envvar="VAUX_TABLES",
        show_envvar=True,
        type=click.Path(),
        help="A file or folder of tables. The table of classes must be among or beside them.",
    )(command)


@click.group()
def tables() -> None:
    """Convert and study lexicon-grammar tables of French verbs."""


@tables.command()
@click.option("--to", required=True, type=click.Choice(list(TARGETS)), help="The kind of lexicon.")
@tables_option
@output_option
@encoding_option
def convert(tables: list[str], to: str, output: str | None, encoding: str | None) -> None:
    """Write the tables as a lexicon that programs can use."""
    loaded = Tables(tables, encoding=encoding)
    if output not in (None, STANDARD_INPUT):
        loaded.convert(to, str(output))
    elif is_terminal(sys.stdout):
        loaded.convert(to, converted := io.StringIO())
        write_output(converted.getvalue(), None)
    else:
        loaded.convert(to, sys.stdout)
    if any(h.kind == NOT_UNDERSTOOD for headings in loaded.headings.values() for h in headings):
        warn("some headings are not understood; see `vaux tables headings`")


@tables.command()
@click.argument("verb")
@tables_option
@encoding_option
def show(verb: str, tables: list[str], encoding: str | None) -> None:
    """Print a verb's entries, constructions and examples."""
    say(Tables(tables, encoding=encoding).show(verb))


@tables.command()
@click.option("--all", "every", is_flag=True, help="List the headings that are understood too.")
@tables_option
@encoding_option
def headings(tables: list[str], every: bool, encoding: str | None) -> None:
    """List the headings that are not understood.

    Each comes with its number of + cells.
    """
    loaded = Tables(tables, encoding=encoding)
    for line in describe_headings(loaded.headings, loaded.entries, every):
        say(line)


@tables.command()
@tables_option
@click.option("--tables-encoding", metavar="NAME", help="The tables' own encoding.")
@reading_options
def coverage(
    tables: list[str],
    tables_encoding: str | None,
    paths: list[str],
    text: str | None,
    input_format: str | None,
    field: str | None,
    encoding: str | None,
) -> None:
    """Measure how much of a French corpus the tables describe.

    It counts the verbs that they list, and those that saturate one of their constructions.
    """
    loaded = Tables(tables, encoding=tables_encoding)
    found = read_occurrences(
        text_inputs(paths, text), ReadOptions(input_format, field, encoding), warn
    )
    say(measure(loaded.entries, found))
