"""The whole text, with each match rewritten."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from vaux.formats.writers.writer import Layout, TextWriter, edited
from vaux.groups import Match
from vaux.passages.found import Found


def _bracketed(match: Match) -> str:
    """[[who the dog] barked]"""
    parts = [(part, name) for name, taken in match.captures.items() for part in taken]
    edges = [(part.start, -part.end, f"[{name} ") for part, name in parts]
    edges += [(part.end, -match.end - 1, "]") for part, _ in parts]  # before any that opens there
    pieces, done = ["["], 0
    for offset, _, sign in sorted(edges, key=lambda edge: edge[:2]):
        pieces += match.text[done : offset - match.start], sign
        done = offset - match.start
    return "".join([*pieces, match.text[done:], "]"])


REWRITINGS: dict[str, Callable[[Match], str]] = {
    "merged": lambda match: match.merged,
    "replaced": lambda match: match.replaced,
    "lemmas": lambda match: " ".join(match.lemmas) or match.text,
    "chunks": _bracketed,
}


def rewritten(text: str, matches: Iterable[Match], mode: str, origin: int = 0) -> str:
    """A match that starts inside an earlier one is passed over."""
    pieces, done = list[str](), 0
    for match in matches:
        if match.start - origin >= done:
            pieces += text[done : match.start - origin], REWRITINGS[mode](match)
            done = match.end - origin
    return "".join([*pieces, text[done:]])


class RewritingWriter(TextWriter):
    def __init__(self, layout: Layout, mode: str) -> None:
        super().__init__(layout)
        self._mode = mode

    def prepare(self, found: Found) -> str:
        passage = found.passage
        return edited(passage, rewritten(passage.text, found.matches, self._mode, passage.origin))
