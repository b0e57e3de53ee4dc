"""The options that several commands share."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

from vaux.formats.inputs import Input
from vaux.formats.kinds import SUFFIXES
from vaux.formats.saving import written_whole
from vaux.formats.terminal import harmless, is_terminal
from vaux.formats.unpacking import STANDARD_INPUT
from vaux.record.columns import asked_columns
from vaux.sources import language_of, read_additions

Command = Callable[..., None]


grammar_option = click.option(
    "--grammar", multiple=True, metavar="PATH", help="Your own grammar file or folder."
)
jobs_option = click.option(
    "-j", "--jobs", default=1, show_default=True, help="Processes; -1 for all cores."
)
load_option = click.option(
    "--load", multiple=True, metavar="FOLDER", help="Your own folder of grammars and lexicons."
)
lexicon_option = click.option(
    "--lexicon", multiple=True, metavar="PATH", help="Your own lexicon, tagger or folder."
)


def lexicon_options(command: Command) -> Command:
    """--lang, --load and --lexicon, which reach the command as `additions`."""

    @click.option("-l", "--lang", help="The language.  [default: that of --load, or en]")
    @load_option
    @lexicon_option
    @functools.wraps(command)
    def with_language(
        lang: str | None,
        load: list[str],
        lexicon: list[str],
        grammar: Sequence[str] = (),
        **others: Any,
    ) -> None:
        lang = language_of(load) if lang is None else lang
        command(additions=read_additions(lang, grammar, lexicon, load), **others)

    return with_language


def language_options(command: Command) -> Command:
    """The same with --grammar, for a command that uses the graphs."""
    return grammar_option(lexicon_options(command))


encoding_option = click.option(
    "--encoding", metavar="NAME", help="The input's encoding, where it cannot be told."
)
structural_option = click.option(
    "--structural-only", is_flag=True, help="Leave out the groups that the tagger had to choose."
)
output_option = click.option(
    "-o", "--output", metavar="FILE", help="Write here, not to standard output."
)
columns_option = click.option(
    "--columns",
    multiple=True,
    callback=lambda _, __, given: asked_columns(given or None),
    metavar="NAMES",
    help="Write these columns: lemma,tense,file. +NAME and -NAME change the usual ones.",
)


def feature_option(purpose: str, examples: str) -> Callable[[Command], Command]:
    """The command gets them as written, since only the language knows its fields."""

    def parsed(_: object, __: object, given: Sequence[str]) -> list[str]:
        return [text for texts in given for text in texts.split(",")]

    return click.option(
        "--feature", "features", multiple=True, callback=parsed, help=f"{purpose}: {examples}"
    )


def split_names(_: object, __: object, given: Sequence[str]) -> tuple[str, ...]:
    names = (name.strip() for text in given for name in text.split(","))
    return tuple(dict.fromkeys(filter(None, names)))


def file_options(command: Command) -> Command:
    """How files are read."""
    input_format = click.option(
        "--input-format",
        type=click.Choice(list(SUFFIXES)),
        metavar="NAME",
        help=f"The input's format, where it cannot be told: {', '.join(SUFFIXES)}.",
    )
    field = click.option(
        "--field", help="The JSON field or table column with the text.  [default: text]"
    )
    return input_format(field(encoding_option(command)))


def _input_options(command: Command) -> Command:
    paths = click.argument("paths", nargs=-1, metavar="[FILE|FOLDER]...")
    text = click.option("-t", "--text", help="Read this text instead of files.")
    return paths(text(command))


def reading_options(command: Command) -> Command:
    return _input_options(file_options(command))


def rewriting_options(command: Command) -> Command:
    """For a command whose places count in the files themselves."""
    from vaux.formats.rewritable import REWRITABLE

    input_format = click.option(
        "--input-format", type=click.Choice(REWRITABLE), help="Where the name does not tell it."
    )
    return _input_options(input_format(encoding_option(command)))


def text_inputs(paths: Sequence[str | Input], text: str | None) -> Sequence[str | Input]:
    if text is not None and paths:
        raise click.UsageError("give either --text or files, not both")
    if text is None and not paths and sys.stdin.isatty():
        raise click.UsageError("give files, --text, or a text on standard input")
    return paths or [STANDARD_INPUT if text is None else Input("", "text", text=text)]


def write_output(text: str, output: str | None) -> None:
    """Data, which files and pipes get whole."""
    is_standard = output in (None, STANDARD_INPUT)
    with nullcontext(sys.stdout) if is_standard else written_whole(Path(str(output))) as stream:
        stream.write(harmless(text) if is_terminal(stream) else text)
        if is_standard:
            stream.flush()
