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
from vaux.text.layout import CODE

_FOLIO = re.compile(  # a page's number
    r"(?:[-–—\[] ?)?(?:\d{1,4}(?: ?/ ?\d{1,4})?|(?=[ivx]{2})x{0,3}(?:i[xv]|v?i{0,3}))(?: ?[-–—\]])?"
)
_FOOT = re.compile(  # Page 3 of 12, or a title with the number set off from it
    r"[^\W\d_]{1,8}\.? \d{1,3}(?: ?(?:/|[^\W\d_]{1,3}) ?\d{1,4})?"
    r"|\d{1,4}(?:   | \| ).*|.*(?:   | \| )\d{1,4}"
)
_LINE = re.compile(r"([^\n\f]*)\n(\s*)")
_STOP = re.compile(r"[^\W\d_]{4}[.!?](?!\S)")  # no running head or foot has one
_PAGE_REACH = 400  # on either side of the form feed
_HEAD_LINES, _HEAD_WORDS = 3, 8
_MARGIN = 100  # of a stream, whose next block may start with a form feed

_REFERENCE = re.compile(
    r"&(?:amp;|AMP;|#0?38;){0,3}"
    r"(\#\d{1,7};?|\#[xX][\da-fA-F]{1,6};?|[a-zA-Z][a-zA-Z\d]{1,30};|nbsp)"
)
# Some scrapers strip the ampersand, or set it apart: didn #39;t.
_TORN_APOSTROPHE = re.compile(r"(?:&? |(?<!&))#0?(?:39|146|8217);(?=[^\W\d_])")
# A string as a program writes it. Before a lower-case letter, \n may start a name or a command.
_ESCAPE = re.compile(
    rf"""{CODE.pattern}
    | \\(?P<code>u(?![dD][89a-fA-F])[\da-fA-F]{{4}})
    | \\(?<=[^\W\d_]\\)(?P<apostrophe>')(?![{{\\])
    | (?P<lines>(?:(?:\\r)?\\n){{2,}}|\\r\\n|\\n(?![a-z]))
    | (?P<line>\\n(?<=[\w.,;!?]\\n)(?![\w.]{{1,60}}\\[^nru'"]))
    """,
    re.VERBOSE,
)
_PATH = re.compile(r"(?:(?<!\S)[A-Z]:|\\(?![nru'\"])[\w.-]+)\Z")
_SHEET_RETURN = re.compile(r"_x000D_(\r?\n)?")  # as libraries take it from a workbook
QUOTE_MARKS = re.compile(r"(?<![^\n\r])[ \t]{0,12}>(?:[ \t]{0,2}>)*(?![=>])")
_QUOTE_REACH = 1000  # of the tags that may stand before them
# PDFium writes U+FFFE or U+0002 for the hyphen at a line's end, and OCR writes ¬ or ⸗.
_HYPHEN = re.compile(
    r"(?:[\ufffe\x02](?<=[^\W\d_].)|[¬⸗](?<=[^\W\d_]{2}.))"
    r" {0,3}(?:\r?\n[ \t]{0,40}){0,2}(?=[^\W\d_])"
)
_SPACED_SOFT_HYPHEN = re.compile(r"\u00ad(?<=[^\W\d_].) (?=[^\W\d_])")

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


def _torn_apostrophes(text: str) -> list[Edit]:
    found = _TORN_APOSTROPHE.finditer(text) if re.search(r"#\d{2,4};", text) else ()
    return [(*torn.span(), "'") for torn in found if text[max(0, torn.start() - 1)].isalpha()]


def _escapes(text: str) -> list[Edit]:
    found = _ESCAPE.finditer(text) if re.search(r"\\[nu']", text) else ()
    return [(*escape.span(), _unescaped(escape)) for escape in found if _is_escape(escape)]


def _is_escape(found: re.Match[str]) -> bool:
    """Rather than code, or a step of a path."""
    start = found.start()
    return bool(found.lastgroup) and not _PATH.search(found.string, max(0, start - 60), start)


def _unescaped(escape: re.Match[str]) -> str:
    if escape["code"]:
        return chr(int(escape["code"][1:], 16))
    return escape["apostrophe"] or "\n" * escape[0].count("n")


def _sheet_returns(text: str) -> list[Edit]:
    return [(*sign.span(), "\n") for sign in _SHEET_RETURN.finditer(text)]


def _quote_marks(text: str) -> list[Edit]:
    return [(*marks.span(), "") for marks in QUOTE_MARKS.finditer(text)]


def _page_breaks(text: str) -> list[Edit]:
    """A sentence goes on over a page break if the next page starts in lower case."""
    edits, done = [], 0
    for feed in re.finditer(r"\f\s{0,200}", text):
        at = feed.start()
        if at < done:
            continue
        floor = max(done, at - _PAGE_REACH)
        page = text[floor:at].rstrip()
        body = _without_foot(page)
        end, titles = _head(text, feed.end(), at + _PAGE_REACH)
        has_folio = body != page or any(map(str.isdigit, text[at:end]))
        is_open = body[-1:].isalpha() or body.endswith((",", "-", "¬"))
        is_running = not titles or (is_open and (has_folio or titles.isupper()))
        if is_running and text[end : end + 1].islower():
            edits.append((floor + len(body), end, "\n"))
            done = end
    return edits


def _without_foot(page: str) -> str:
    body, line_end, line = page.rpartition("\n")
    line, stands_apart = line.strip(), body.rstrip(" \t\r").endswith("\n")
    is_foot = stands_apart and _FOOT.fullmatch(line) and not _STOP.search(line)
    return body.rstrip() if line_end and (is_foot or _FOLIO.fullmatch(line)) else page


def _head(text: str, position: int, limit: int) -> tuple[int, str]:
    """The end of what may be a page's number and running head, and the head's words."""
    titles = ""
    for _ in range(_HEAD_LINES):
        if not (line := _LINE.match(text, position, limit)):
            break
        words = line[1].strip()
        if not _FOLIO.fullmatch(words):
            is_short = len(words.split()) <= _HEAD_WORDS and not _STOP.search(words)
            if not is_short or words[:1].islower() or "\n" not in line[2]:
                break
            titles += words
        position = line.end()
    return position, titles


def _hyphens(text: str) -> list[Edit]:
    """The tokenizer, which has the dictionary, finds out if the hyphen is the word's own."""
    return [(*hyphen.span(), "-\n") for hyphen in _HYPHEN.finditer(text)]


def _soft_hyphens(text: str) -> list[Edit]:
    """A program that unwraps lines leaves a space in the place of each line end."""
    return [(*hyphen.span(), "") for hyphen in _SPACED_SOFT_HYPHEN.finditer(text)]


# Each step runs only on a text that has its sign.
_STEPS: list[tuple[str, Callable[[str], list[Edit]]]] = [
    ("\\", _escapes),
    ("_", _sheet_returns),
    ("&", _references),
    ("#", _torn_apostrophes),
    ("<", tags.edits),
    ("[", tags.forum_edits),
    (">", _quote_marks),
    ("\f", _page_breaks),
    *((sign, _hyphens) for sign in "\ufffe\x02¬⸗"),
    ("\u00ad", _soft_hyphens),
]


def next_cut(text: str, offset: int) -> int:
    """This offset, if cutting the text there changes no token. Else a later one to try."""
    if offset + _MARGIN > len(text) or _is_at_page_break(text, offset):
        return offset + _MARGIN
    if text[max(0, offset - 50) : offset].rstrip().endswith(tuple("\ufffe\x02¬⸗")):
        return offset + 1
    if text[offset - 1] != "\n" and _seems_quoted(text[offset : offset + _QUOTE_REACH]):
        return offset + 1
    return tags.next_cut(text, offset)


def _is_at_page_break(text: str, offset: int) -> bool:
    """Whether no more than a running head or foot may stand between here and a form feed."""
    _, feed_before, before = text[max(0, offset - _PAGE_REACH) : offset].rpartition("\f")
    after, feed_after, _ = text[offset : offset + _PAGE_REACH].partition("\f")
    sides = [before] * bool(feed_before) + [after] * bool(feed_after)
    return any("<" in side or "&lt;" in side or not _STOP.search(side) for side in sides)


def _seems_quoted(start: str) -> bool:
    """Whether a text that began so would begin with a quoted line."""
    if not start[:20].lstrip().startswith(("<", ">", "&", "[")):
        return False
    for find_edits in (_references, tags.edits, tags.forum_edits):
        start = _edited(start, find_edits(start))[0]
    return bool(QUOTE_MARKS.match(start))
