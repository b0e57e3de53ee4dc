"""The errors that vaux raises, and the places in files that they point to."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class VauxError(Exception):
    """The base of every error about input, grammars or lexicons."""

    __module__ = "vaux"


class WrongTypeError(VauxError, TypeError):
    """An argument is not of a type that the function accepts."""


class WrongValueError(VauxError, ValueError):
    """An argument has a value that the function does not accept."""


class VauxWarning(UserWarning):
    """Something in the user's grammars or lexicons has no effect."""


class Place(NamedTuple):
    """A position in a grammar or lexicon file. Lines and columns count from 1."""

    file: str
    line: int
    column: int = 1
    source: str = ""

    def shifted(self, columns: int) -> Place:
        return Place(self.file, self.line, self.column + columns, self.source)

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class SourceError(VauxError):
    """A mistake in a grammar or lexicon file."""

    def __init__(self, message: str, place: Place) -> None:
        super().__init__(message, place)
        self.message = message
        self.place = place

    def __str__(self) -> str:
        heading = f"{self.place}: {self.message}"
        if not self.place.source:
            return heading
        first = max(0, self.place.column - 80)
        line = self.place.source[first : first + 160].replace("\t", " ")
        return f"{heading}\n    {line}\n    {' ' * (self.place.column - 1 - first)}^"


@contextmanager
def needs_extra(extra: str, what: str) -> Iterator[None]:
    """Around the import of an optional dependency."""
    try:
        yield
    except ImportError as error:
        remedy = f'pip install ".[{extra}]" in the vaux folder'
        raise VauxError(f"{what} needs {error.name or extra}: {remedy}") from None


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or all if they are few."""
    from difflib import get_close_matches

    names = sorted(known)
    if close := get_close_matches(name, names, n=1):
        return f"; did you mean {close[0]}?"
    return f"; expected one of {', '.join(names)}" if 0 < len(names) <= 25 else ""
