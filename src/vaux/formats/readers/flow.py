"""Text that a reader puts together piece by piece, cut into passages as it grows."""

from __future__ import annotations

import bisect
from collections.abc import Iterator
from operator import itemgetter

from vaux.formats.options import InputFile
from vaux.groups import Span
from vaux.passages import cutting
from vaux.passages.passage import TEXT, Anchor, Fields, Markup, Passage

PARAGRAPH = "\n\n"


class Flow:
    def __init__(self, file: InputFile, keeps_markup: bool = False) -> None:
        self._file = file
        self._parts: list[str] = []
        self._anchors: list[Anchor] = []
        self._markup: list[Markup] | None = [] if keeps_markup else None
        self._uncut: list[Span] = []
        self._origin = 0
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

    def ready(self) -> Iterator[Passage]:
        """The passages that are complete."""
        if self.length - self._origin < cutting.PASSAGE:
            return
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

    def rest(self) -> Iterator[Passage]:
        yield from self.ready()
        yield self._passage("".join(self._parts), is_last=True)

    def _passage(self, text: str, is_last: bool) -> Passage:
        origin, end = self._origin, self._origin + len(text)
        count = bisect.bisect_left(self._anchors, end, key=itemgetter(0))
        anchors = [own._replace(offset=own.offset - origin) for own in self._anchors[:count]]
        del self._anchors[: max(0, count - 1)]
        markup = None
        if self._markup is not None:
            own = self._markup if is_last else _taken_before(self._markup, end)
            markup = [Markup(offset - origin, kind, source) for offset, kind, source in own]
        self._origin = end
        return Passage(text, self._file.name, origin=origin, markup=markup, anchors=anchors)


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
