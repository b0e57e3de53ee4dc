"""What the web, mail, PDF extraction and OCR leave in plain text, and the text without it.

`didn&#39;t` is scanned as `didn't`. Each step that changes the text records its replacements, by
which the tokens' offsets are taken back to the source.
"""

from __future__ import annotations

import bisect
import html.entities
import re
from collections.abc import Callable
from typing import NamedTuple

from vaux.text import tags

# A page's end, with the page number that may stand alone on a line before or after it.
_NUMBER = r"(?:[-–\[] ?)?\d{1,4}(?: ?[-–\]])?"
_PAGE_END = re.compile(rf"\s{{0,90}}?(?:\n *{_NUMBER} *\r?\n\s*)?\Z")
_PAGE_START = re.compile(rf"\f\s*(?:{_NUMBER} *\r?\n\s*)?")
_PAGE_REACH = 100  # on either side of the form feed

_REFERENCE = re.compile(
    r"&(?:amp;){0,3}(\#\d{1,7};?|\#[xX][\da-fA-F]{1,6};?|[a-zA-Z][a-zA-Z\d]{1,30};|nbsp)"
)
_QUOTE_MARKS = re.compile(r"(?<![^\n\r])[ \t]{0,3}>(?:[ \t]?>)*(?![=>])")
_QUOTE_REACH = 1000  # of the tags that may stand before them
# PDFium writes U+FFFE or U+0002 for the hyphen at a line's end, and OCR writes ¬ or ⸗.
_HYPHEN = re.compile(
    r"(?:[\ufffe\x02](?<=[^\W\d_].)|[¬⸗](?<=[^\W\d_]{2}.))"
    r" {0,3}(?:\r?\n[ \t]{0,40})?(?=[^\W\d_])"
)

Edit = tuple[int, int, str]  # what to write in the place of a span


class Replacement(NamedTuple):
    """A span of a step's result, and the span of its input that it stands for."""

    start: int
    end: int
    source_start: int
    source_end: int


class Cleaned(NamedTuple):
    text: str
    steps: list[list[Replacement]]  # the last step first

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        """Where a span of the clean text stands in the source."""
        for replacements in self.steps:
            last = _source_of(end - 1, replacements)[1]
            start, end = _source_of(start, replacements)[0] if start < end else last, last
        return start, end


def _source_of(offset: int, replacements: list[Replacement]) -> tuple[int, int]:
    """The span that one character stands for."""
    if index := bisect.bisect_left(replacements, (offset + 1,)):
        _, end, source_start, source_end = replacements[index - 1]
        if offset < end:
            return source_start, source_end
        offset += source_end - end
    return offset, offset + 1


def cleaned(text: str) -> Cleaned:
    steps: list[list[Replacement]] = []
    for sign, find_edits in _STEPS:
        if sign in text and (edits := find_edits(text)):
            text, replacements = _edited(text, edits)
            steps.insert(0, replacements)
    return Cleaned(text, steps)


def _edited(text: str, edits: list[Edit]) -> tuple[str, list[Replacement]]:
    parts, replacements, done, length = [], [], 0, 0
    for start, end, written in edits:
        parts += [text[done:start], written]
        length += start - done + len(written)
        replacements.append(Replacement(length - len(written), length, start, end))
        done = end
    return "".join([*parts, text[done:]]), replacements


def _references(text: str) -> list[Edit]:
    """One that was escaped twice, as in `&amp;#39;`, stands for its character too."""
    edits = []
    for reference in _REFERENCE.finditer(text):
        name = reference[1]
        if name[0] == "#" or name in html.entities.html5:
            edits.append((*reference.span(), html.unescape(f"&{name}")))
        elif reference[0].startswith("&amp;"):  # as in "R&amp;D;"
            edits.append((reference.start(), reference.start(1), "&"))
    return edits


def _quote_marks(text: str) -> list[Edit]:
    return [(*marks.span(), "") for marks in _QUOTE_MARKS.finditer(text)]


def _page_breaks(text: str) -> list[Edit]:
    """A sentence goes on over a page break if the next page starts in lower case."""
    edits, done = [], 0
    for feed in re.finditer("\f", text):
        at = feed.start()
        after = _PAGE_START.match(text, at, at + _PAGE_REACH)
        if at >= done and after and text[after.end() : after.end() + 1].islower():
            before = _PAGE_END.search(text, max(done, at - _PAGE_REACH), at)
            edits.append((before.start() if before else at, after.end(), "\n"))
            done = after.end()
    return edits


def _hyphens(text: str) -> list[Edit]:
    """The tokenizer, which has the dictionary, finds out if the hyphen is the word's own."""
    return [(*hyphen.span(), "-\n") for hyphen in _HYPHEN.finditer(text)]


# Each step runs only on a text that has its sign.
_STEPS: list[tuple[str, Callable[[str], list[Edit]]]] = [
    ("&", _references),
    ("<", tags.edits),
    (">", _quote_marks),
    ("\f", _page_breaks),
    *((sign, _hyphens) for sign in "\ufffe\x02¬⸗"),
]


def next_cut(text: str, offset: int) -> int:
    """This offset, if cutting the text there changes no token. Else a later one to try."""
    near = text[max(0, offset - _PAGE_REACH) : offset + _PAGE_REACH]
    if "\f" in near or offset + _PAGE_REACH > len(text):
        return offset + _PAGE_REACH
    if text[offset - 1] != "\n" and _seems_quoted(text[offset : offset + _QUOTE_REACH]):
        return offset + 1
    return tags.next_cut(text, offset)


def _seems_quoted(start: str) -> bool:
    """Whether a text that began so would begin with a quoted line."""
    if not start[:8].lstrip().startswith(("<", ">", "&")):
        return False
    for find_edits in (_references, tags.edits):
        start = _edited(start, find_edits(start))[0]
    return bool(_QUOTE_MARKS.match(start))
