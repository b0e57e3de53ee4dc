"""Word's .docx: the body with its tracked changes accepted, then the footnotes and endnotes.

A paragraph's number, among those that have text, stands for its line.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from vaux.errors import VauxError
from vaux.formats.options import InputFile
from vaux.formats.readers.elements import NOTE_MARK
from vaux.formats.readers.flow import PARAGRAPH, Flow
from vaux.formats.readers.no_text import PICTURES
from vaux.formats.readers.packages import local_name, open_package, resolved
from vaux.passages.passage import Passage

_SIGNS = {
    "tab": " ",
    "ptab": " ",
    "br": "\n",
    "cr": "\n",
    "noBreakHyphen": "-",
    "softHyphen": "\u00ad",
}
# Deletions, a second copy for old programs, a ruby's gloss, and the format before a change.
_UNREAD = frozenset(["del", "moveFrom", "Fallback", "rt", "rPrChange", "pPrChange"])


def read(file: InputFile) -> Iterator[Passage]:
    flow = Flow(file)
    paragraphs = _Paragraphs(flow)
    with open_package(file) as package:
        links = package.elements("_rels/.rels", "Relationship") if "_rels/.rels" in package else []
        mains = (link for _, link in links if link.get("Type", "").endswith("/officeDocument"))
        body = resolved(next(mains, {}).get("Target", "word/document.xml"))
        if not body.startswith("word/"):
            raise VauxError(f"{file.name}: this is another kind of Office file than Word's")
        notes = (resolved(name, body) for name in ("footnotes.xml", "endnotes.xml"))
        for part in (body, *filter(package.__contains__, notes)):
            for _ in package.parse(part, paragraphs):
                yield from flow.ready()
    file.why_no_text = paragraphs.why_no_text
    yield from flow.rest()


class _Paragraphs:
    """An lxml target. A text box's paragraphs come after the one that it is anchored in."""

    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._number = 0
        self._path: list[str] = []
        self._unread = 0
        self._open: list[list[str]] = [[]]  # the text of each open paragraph
        self._waiting: list[str] = []
        self._run: list[str] = []
        self._is_hidden = self._is_raised = self._goes_on = False
        self.why_no_text = "its body is empty; headers, comments and deleted text are not read"

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        name, parents = local_name(tag), self._path[-2:]
        self._path.append(name)
        if name in ("del", "moveFrom") and parents == ["pPr", "rPr"] and not self._unread:
            self._goes_on = True  # the paragraph's end is what was deleted
        self._unread += bool(self._unread) or name in _UNREAD
        if self._unread:
            return
        value = next(
            (written for key, written in attributes.items() if local_name(key) == "val"), "true"
        )
        if name == "txbxContent":
            self._end_run()
            self._open.append([])
        elif name in ("drawing", "pict"):
            self.why_no_text = PICTURES
        elif name == "altChunk":
            self.why_no_text = "it only embeds another file; open it in Word and save it again"
        elif name == "r":
            self._is_hidden = self._is_raised = False
        elif parents == ["r", "rPr"]:
            self._is_hidden |= name == "vanish" and value not in ("0", "false", "off")
            self._is_raised |= name == "vertAlign" and value == "superscript"
        elif parents[-1:] == ["r"] and name in _SIGNS:
            self._run.append(_SIGNS[name])

    def data(self, text: str) -> None:
        if not self._unread and self._path[-1:] == ["t"]:
            self._run.append(text.replace("\n", " "))

    def end(self, tag: str) -> None:
        name = self._path.pop()
        if self._unread:
            self._unread -= 1
        elif name == "r":
            self._end_run()
        elif name == "txbxContent":
            self._open.pop()
        elif name == "p" and self._goes_on:
            self._goes_on = False
        elif name == "p":
            self._end_paragraph()

    def close(self) -> None:
        self._end_paragraph()

    def _end_run(self) -> None:
        text, self._run = "".join(self._run), []
        if not self._is_hidden and not (self._is_raised and NOTE_MARK.fullmatch(text)):
            self._open[-1].append(text)

    def _end_paragraph(self) -> None:
        text, self._open[-1] = "".join(self._open[-1]), []
        if len(self._open) > 1:
            self._waiting.append(text)
            return
        for paragraph in filter(str.strip, (text, *self._waiting)):
            self._number += 1
            self._flow.add(paragraph + PARAGRAPH, self._number, {})
        self._waiting = []
