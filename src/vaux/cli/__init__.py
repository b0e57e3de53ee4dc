"""The `vaux` command."""

from __future__ import annotations

import io
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from vaux import __version__
from vaux.cli.signals import stopping_on_signals
from vaux.errors import VauxError, VauxWarning

_COULD_NOT_RUN = 2  # as for a wrong flag; 1 says that a command ran and found faults

# Each command's module is imported when the command runs.
_COMMANDS = {
    "lemmatize": "texts",
    "concordance": "texts",
    "count": "texts",
    "analyze": "words",
    "generate": "words",
    "conjugate": "words",
    "lexc": "words",
    "explain": "workbench",
    "grammar": "workbench",
    "evaluate": "treebanks",
    "train": "treebanks",
    "learn": "treebanks",
    "tables": "tables",
}


def warn(message: object) -> None:
    click.echo(f"vaux: {message}", err=True)


@contextmanager
def _saying_warnings() -> Iterator[None]:
    """Each of ours once, as a line like the other messages."""
    said, usual = set(), warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if category is not VauxWarning:
            usual(message, category, *place, **more)
        elif str(message) not in said:
            said.add(str(message))
            warn(message)

    with warnings.catch_warnings():
        warnings.simplefilter("always", VauxWarning)
        warnings.showwarning = show
        yield


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"vaux.cli.{_COMMANDS[cmd_name]}"), cmd_name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="replace")
        try:
            try:
                with stopping_on_signals(), _saying_warnings():
                    return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except VauxError as error:
            warn(error)
            ctx.exit(_COULD_NOT_RUN)
        except OSError as error:
            # Python would try to flush again on leaving, and complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(error, BrokenPipeError):  # the reader has seen enough
                ctx.exit(0)
            warn(f"{error.filename or 'output'}: {error.strerror}")
            ctx.exit(_COULD_NOT_RUN)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="vaux")
def main() -> None:
    """Lemmatize compound verbs with finite-state local grammars."""
