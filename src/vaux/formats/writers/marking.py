"""Elements around groups and their words, well nested with each other and with other markup."""

from __future__ import annotations

import bisect
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Protocol, TypeVar

from vaux.groups import Token
from vaux.passages.passage import CLOSE, OPEN, TEXT, Markup


class HasTokens(Protocol):
    @property
    def tokens(self) -> Sequence[Token]: ...


T = TypeVar("T", bound=HasTokens)

# The opening and closing markup of a group. One that no single element can enclose is written in
# parts: I, M and F for the initial, medial and final ones, as in TEI.
Tags = Callable[[T, str], tuple[str, str]]

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escaped(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _NOT_IN_XML.sub(lambda match: " " if match[0].isspace() else "\ufffd", text)


def quoted(text: str) -> str:
    return '"' + escaped(text).replace('"', "&quot;") + '"'


def marked(
    markup: Sequence[Markup], groups: Sequence[T], origin: int, tags: Tags[T], word: str = ""
) -> str:
    """`word` is the name of the element for a group's own words. Without one, words are shared."""
    edges = sorted({edge - origin for g in groups for t in g.tokens for edge in (t.start, t.end)})
    pieces = list(_split(markup, edges))
    written = [escaped(source) if kind == TEXT else source for _, kind, source in pieces]
    texts = [index for index, piece in enumerate(pieces) if piece.kind == TEXT]
    texts.sort(key=lambda index: pieces[index].offset)  # a note's text comes after its paragraph's
    offsets = [pieces[index].offset for index in texts]
    before, after = [""] * len(pieces), [""] * len(pieces)
    taken: set[int] = set()
    enclosing: list[tuple[int, int]] = []

    def words_of(group: T) -> list[int]:
        spans = ((token.start - origin, token.end - origin) for token in group.tokens)
        ranges = ([bisect.bisect_left(offsets, edge) for edge in span] for span in spans)
        return [index for first, last in ranges for index in texts[first:last]]

    for words, group in sorted(((words_of(g), g) for g in groups), key=lambda pair: pair[0][:1]):
        free = [index for index in dict.fromkeys(words) if index not in taken]
        if not free:
            continue
        for index in free if word else ():
            taken.add(index)
            written[index] = f"<{word}>{written[index]}</{word}>"
        enclosing = [span for span in enclosing if span[1] >= free[0]]
        span = _balanced(pieces, free[0], free[-1])
        if span and all(first <= span[0] and span[1] <= last for first, last in enclosing):
            enclosing.append(span)
            opening, closing = tags(group, "")
            before[span[0]] += opening
            after[span[1]] = closing + after[span[1]]
            continue
        for index, part in zip(
            free, ["I", *"M" * (len(free) - 2), "F"] if free[1:] else [""], strict=True
        ):
            opening, closing = tags(group, part)
            written[index] = opening + written[index] + closing
    return "".join([a + b + c for a, b, c in zip(before, written, after, strict=True)])


def _split(markup: Sequence[Markup], edges: list[int]) -> Iterator[Markup]:
    for piece in markup:
        offset, kind, source = piece
        if kind != TEXT:
            yield piece
            continue
        end = offset + len(source)
        inner = edges[bisect.bisect_right(edges, offset) : bisect.bisect_left(edges, end)]
        for start, stop in zip([offset, *inner], [*inner, end], strict=True):
            yield Markup(start, TEXT, source[start - offset : stop - offset])


def _balanced(pieces: list[Markup], first: int, last: int) -> tuple[int, int] | None:
    """The range, widened over adjacent tags until it cuts through no element, where possible."""
    depth = lowest = 0
    for piece in pieces[first : last + 1]:
        depth += (piece.kind == OPEN) - (piece.kind == CLOSE)
        lowest = min(lowest, depth)
    start, end = first + lowest, last + depth - lowest
    if start < 0 or end >= len(pieces):
        return None
    opens = all(piece.kind == OPEN for piece in pieces[start:first])
    closes = all(piece.kind == CLOSE for piece in pieces[last + 1 : end + 1])
    return (start, end) if opens and closes else None
