"""Text that a reader puts together piece by piece, cut into passages as it grows."""

from __future__ import annotations

import bisect
import re
from collections.abc import Iterator
from operator import itemgetter

from vaux.formats.language_check import is_listed
from vaux.formats.options import InputFile
from vaux.groups import Span
from vaux.passages import cutting
from vaux.passages.passage import TEXT, Anchor, Fields, Markup, Passage

PARAGRAPH = "\n\n"
HYPHENATED = re.compile(r"[^\W\d_][-‐\u00ad]\Z")
_HALF = re.compile(r"[\w'’]*")
_LONGEST_HALF = 40


class Flow:
    def __init__(self, file: InputFile, keeps_markup: bool = False) -> None:
        self._file = file
        self._parts: list[str] = []
        self._anchors: list[Anchor] = []
        self._markup: list[Markup] | None = [] if keeps_markup else None
        self._uncut: list[Span] = []
        self._origin = 0
        self._next_try = cutting.PASSAGE  # the length at which a passage may be complete
        self.length = 0  # of all the text so far; the offsets that are held count in this

    def add(self, text: str, line: int, fields: Fields) -> None:
        if text.strip() and (not self._anchors or self._anchors[-1][1:] != (line, fields)):
            self._anchors.append(Anchor(self.length, line, fields))
        self._parts.append(text)
        self.length += len(text)

    def mark(self, markup: Markup) -> None:
        if self._markup is not None:
            self._markup.append(markup)

    def keep_together(self, start: int) -> None:
        """No passage may end between this offset and the end of the text so far."""
        self._uncut.append((start, self.length))

    def resume(self, following: str) -> None:
        """Takes back the end of the last paragraph, if its sentence goes on in what follows."""
        if not following[:1].islower():
            return
        parts: list[str] = []
        while self._parts and not (parts and parts[-1].strip()):
            parts.append(self._parts.pop())
        tail = "".join(reversed(parts))
        text = tail.rstrip()
        if PARAGRAPH in tail[len(text) :]:  # what replaces it keeps the offsets
            left, right = halves(text, following)
            lexicon = self._file.lexicon
            if HYPHENATED.search(text[-2:]):
                tail = f"{text}\n".ljust(len(tail))
            elif left and is_listed(left + right, lexicon) and not is_listed(right, lexicon):
                tail = f"{text}\u00ad\n".ljust(len(tail))
            elif left or text.endswith(","):
                tail = text.ljust(len(tail))
        self._parts.append(tail)

    def ready(self) -> Iterator[Passage]:
        """The passages that are complete."""
        if self.length >= self._next_try:
            yield from self._cut()

    def _cut(self) -> Iterator[Passage]:
        text, start = "".join(self._parts), 0
        reach = cutting.LONGEST_WORD + 2 * cutting.PASSAGE
        file = self._file
        while cut := cutting.cut_point(text[start : start + reach], file.lexicon, file.name):
            end = self._origin + cut
            end = next((last for first, last in self._uncut if first <= end < last), end)
            self._uncut = [span for span in self._uncut if span[1] > end]
            length = end - self._origin
            yield self._passage(text[start : start + length], is_last=False)
            start += length
        self._parts = [text[start:]]
        # Each try searches all that is held, so a text without stops is not tried for every piece.
        self._next_try = max(self._origin, self.length - cutting.PASSAGE // 2) + cutting.PASSAGE

    def rest(self) -> Iterator[Passage]:
        yield from self._cut()
        yield self._passage("".join(self._parts), is_last=True)

    def _passage(self, text: str, is_last: bool) -> Passage:
        origin, end = self._origin, self._origin + len(text)
        count = bisect.bisect_left(self._anchors, end, key=itemgetter(0))
        anchors = [
            anchor._replace(offset=anchor.offset - origin) for anchor in self._anchors[:count]
        ]
        del self._anchors[: max(0, count - 1)]
        markup = None
        if self._markup is not None:
            taken = self._markup if is_last else _taken_before(self._markup, end)
            markup = [Markup(offset - origin, kind, source) for offset, kind, source in taken]
        self._origin = end
        return Passage(text, self._file.name, origin=origin, markup=markup, anchors=anchors)


def halves(before: str, after: str) -> tuple[str, str]:
    """The letters on each side of the place where two texts meet."""
    left, right = _HALF.match(before[:-_LONGEST_HALF:-1]), _HALF.match(after, 0, _LONGEST_HALF)
    assert left and right
    return left[0][::-1], right[0]


def _taken_before(markup: list[Markup], end: int) -> list[Markup]:
    count = next((n for n, piece in enumerate(markup) if piece.offset >= end), len(markup))
    taken = markup[:count]
    del markup[:count]
    if (
        taken
        and taken[-1].kind == TEXT
        and (size := end - taken[-1].offset) < len(taken[-1].source)
    ):
        markup.insert(0, Markup(end, TEXT, taken[-1].source[size:]))
        taken[-1] = taken[-1]._replace(source=taken[-1].source[:size])
    return taken
