"""ALTO and PAGE XML, in which programs for OCR give the lines of scanned pages."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from lxml import etree

from vaux.formats.options import InputFile
from vaux.formats.readers.elements import fields_of
from vaux.formats.readers.flow import PARAGRAPH, Flow
from vaux.formats.readers.runs import LINE_END_SIGNS
from vaux.passages.passage import Passage

ROOTS = ("alto", "PcGts")
_FURNITURE = re.compile(r"\b(?:page-number|header|footer|catch-word|signature-mark)\b")

Element = Any  # of lxml


class _Piece(NamedTuple):
    """A word or a line, with the space after it."""

    text: str
    element: Element


class Scan:
    """Holds one page at a time."""

    def __init__(self, file: InputFile) -> None:
        file.why_no_text = "its pages have a layout but no recognized words; run OCR on them"
        self._file = file
        self._flow = Flow(file)
        self._is_word_open = False  # the first half of a broken word has stood for the whole
        self.parser: Any = etree.XMLPullParser(
            tag=[f"{{*}}{name}" for name in ("Page", *ROOTS)],
            no_network=True,
            resolve_entities="internal",
            remove_comments=True,
            remove_pis=True,
        )

    def feed(self, parser: Any, text: str) -> None:
        parser.feed(text)
        for _, page in parser.read_events():
            for block in page.iter("{*}TextBlock"):
                if next(block.iterancestors("{*}TopMargin", "{*}BottomMargin"), None) is None:
                    self._add(list(self._alto_words(block)))
                block.clear()
            self._add(list(self._alto_words(page)))  # lines that stand in no block
            for region in _regions(page):
                self._add(list(_region_lines(region)))
            page.clear()

    def ready(self) -> Iterator[Passage]:
        return self._flow.ready()

    def rest(self) -> Iterator[Passage]:
        return self._flow.rest()

    def _add(self, block: list[_Piece]) -> None:
        """A sentence may go on in the next column or on the next page."""
        if not block:
            return
        self._flow.resume(block[0].text)
        for text, element in block:
            fields: dict[str, Any] = {}
            if self._file.options.keep:
                for holder in reversed([element, *element.iterancestors()]):
                    fields |= fields_of(holder.tag, holder.items())
            self._flow.add(text, element.sourceline, self._file.kept(fields))
        if not self._is_word_open:
            self._flow.add(PARAGRAPH, 0, {})

    def _alto_words(self, block: Element) -> Iterator[_Piece]:
        for line in block.iter("{*}TextLine"):
            words = line.findall("{*}String")
            marks_spaces = line.find("{*}SP") is not None
            for word in words:
                text = self._alto_text(word)
                if word is words[-1]:
                    is_broken = line.find("{*}HYP") is not None or _is_part(word, 1)
                    if is_broken and not self._is_word_open and text[-1:].isalpha():
                        text += "-"
                    text = text if self._is_word_open else _with_line_end(text)
                elif not marks_spaces or _name(word.getnext()) != "String":
                    text += " "
                yield _Piece(text, word)

    def _alto_text(self, word: Element) -> str:
        """Each half of a broken word may give the whole, though often without its punctuation."""
        text = " ".join(word.get("CONTENT", "").split())
        whole = _edges(" ".join(word.get("SUBS_CONTENT", "").split()))[1]
        was_open, self._is_word_open = self._is_word_open, bool(whole) and _is_part(word, 1)
        if self._is_word_open:
            return " " * was_open + _edges(text)[0] + whole
        if _is_part(word, 2) and (was_open or whole):
            return ("" if was_open else whole) + _edges(text)[2]
        return " " * was_open + text


def _name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _is_part(word: Element, number: int) -> bool:
    return bool(word.get("SUBS_TYPE") == f"HypPart{number}")


def _edges(word: str) -> tuple[str, str, str]:
    """The punctuation before a word, the word, and the punctuation after it."""
    letters = [index for index, sign in enumerate(word) if sign.isalnum()] or [0, -1]
    return word[: letters[0]], word[letters[0] : letters[-1] + 1], word[letters[-1] + 1 :]


def _with_line_end(text: str) -> str:
    """After a hyphen the tokenizer, which has the dictionary, finds out if it is the word's own."""
    if text[-2:-1].isalpha() and text[-1] in f"-‐\u00ad{LINE_END_SIGNS}":
        return text[:-1] + ("-" if text[-1] in LINE_END_SIGNS else text[-1]) + "\n"
    return text + " "


def _regions(page: Element) -> list[Element]:
    """PAGE's regions of text in their reading order, without running heads and page numbers."""
    places = {name: place for place, name in enumerate(_ordered(page.find("{*}ReadingOrder")))}
    regions = (
        region
        for region in page.iter("{*}TextRegion", "{*}TableCell")
        if not _FURNITURE.search(region.get("type") or region.get("custom", ""))
    )
    return sorted(regions, key=lambda region: places.get(region.get("id"), len(places)))


def _ordered(group: Element | None) -> Iterator[str]:
    for member in sorted(() if group is None else group, key=_index):
        if name := member.get("regionRef"):
            yield name
        yield from _ordered(member)


def _index(element: Element) -> int:
    index = element.get("index", "")
    return int(index[:9]) if index.isdecimal() else 0


def _region_lines(region: Element) -> Iterator[_Piece]:
    """A region, its lines, their words and their glyphs may each give the same text."""
    lines = [(_page_text(line), line) for line in region.findall("{*}TextLine")]
    if not any(text for text, _ in lines) and region.find("{*}TextRegion") is None:
        lines = [(text, region) for text in _page_text(region).splitlines()]
    for text, element in lines:
        if text.strip():
            yield _Piece(_with_line_end(" ".join(text.split())), element)


def _page_text(element: Element) -> str:
    """The best of an element's readings, or else the text of its parts."""
    for reading in sorted(element.findall("{*}TextEquiv"), key=_index):
        if text := (reading.findtext("{*}Unicode") or reading.findtext("{*}PlainText", "")).strip():
            return str(text)
    words, glyphs = element.findall("{*}Word"), element.findall("{*}Glyph")
    return " ".join(map(_page_text, words)).strip() + "".join(map(_page_text, glyphs))
