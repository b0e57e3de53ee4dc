"""The `vaux` command."""

from __future__ import annotations

import errno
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
from vaux.engine.choice import engine_name
from vaux.errors import VauxError, VauxWarning
from vaux.formats.terminal import harmless

_COULD_NOT_RUN = 2  # as for a wrong flag; 1 says that a command ran and found faults

# Each command's module is imported when the command runs.
_COMMANDS = {
    "lemmatize": "texts",
    "concordance": "texts",
    "count": "counting",
    "compare": "counting",
    "locate": "patterns",
    "transform": "transform",
    "lint": "lint",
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


def say(line: object) -> None:
    """For people, who may read it through a pipe."""
    click.echo(harmless(str(line)))


def warn(message: object) -> None:
    click.echo(harmless(f"vaux: {message}"), err=True)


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


@contextmanager
def _harmless_usage_errors() -> Iterator[None]:
    """They quote arguments, which may be a text or the names of files."""
    try:
        yield
    except click.UsageError as error:
        message = error.format_message()
        if harmless(message) == message:
            raise
        raise click.UsageError(harmless(message), error.ctx) from None


def _is_closed_pipe(error: OSError) -> bool:
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"vaux.cli.{_COMMANDS[cmd_name]}"), cmd_name)
        return command

    def main(self, *arguments: Any, **options: Any) -> Any:
        """The same bytes on every system: Windows would give a pipe a code page and CRLF."""
        for stream, errors in (sys.stdout, "replace"), (sys.stderr, "backslashreplace"):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors=errors, newline="\n")
        return super().main(*arguments, **options)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _harmless_usage_errors():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                with stopping_on_signals(), _saying_warnings(), _harmless_usage_errors():
                    return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except VauxError as error:
            warn(error)
            ctx.exit(_COULD_NOT_RUN)
        except OSError as error:
            # Python would try to flush again on leaving, and complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if _is_closed_pipe(error):  # the reader has seen enough
                ctx.exit(0)
            warn(f"{error.filename or 'output'}: {error.strerror}")
            ctx.exit(_COULD_NOT_RUN)


def _show_version(context: click.Context, _: object, is_asked: bool) -> None:
    if is_asked:
        try:
            click.echo(f"vaux, version {__version__} ({engine_name()})")
        except VauxError as error:
            raise click.UsageError(str(error)) from None
        context.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and the engine, and exit.",
)
def main() -> None:
    """Find, count, check and change the verb groups of English, French and Czech text."""
