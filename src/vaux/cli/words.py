"""The commands about single words."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable

import click

from vaux.cli.options import language_options, output_option, write_output
from vaux.formats.concordance import parse_filter
from vaux.formats.files import STANDARD_INPUT, TextFile
from vaux.formats.writer import FORMAT_VERSION, one_line
from vaux.language import Language
from vaux.lexicon.aspect import PLAIN
from vaux.lexicon.lexicon import Lexicon
from vaux.morphology import conjugation
from vaux.morphology.analyzer import Analyzer
from vaux.morphology.lexc import write_lexc
from vaux.sources import Additions, with_shipped

tags_option = click.option(
    "--tags",
    default=PLAIN,
    show_default=True,
    metavar="SCHEME",
    help="How aspectual classes are shown: class, valency, rrg, or a scheme of your own.",
)


def _lexicon(additions: Additions) -> Lexicon:
    return Language(with_shipped(additions)).lexicon


def _given(words: Iterable[str], lexicon: Lexicon) -> Iterable[str]:
    if not words and sys.stdin.isatty():
        raise click.UsageError("give words as arguments or on standard input")
    return words or (
        word for line in TextFile(STANDARD_INPUT, lexicon).lines() for word in line.split()
    )


@click.command()
@click.argument("words", nargs=-1)
@tags_option
@click.option("-f", "--format", "format_", type=click.Choice(["table", "jsonl"]), default="table")
@language_options
def analyze(additions: Additions, words: list[str], tags: str, format_: str) -> None:
    """Give every analysis of each word, from the arguments or standard input."""
    lexicon = _lexicon(additions)
    analyzer = Analyzer(lexicon, tags)
    for word in _given(words, lexicon):
        for analysis in analyzer.analyze(word):
            if format_ == "jsonl":
                click.echo(json.dumps(analysis.to_dict() | {"version": FORMAT_VERSION}))
            else:
                cells = [word, analysis.notation, *["guessed"] * analysis.guessed]
                click.echo("\t".join(map(one_line, cells)))


@click.command()
@click.argument("analyses", nargs=-1)
@language_options
def generate(additions: Additions, analyses: list[str]) -> None:
    """Give the forms of each analysis, such as sweep+V+Past."""
    lexicon = _lexicon(additions)
    analyzer, is_complete = Analyzer(lexicon), True
    for analysis in _given(analyses, lexicon):
        forms = analyzer.generate(analysis)
        for form in forms:
            click.echo(f"{analysis}\t{form}")
        if not forms:
            click.echo(f"vaux: no form has the analysis {analysis}", err=True)
            is_complete = False
    sys.exit(not is_complete)


@click.command()
@click.argument("lemma")
@click.option(
    "--feature", multiple=True, help="Print only the form with this: past, passive, modal=can…"
)
@language_options
def conjugate(additions: Additions, lemma: str, feature: list[str]) -> None:
    """Print a verb's table of simple and compound forms, or one of them."""
    lexicon = _lexicon(additions)
    features = dict(parse_filter(text) for texts in feature for text in texts.split(","))
    if features.keys() - {"negated"}:
        click.echo(conjugation.conjugate(lexicon, lemma, features))
        return
    cells = conjugation.table(lexicon, lemma, bool(features.get("negated")))
    rows = [
        ("", "active", "passive"),
        *((name, " / ".join(a), " / ".join(p)) for name, a, p in cells),
    ]
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    for name, active, passive in rows:
        click.echo(f"{name:{widths[0]}}  {active:{widths[1]}}  {passive}".rstrip())


@click.command()
@tags_option
@output_option
@language_options
def lexc(additions: Additions, tags: str, output: str | None) -> None:
    """Write the dictionary in lexc, for foma, HFST or xfst."""
    write_output("".join(f"{line}\n" for line in write_lexc(_lexicon(additions), tags)), output)
