"""HTML, however it is nested."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from lxml import etree

from vaux.errors import VauxError
from vaux.formats.files import TextFile
from vaux.formats.options import InputFile
from vaux.formats.readers.markup import Document
from vaux.passages.passage import Passage

# Before this version, libxml2 loses text when it is fed a page in parts.
_CAN_STREAM = etree.LIBXML_VERSION >= (2, 14)


def read(file: InputFile) -> Iterator[Passage]:
    document = Document(file, is_html=True)
    yield from read_page(file, document)
    yield from document.rest()


def read_page(page: TextFile, document: Document) -> Iterator[Passage]:
    """Adds a page to the document, and gives the passages that it completes."""
    parser: Any = etree.HTMLParser(target=document, no_network=True, huge_tree=True)  # type: ignore[call-overload]
    try:
        parser.feed(" ")  # a parser that was never fed cannot be closed
        if _CAN_STREAM:
            for block in page.blocks():
                document.feed(parser, block)
                yield from document.ready()
        else:
            parser.feed(page.whole())
        parser.close()
    except etree.XMLSyntaxError as error:
        raise VauxError(f"{page.name}:{error.lineno}: unreadable HTML: {error.msg}") from None
    for entry in parser.feed_error_log.filter_from_fatals():
        raise VauxError(f"{page.name}:{entry.line}: unreadable HTML: {entry.message.strip()}")
