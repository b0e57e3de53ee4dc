"""The commands about single words."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterable

import click

from vaux.cli import say, warn
from vaux.cli.options import feature_option, language_options, output_option, write_output
from vaux.errors import WrongValueError
from vaux.formats.files import TextFile
from vaux.formats.terminal import is_terminal
from vaux.formats.unpacking import STANDARD_INPUT
from vaux.formats.writers.jsonl import json_line, with_escaped_controls
from vaux.formats.writers.writer import one_line, to_text
from vaux.language import Language
from vaux.lexicon.aspect import PLAIN
from vaux.lexicon.lexicon import Lexicon
from vaux.morphology import conjugation
from vaux.morphology.analyzer import Analyzer
from vaux.morphology.lexc import write_lexc
from vaux.morphology.school import school_table
from vaux.record.features import parse_features
from vaux.sources import Additions, with_shipped

tags_option = click.option(
    "--tags",
    default=PLAIN,
    show_default=True,
    metavar="SCHEME",
    help="How aspectual classes are shown: class, valency, class-valency, rrg, or your own scheme.",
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
@click.option(
    "-f",
    "--format",
    "format_",
    type=click.Choice(["table", "jsonl"]),
    default="table",
    show_default=True,
    help="The output format.",
)
@language_options
def analyze(additions: Additions, words: list[str], tags: str, format_: str) -> None:
    """Give every analysis of each word.

    The words are the arguments, or else standard input.
    """
    lexicon = _lexicon(additions)
    analyzer = Analyzer(lexicon, tags)
    for word in _given(words, lexicon):
        for analysis in analyzer.analyze(word):
            if format_ == "jsonl":
                write_output(to_text(with_escaped_controls(json_line(analysis.to_dict()))), None)
            else:
                cells = [word, analysis.notation, *["guessed"] * analysis.guessed]
                say("\t".join(map(one_line, cells)))


@click.command()
@click.argument("analyses", nargs=-1)
@language_options
def generate(additions: Additions, analyses: list[str]) -> None:
    """Give the forms of each analysis, such as sweep+V+Past."""
    lexicon = _lexicon(additions)
    analyzer, is_complete = Analyzer(lexicon), True
    for analysis in _given(analyses, lexicon):
        try:
            forms = analyzer.generate(analysis)
            if not forms:
                raise WrongValueError(f"no form has the analysis {analysis}")
        except WrongValueError as error:
            warn(error)
            forms, is_complete = [], False
        for form in forms:
            say(f"{analysis}\t{form}")
    sys.exit(not is_complete)


@click.command()
@click.argument("lemma")
@feature_option("Print only the form with this", "past, passive, negated, modal=can…")
@click.option(
    "-f",
    "--format",
    "format_",
    type=click.Choice(["school", "table"]),
    help="A block for each conjugation, or a line.  [default: school on a terminal]",
)
@language_options
def conjugate(additions: Additions, lemma: str, features: list[str], format_: str | None) -> None:
    """Print a verb's simple and compound forms."""
    lexicon = _lexicon(additions)
    asked = parse_features(features, lexicon.record)
    if asked.keys() - {"negated"}:
        say(conjugation.conjugate(lexicon, lemma, asked))
        return
    negated = bool(asked.get("negated"))
    if format_ == "school" or (not format_ and is_terminal(sys.stdout)):
        width = shutil.get_terminal_size().columns
        say("\n".join(school_table(lexicon, lemma, negated, width)).rstrip())
        return
    rows = [
        (name, " / ".join(conjugation.distinct(active)), " / ".join(conjugation.distinct(passive)))
        for name, active, passive in conjugation.table(lexicon, lemma, negated)
    ]
    rows.insert(0, ("", "active", "passive" * any(passive for _, _, passive in rows)))
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    for name, active, passive in rows:
        say(f"{name:{widths[0]}}  {active:{widths[1]}}  {passive}".rstrip())


@click.command()
@tags_option
@output_option
@language_options
def lexc(additions: Additions, tags: str, output: str | None) -> None:
    """Write the dictionary in lexc, for foma, HFST or xfst."""
    write_output("".join(f"{line}\n" for line in write_lexc(_lexicon(additions), tags)), output)
