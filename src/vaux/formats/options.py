"""How the user asks for files to be read, and the file that a reader is given."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from vaux.errors import WrongTypeError, WrongValueError
from vaux.formats.files import TextFile, check_encoding
from vaux.formats.kinds import SUFFIXES
from vaux.formats.unpacking import Content
from vaux.lexicon.lexicon import Lexicon
from vaux.passages.passage import Fields

Warn = Callable[[str], object]

LETTER = re.compile(r"[^\W\d_]")
_MOST_WARNINGS = 5


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    field: str | None = None
    encoding: str | None = None
    keep: tuple[str, ...] = ()  # the fields that go along with the text

    def __post_init__(self) -> None:
        named = [(name, getattr(self, name)) for name in ("format", "field", "encoding")]
        given = [(name, value) for name, value in named if value is not None]
        for name, value in given + [("field to keep", name) for name in self.keep]:
            if not isinstance(value, str):
                raise WrongTypeError(f"expected the {name} as a str, not {type(value).__name__}")
        if self.format is not None and self.format not in SUFFIXES:
            known = ", ".join(SUFFIXES)
            raise WrongValueError(f"unknown input format {self.format!r}; expected one of {known}")
        check_encoding(self.encoding)


class InputFile(TextFile):
    """A file with the user's options, and a way to speak to the user."""

    def __init__(
        self,
        content: Content,
        lexicon: Lexicon,
        options: ReadOptions,
        warn: Warn,
        text: str | None = None,
    ) -> None:
        super().__init__(content, lexicon, options.encoding, text)
        self.options = options
        self._warn = warn
        self._warnings = 0
        self._unmet = set(options.keep)
        self.why_no_text = ""  # a reader's guess, in case the file turns out to have no word

    def warn(self, message: str, line: int | None = None) -> None:
        self._warnings += line is not None
        if line is None or self._warnings <= _MOST_WARNINGS:
            self.warn_once(message, line)

    def warn_once(self, message: str, line: int | None) -> None:
        """For what a file is told only once, and so is never left out as one of many."""
        place = self.name if line is None else f"{self.name}:{line}"
        self._warn(f"{place}: {message}" if self.name else message)

    def kept(self, fields: Fields) -> Fields:
        """Those of the fields that the user asked for."""
        kept = {name: fields[name] for name in self.options.keep if name in fields}
        self._unmet.difference_update(kept)
        return kept

    def finish(self) -> None:
        """Says what could only be known at the end."""
        if self._warnings > _MOST_WARNINGS:
            self.warn(f"and {self._warnings - _MOST_WARNINGS:,} more such lines")
        if self._unmet:
            self.warn(f"found no field {listing(sorted(self._unmet))} to keep")


def listing(names: Iterable[object]) -> str:
    shown = [repr(str(name)[:30]) for name in names]
    return ", ".join(shown[:12]) + ", …" * (len(shown) > 12)
