"""The options that several commands share."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import click

from vaux.sources import read_additions

Command = Callable[..., None]


def language_options(command: Command) -> Command:
    """--lang, --grammar and --lexicon, which reach the command as `additions`."""

    @click.option("-l", "--lang", default="en", show_default=True, help="The language.")
    @click.option(
        "--grammar", multiple=True, metavar="PATH", help="Your own grammar file or folder."
    )
    @click.option(
        "--lexicon", multiple=True, metavar="PATH", help="Your own lexicon, tagger or folder."
    )
    @functools.wraps(command)
    def with_language(lang: str, grammar: list[str], lexicon: list[str], **others: Any) -> None:
        command(additions=read_additions(lang, grammar, lexicon), **others)

    return with_language


encoding_option = click.option(
    "--encoding", metavar="NAME", help="The input's encoding, where it cannot be told."
)
