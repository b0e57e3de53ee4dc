"""The paragraphs of reStructuredText, found again in the source and with their markup masked.

docutils' parser for inline markup gives no offsets, looks roles up in the host's registry, and
takes quadratic time.
"""

from __future__ import annotations

import re
from typing import NamedTuple

import regex

from vaux.formats.readers.directives import role_prose
from vaux.formats.readers.masking import UNSEEN, Mask, WarnAt, line_starts, one_word

_ROLE = r"[^\W_][\w.+-]{0,40}+(?::[\w.+-]{1,40}+){0,3}"
_SPAN = regex.compile(
    rf"""
      (?P<escape>\\\s?)(?P<escaped>(?<!\s).)?
    | (?<!\w)(?:
          (?P<word>``(?=\S)(?:[^`]|`(?!`)|`(?=``)){{1,2000}}+``)
        | (?P<word>\|(?=\S)[^|]{{1,200}}+(?<=\S)\|_{{0,2}})
        | (?::(?P<role>{_ROLE}):|(?P<link>_))?`(?=\S)(?P<text>(?:[^`\\]|\\.){{1,2000}}+)`
          (?::(?P<role>{_ROLE}):|(?P<link>__?))?
        | \[(?:\*|\#?[\w.-]{{0,60}}+)\]_  # a note's mark
      )(?!\w)
    | (?<![\w*])\*{{1,2}}(?=[^\s*]) | (?<=[^\s*])\*{{1,2}}(?![\w*])
    | (?<=[^\W_])__?(?!\w)  # after a link's name
    """,
    regex.VERBOSE | regex.S,
)
_MARKER = re.compile(r"\s*(?::[^:`]+|\.\. [^:]+)\Z")


class _Piece(NamedTuple):
    start: int
    shown: str
    paragraph: int
    line: int


class Prose:
    """A table's cells do not come in the order of the source, so pieces are held and sorted."""

    def __init__(self, source: str, warn: WarnAt) -> None:
        self.source = source
        self.mask = Mask()
        self._warn = warn
        self._starts = line_starts(source)
        self._has_tabs = "\t" in source
        self._pieces: list[_Piece] = []
        self._ends: dict[int, int] = {}  # of the last piece of each line
        self._paragraph = 0

    def add(self, text: str, first_line: int) -> None:
        masked, offset = _masked(text), 0
        self._paragraph += 1
        for line, written in enumerate(text.split("\n"), first_line):
            first, last = self._starts[line : line + 2]
            # docutils has turned tabs into spaces.
            has_tabs = self._has_tabs and self.source.find("\t", first, last) >= 0
            for piece in re.finditer(r"\S+" if has_tabs else r"\S.*", written):
                start = self._place(piece[0], self._ends.get(line, first), last)
                if start < 0:  # beside a cell that began in an earlier row
                    start = self._place(piece[0], first, last)
                if start >= 0:
                    shown = masked[offset + piece.start() : offset + piece.end()]
                    self._pieces.append(_Piece(start, shown, self._paragraph, line))
                    self._ends[line] = start + len(shown)
            offset += len(written) + 1

    def _place(self, text: str, start: int, end: int) -> int:
        """The name of a field or a directive may have the same words as the text after it."""
        place = self.source.find(text, start, end)
        is_in_marker = _MARKER.match(self.source, start, place + 1)
        return self.source.rfind(text, start, end) if is_in_marker else place

    def flush(self) -> None:
        last, ended, is_warned = None, set(), False
        for piece in sorted(self._pieces):
            if piece.start < self.mask.length:
                continue
            if not last or last.paragraph != piece.paragraph:
                self.mask.end_paragraph()
                if piece.paragraph in ended and not is_warned:
                    message = "cells wrap side by side, so each of their lines is read by itself"
                    self._warn(message, piece.line + 1)
                    is_warned = True
                ended.add(piece.paragraph)
            elif piece.start > self.mask.length:
                self.mask.put(self.mask.length, "\n" if piece.line > last.line else " ")
            self.mask.put(piece.start, piece.shown)
            last = piece
        self._pieces, self._ends = [], {}


def _masked(text: str) -> str:
    return _SPAN.sub(lambda markup: _shown(markup).ljust(len(markup[0]), UNSEEN), text)


def _shown(markup: regex.Match[str]) -> str:
    if markup["escape"]:
        return UNSEEN + (markup["escaped"] or "")
    if markup["text"]:
        # Without a role, most manuals mean code.
        prose = role_prose(
            "emphasis" if markup["link"] else markup["role"] or "code", markup["text"]
        )
        if prose is not None and not prose.startswith("<"):
            return UNSEEN * (markup.start("text") - markup.start()) + prose
    return one_word(len(markup[0])) if markup["word"] or markup["text"] else ""
