"""From the marks on a pattern's path to its captures, and to the text that it writes."""

from __future__ import annotations

import bisect
from collections.abc import Iterable
from operator import itemgetter
from typing import Any, NamedTuple

from vaux.engine.interface import RankedText
from vaux.engine.program import AFTER, CLOSE, LEMMA, OPEN, QUOTE, TEXT
from vaux.groups import Capture, Match, VerbGroup


class Mark(NamedTuple):
    """An output, or the edge of a capture, before the token at this position."""

    position: int
    kind: str
    value: Any


class Piece(NamedTuple):
    """A word, or a verb group that was taken whole."""

    position: int
    lemma: str
    group: VerbGroup | None = None


class Taking(NamedTuple):
    """A match, by the positions of its tokens."""

    start: int
    end: int
    pieces: list[Piece]
    marks: list[Mark]


def match_of(
    tokens: RankedText, text: str, taking: Taking, names: Iterable[str], origin: int = 0
) -> Match:
    """`origin` is added to the offsets in the text."""
    parts = _parts(tokens, text, taking, origin)
    captures: dict[str, list[Capture]] = {name: [] for name in names}
    for index, part in parts.items():
        captures[taking.marks[index].value].append(part)
    whole = _capture(tokens, text, taking, taking.start, taking.end, origin)
    # An output quotes the last part of that name before it, or else the first after it.
    quoted = {name: taken[0] for name, taken in captures.items() if taken}
    merged, outputs, done = [], [], whole.start - origin
    waiting: list[str] = []  # the outputs before one token
    last = taking.start

    def insert(offset: int) -> None:
        nonlocal done
        if waiting:
            merged.extend([text[done:offset], *waiting])
            done = max(done, offset)
            waiting.clear()

    for index, (position, kind, value) in enumerate(taking.marks):
        if position > last:
            insert(tokens.starts[last])
            last = position
        if index in parts:
            quoted[value] = parts[index]
        if (kind == AFTER or index in parts) and position > taking.start:
            insert(tokens.ends[position - 1])
        elif kind in (TEXT, QUOTE, LEMMA):
            outputs.append(value if kind == TEXT else _quoted(kind, value, quoted))
            waiting.append(outputs[-1])
    insert(tokens.starts[last] if last < taking.end else tokens.ends[last - 1])
    merged.append(text[done : whole.end - origin])
    written = "".join(merged), "".join(outputs)
    return Match(whole.text, whole.start, whole.end, *written, captures, whole.lemmas)


def _parts(tokens: RankedText, text: str, taking: Taking, origin: int) -> dict[int, Capture]:
    """By the index of the mark that closes each. A capture that took no word has no part."""
    parts, opened = {}, []
    for index, (position, kind, _) in enumerate(taking.marks):
        if kind == OPEN:
            opened.append(position)
        elif kind == CLOSE and (start := opened.pop()) < position:
            parts[index] = _capture(tokens, text, taking, start, position, origin)
    return parts


def _capture(
    tokens: RankedText, text: str, taking: Taking, start: int, end: int, origin: int
) -> Capture:
    first, last = (bisect.bisect_left(taking.pieces, at, key=itemgetter(0)) for at in (start, end))
    lemmas = tuple(piece.lemma for piece in taking.pieces[first:last])
    group = next((piece.group for piece in taking.pieces[first:last] if piece.group), None)
    start, end = tokens.starts[start], tokens.ends[end - 1]
    capture = Capture(text[start:end], origin + start, origin + end, lemmas)
    return capture._with((("group", group),)) if group else capture


def _quoted(kind: str, quote: str, parts: dict[str, Capture]) -> str:
    name, _, argument = quote.partition(".")
    if not (part := parts.get(name)):
        return ""
    if argument:
        phrase = part.group and getattr(part.group, argument)
        return phrase.text if phrase else ""
    return part.text if kind == QUOTE else " ".join(part.lemmas)
