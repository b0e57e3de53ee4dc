"""The commands on lexicon-grammar tables."""

from __future__ import annotations

import sys
from collections import Counter
from typing import Any

import click

from vaux.cli.options import Command, encoding_option, input_format_options, output_option
from vaux.formats.files import STANDARD_INPUT
from vaux.formats.writer import one_line
from vaux.tables import Tables
from vaux.tables.collection import TARGETS
from vaux.tables.headings import NOT_UNDERSTOOD


def tables_option(command: Command) -> Command:
    return click.option(
        "--tables",
        "paths",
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
def convert(paths: list[str], to: str, output: str | None, encoding: str | None) -> None:
    """Write the tables as a lexicon that programs can use."""
    loaded = Tables(paths, encoding=encoding)
    loaded.convert(to, sys.stdout if output in (None, STANDARD_INPUT) else str(output))
    if any(h.kind == NOT_UNDERSTOOD for headings in loaded.headings.values() for h in headings):
        click.echo("vaux: some headings are not understood; see `vaux tables headings`", err=True)


@tables.command()
@click.argument("verb")
@tables_option
@encoding_option
def show(verb: str, paths: list[str], encoding: str | None) -> None:
    """Print a verb's entries, constructions and examples."""
    click.echo(Tables(paths, encoding=encoding).show(verb))


@tables.command()
@click.option("--all", "every", is_flag=True, help="List the headings that are understood too.")
@tables_option
@encoding_option
def headings(paths: list[str], every: bool, encoding: str | None) -> None:
    """List the headings that are not understood, with their numbers of + cells."""
    loaded = Tables(paths, encoding=encoding)
    pluses = Counter(
        (entry.table, column)
        for entry in loaded.entries
        for column, cell in enumerate(entry._cells)
        if cell is True
    )
    by_kind: Counter[str] = Counter()
    for table, own in loaded.headings.items():
        for column, heading in enumerate(own):
            count = pluses[table, column]
            by_kind[heading.kind] += 0 if heading.is_constant else count
            if every or heading.kind == NOT_UNDERSTOOD:
                cells = table, heading.text, heading.kind, heading.reference, heading.constituent
                click.echo("\t".join([*(one_line(cell or "") for cell in cells), str(count)]))
    share = 100 - 100 * by_kind[NOT_UNDERSTOOD] / (by_kind.total() or 1)
    click.echo(
        f"{share:.1f}% of {by_kind.total():,} + cells are under a heading that is understood"
    )


@tables.command()
@click.argument("corpus", nargs=-1, required=True, metavar="FILE|FOLDER...")
@tables_option
@input_format_options
def coverage(corpus: list[str], paths: list[str], **options: Any) -> None:
    """Count the verbs of a French corpus that the tables list, and whose use they describe."""
    click.echo(Tables(paths).coverage(corpus, **options))
