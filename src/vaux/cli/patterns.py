"""The command that runs one graph as a pattern."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from vaux.cli import warn
from vaux.cli.options import language_options
from vaux.cli.running import run_command
from vaux.cli.texts import context_options, format_option, input_options, sentences_option
from vaux.cli.unitex import report
from vaux.formats.matches.marked import MatchConlluWriter, MatchHtmlWriter, MatchXmlWriter
from vaux.formats.matches.rewriting import REWRITINGS, RewritingWriter
from vaux.formats.matches.rows import MatchRowsWriter
from vaux.formats.output import chosen_format
from vaux.formats.writers.concordance import ConcordanceWriter, View
from vaux.formats.writers.sheets import SHEET_FORMATS
from vaux.formats.writers.writer import Layout, Writer
from vaux.graph import Graph
from vaux.pipeline import Pipeline
from vaux.sources import Additions
from vaux.workbench.locate import Locator

if TYPE_CHECKING:
    from vaux.unitex.search import UnitexSearch

_MARKING: dict[str, type[Writer[Any]]] = {
    "conllu": MatchConlluWriter,
    "xml": MatchXmlWriter,
    "html": MatchHtmlWriter,
}
_FORMATS = (*SHEET_FORMATS, "concordance", *REWRITINGS, *_MARKING)


@click.command()
@click.argument("graph")
@input_options
@format_option(_FORMATS)
@sentences_option
@click.option(
    "--merge", is_flag=True, help="Print only each match, with the graph's outputs in it."
)
@click.option("--replace", is_flag=True, help="Print only the graph's outputs for each match.")
@click.option(
    "--dictionary", multiple=True, metavar="FILE", help="A DELAF for a Unitex graph's masks."
)
@context_options(None)
@language_options
def locate(
    additions: Additions,
    graph: str,
    format_: str | None,
    merge: bool,
    replace: bool,
    dictionary: Sequence[str],
    view: View,
    **options: Any,
) -> None:
    """Run one graph as a pattern.

    GRAPH is a name, an expression, or a Unitex .grf file. The formats `merged` and `replaced` give
    the whole text, with the graph's outputs put in or put in the place of each match.
    """
    if merge and replace:
        raise click.UsageError("give either --merge or --replace, not both")
    chosen = format_ or chosen_format(None, options["output"], "table")
    shown = "merged" if merge else "replaced" if replace else ""
    if shown and chosen not in ("table", shown):
        warn(f"--{shown[:-1]} has no effect on this format; --format {shown} gives the whole text")
    if (view.sample or view.order) and chosen in (*REWRITINGS, *_MARKING):
        warn("--sort and --sample have no effect on a format that keeps the whole text")
    search = _search(additions, graph, dictionary)
    view = view._replace(order=view.order or ("match" if chosen == "concordance" else "position"))
    writer = _writer(chosen, view, search.captures, shown)
    run_command(search.pipeline, writer, search=search.batch, **options)


def _search(additions: Additions, graph: str, dictionary: Sequence[str]) -> Locator | UnitexSearch:
    if graph.endswith(".grf"):
        from vaux.unitex.search import UnitexSearch

        search = UnitexSearch(Pipeline(additions), Path(graph), list(map(Path, dictionary)))
        report(search.losses)
        return search
    if dictionary:
        raise click.UsageError("--dictionary is for .grf graphs; use --lexicon")
    return Locator(Pipeline(additions), Graph(graph))


def _writer(
    name: str, view: View, captures: Sequence[str], shown: str
) -> Callable[[Layout], Writer[Any]]:
    if name in SHEET_FORMATS:
        return partial(MatchRowsWriter, format=name, view=view, captures=captures, shown=shown)
    if name == "concordance":
        return partial(ConcordanceWriter, format="table", view=view)
    return _MARKING.get(name) or partial(RewritingWriter, mode=name)
