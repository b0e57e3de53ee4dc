"""The commands that exchange graphs and dictionaries with Unitex."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

import click

from vaux.cli import warn
from vaux.cli.options import language_options, output_option, write_output
from vaux.formats.saving import keep_inputs, replacing
from vaux.language import Language
from vaux.sources import Additions, read_source, with_shipped


def report(losses: Iterable[str]) -> None:
    for loss in losses:
        warn(f"not carried over: {loss}")


@click.command("import")
@click.argument("file", type=click.Path(path_type=Path))
@output_option
@language_options
def import_(additions: Additions, file: Path, output: str | None) -> None:
    """Convert a Unitex graph or dictionary.

    A .grf becomes a grammar file, and a DELAF .dic a lexicon file.
    """
    from vaux.grammar.parser import parse_grammar
    from vaux.unitex.delaf import as_lexicon, read_delaf
    from vaux.unitex.importing import import_graph

    keep_inputs(filter(None, [output]), [file])
    language = Language(with_shipped(additions))
    lexicon = language.lexicon
    if file.suffix == ".grf":
        taken = parse_grammar(language.sources.grammars).graphs
        text, losses = import_graph(file, lexicon, taken)
    else:
        text, losses = as_lexicon(read_delaf(read_source(file)), lexicon)
    report(losses)
    write_output(text, output)


@click.command()
@click.argument("name")
@click.option(
    "--output-dir",
    required=True,
    type=click.Path(path_type=Path),
    metavar="FOLDER",
    help="Write the files here.",
)
@language_options
def export(additions: Additions, name: str, output_dir: Path) -> None:
    """Write a graph for Unitex.

    It and its subgraphs become .grf files, beside the dictionary as a DELAF and an Alphabet.txt.
    """
    from vaux.unitex.exporting.folder import export_files

    files, losses = export_files(Language(with_shipped(additions)), name, additions.lang)
    output_dir.mkdir(parents=True, exist_ok=True)
    for file, content in files.items():
        with replacing(output_dir / file) as partial:
            partial.write_bytes(content)
    report(losses)
