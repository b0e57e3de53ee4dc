"""XML, with one root or many. It is streamed, and external entities are never loaded."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from typing import Any

from lxml import etree

from vaux.errors import VauxError
from vaux.formats.options import InputFile
from vaux.formats.readers.markup import WRAPPER, Document
from vaux.formats.readers.scans import ROOTS, Scan
from vaux.passages.passage import Passage

_LONGEST_PROLOG = 2_000_000
_QUOTED = r""""[^"]*"|'[^']*'"""
_SUBSET = rf"\[(?:<!--.*?-->|<\?.*?\?>|{_QUOTED}|[^\]\"'<]|<(?!!--|\?))*\]"
_DOCTYPE = rf"<!DOCTYPE(?:{_QUOTED}|[^\[>\"'])*(?:{_SUBSET}\s*)?>"
_PROLOG_PART = re.compile(rf"\s+|<\?.*?\?>|<!--.*?-->|{_DOCTYPE}", re.S)
_ROOT = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)")
_DECLARATION = re.compile(r"<\?xml\s[^>]*\?>")  # the text is decoded already
# Files that were put end to end repeat their headers.
_LATER_HEADER = re.compile(
    rf"(?:^|(?<=>))\ufeff?(?:{_DECLARATION.pattern}|<!DOCTYPE[^\[>]*>)", re.M
)


def read(file: InputFile) -> Iterator[Passage]:
    root = _root(file.head)
    document = Scan(file) if root in ROOTS else Document(file, is_html=root == "svg")
    parser = document.parser if isinstance(document, Scan) else safe_parser(document)
    try:
        for block in _wrapped(file):
            document.feed(parser, block)
            check(parser)
            yield from document.ready()
        parser.close()
        check(parser)
    except etree.XMLSyntaxError as error:
        raise not_well_formed(f"{file.name}:{error.lineno}", error) from None
    yield from document.rest()


def _root(head: str) -> str | None:
    root = _ROOT.match(head, _prolog_end(head, 0))
    return root[1] if root else None


def _prolog_end(head: str, position: int) -> int:
    while part := _PROLOG_PART.match(head, position):
        position = part.end()
    return position


def _wrapped(file: InputFile) -> Iterator[str]:
    """The file with one more element around its roots, on the same lines."""
    blocks, head, position = file.blocks(), "", 0
    for block in blocks:
        head += block
        position = _prolog_end(head, position)
        is_open = head[position : position + 2] in ("", "<", "<?", "<!")
        if not is_open or len(head) > _LONGEST_PROLOG:
            break
    yield _DECLARATION.sub(_line_ends, head[:position]) + f"<{WRAPPER}>"
    held = ""
    for block in itertools.chain([head[position:]], blocks):
        whole, sign, held = (held + block).rpartition("<")  # a header is not cut in two
        whole, held = (whole, sign + held) if len(held) < 500 else (whole + sign + held, "")
        yield _LATER_HEADER.sub(_line_ends, whole)
    yield f"{held}</{WRAPPER}>"


def _line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def safe_parser(target: object) -> Any:
    return etree.XMLParser(  # type: ignore[call-overload]
        target=target, no_network=True, load_dtd=False, resolve_entities="internal"
    )


def check(parser: Any) -> None:
    """With a target, lxml passes over an undefined entity, which would lose its words unseen."""
    for entry in parser.feed_error_log:
        if entry.level >= etree.ErrorLevels.ERROR or "ENTITY" in entry.type_name:
            raise etree.XMLSyntaxError(entry.message, entry.type, entry.line, entry.column)


def not_well_formed(place: str, error: etree.XMLSyntaxError) -> VauxError:
    cause = re.sub(r", line \d+, column \d+$", "", error.msg).partition("\n")[0]
    if "Entity" in cause and "not defined" in cause:
        cause += " (external entities and DTDs are never loaded)"
    elif unclosed := re.search(rf"mismatch: (\S+) line (\d+) and {WRAPPER}", cause):
        cause = f"the file ends inside the <{unclosed[1]}> of line {unclosed[2]}"
    elif unopened := re.search(rf"mismatch: {WRAPPER} line \d+ and (\S+)", cause):
        cause = f"</{unopened[1]}> closes nothing"
    elif WRAPPER in cause:
        cause = "the file ends in the middle of its markup"
    return VauxError(f"{place}: not well-formed XML: {' '.join(cause.split())}")
