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
    from vaux.unitex.delaf import as_lexicon, read_delaf
    from vaux.unitex.importing import import_graph

    keep_inputs(filter(None, [output]), [file])
    lexicon = Language(with_shipped(additions)).lexicon
    if file.suffix == ".grf":
        text, losses = import_graph(file, lexicon)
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

    It and its subgraphs become .grf files, and the dictionary a DELAF.
    """
    from vaux.grammar.compiler import Compilation
    from vaux.unitex.delaf import write_delaf
    from vaux.unitex.exporting import Export, in_unitex_encoding

    language = Language(with_shipped(additions))
    exported = Export(Compilation(language.sources, language.lexicon), name)
    dictionary = "".join(f"{line}\n" for line in write_delaf(language.lexicon))
    output_dir.mkdir(parents=True, exist_ok=True)
    for file, text in {**exported.files, f"{additions.lang}.dic": dictionary}.items():
        with replacing(output_dir / file) as partial:
            partial.write_bytes(in_unitex_encoding(text))
    report([*exported.losses, "the rules that cut contractions and guess unknown words"])
