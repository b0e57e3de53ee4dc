"""The text of XML and HTML. Inline elements leave a sentence whole; all others end it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from lxml import etree

from vaux.errors import VauxError
from vaux.formats.files import TextFile
from vaux.lexicon.lexicon import Lexicon
from vaux.passages.cutting import cut_point
from vaux.passages.passage import CLOSE, OPEN, OTHER, TEXT, Markup, Passage

# Of HTML, TEI, DocBook and JATS. An element in neither list is inline if text stands before it.
_INLINE = re.compile(
    "a|abbr|acronym|add|anchor|b|bd[io]|big|bold|c|choice|cite|code|corr|data|date|del|dfn|em|emph"
    "|emphasis|expan|font|foreign|gap|hi|i|img|ins|italic|kbd|label|mark|measure|mentioned|milestone"
    "|(org|pers|place)?name|nobr|num|orig|pc|phr|ptr|q|x?ref|reg|rs|said|samp|sc|seg|sic|small|span"
    "|socalled|strike|strong|su[bp]|supplied|term|time|tt|u|unclear|var|vgp?|w|wbr"
)
_BLOCK = re.compile(
    "ab|address|article|aside|blockquote|body|caption|cell|d[dlt]|div|entry|figcaption|figure|footer"
    "|h[1-6r]|head|header|item|lg|li|list|listitem|main|nav|note|[ou]l|option|p|para|pre|row|s"
    "|section|sp|speaker|stage|table|t[dhr]|text|title"
)
_LINE_BREAKS = frozenset(["br", "cb", "l", "lb", "pb"])
_UNREAD = frozenset(["script", "style", "template", "teiheader", "fw"])
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace"


def markup_passages(file: TextFile, lexicon: Lexicon, is_html: bool) -> Iterator[Passage]:
    reader = _Reader(is_html)
    parser: Any
    if is_html:
        parser = etree.HTMLParser(target=reader, no_network=True, huge_tree=True)  # type: ignore[call-overload]
    else:
        parser = etree.XMLParser(  # type: ignore[call-overload]
            target=reader, no_network=True, load_dtd=False, resolve_entities="internal"
        )
    origin, is_empty = 0, True
    try:
        blocks = file.blocks(declares_encoding=True)
        for block in ["".join(blocks)] if is_html else blocks:
            if is_empty and (
                declaration := _DECLARATION.match(block)
            ):  # the text is decoded already
                block = "\n" * declaration[0].count("\n") + block[declaration.end() :]
            is_empty = is_empty and not block.strip()
            parser.feed(block)
            _check(parser, is_html)
            for passage in reader.passages(lexicon, file.name):
                yield passage._replace(origin=origin)
                origin += len(passage.text)
        if not is_empty:
            parser.close()
            _check(parser, is_html)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", error.msg)
        if "Entity" in cause and "not defined" in cause:
            cause += " (external entities and DTDs are never loaded)"
        raise VauxError(f"{file.name}:{error.lineno}: not well-formed XML: {cause}") from None
    yield reader.rest(file.name)._replace(origin=origin)


def _check(parser: Any, is_html: bool) -> None:
    """With a target, lxml passes over an undefined entity, which would lose its words unseen."""
    for entry in () if is_html else parser.feed_error_log:
        if entry.level >= etree.ErrorLevels.ERROR or "ENTITY" in entry.type_name:
            raise etree.XMLSyntaxError(entry.message, entry.type, entry.line, entry.column)


class _Reader:
    """An lxml parser target that gathers the text, and the markup at each of its offsets."""

    def __init__(self, is_html: bool) -> None:
        self._is_html = is_html
        self._parts: list[str] = []
        self._length = 0
        self._markup: list[Markup] = []
        self._in_sentence = False
        self._unread = self._in_ours = 0
        # For each open element: its name as written, what its edges add to the text, its prefixes.
        self._open: list[tuple[str, str, dict[str, str]]] = [("", "", {"xml": _XML_NAMESPACE})]

    def passages(self, lexicon: Lexicon, name: str) -> Iterator[Passage]:
        text, markup, done = "".join(self._parts), self._markup, 0
        start = 0
        while cut := cut_point(text[start : start + 1_100_000], lexicon, name):
            own, end = [], start + cut
            while done < len(markup) and markup[done].offset < end:
                offset, kind, source = markup[done]
                if kind == TEXT and offset + len(source) > end:
                    markup[done] = Markup(end, TEXT, source[end - offset :])
                    own.append(Markup(offset - start, TEXT, source[: end - offset]))
                else:
                    own.append(Markup(offset - start, kind, source))
                    done += 1
            yield Passage(text[start:end], name, markup=None if self._is_html else own)
            start = end
        self._parts, self._length = [text[start:]], len(text) - start
        if start:
            self._markup = [piece._replace(offset=piece.offset - start) for piece in markup[done:]]

    def rest(self, name: str) -> Passage:
        return Passage("".join(self._parts), name, markup=None if self._is_html else self._markup)

    def start(
        self, tag: str, attributes: Mapping[str, str], declared: Mapping[str | None, str]
    ) -> None:
        local = tag.rpartition("}")[2].lower()
        if self._unread or local in _UNREAD or (self._is_html and local == "head"):
            self._unread += 1
            edge = ""
        elif local in _LINE_BREAKS:
            edge = "" if attributes.get("break") == "no" else " "
        elif _INLINE.fullmatch(local) or (self._is_html and local == "s"):
            edge = ""
        else:
            edge = "" if self._in_sentence and not _BLOCK.fullmatch(local) else "\n\n"
        prefixes = self._open[-1][2]
        if declared:
            prefixes = prefixes | {prefix or "": uri for prefix, uri in declared.items()}
        name = _written(tag, prefixes, is_element=True)
        pairs = [(f"xmlns:{prefix or ''}".rstrip(":"), uri) for prefix, uri in declared.items()]
        pairs += [(_written(key, prefixes, False), value) for key, value in attributes.items()]
        is_ours = "fmverb" in attributes if local == "vg" else local == "vgp" and self._in_ours > 0
        if is_ours and not declared:  # what an earlier run wrote gives way to this one
            name, self._in_ours = "", self._in_ours + 1
        self._open.append((name, edge, prefixes))
        self._separate(edge)
        if name:
            self._note(OPEN, f"<{name}{''.join(f' {key}={quoteattr(v)}' for key, v in pairs)}>")

    def end(self, tag: str) -> None:
        name, edge, _ = self._open.pop()
        self._unread -= bool(self._unread)
        if name:
            self._note(CLOSE, f"</{name}>")
        else:
            self._in_ours -= 1
        self._separate(edge.strip(" "))

    def data(self, text: str) -> None:
        if self._unread:
            self._note(OTHER, escape(text))
        else:
            self._note(TEXT, text)
            self._add(text.replace("\n", " ").replace("\r", " "))  # only tags end paragraphs here
            self._in_sentence = self._in_sentence or not text.isspace()

    def comment(self, text: str) -> None:
        self._note(OTHER, f"<!--{text}-->")

    def pi(self, target: str, data: str | None = None) -> None:
        self._note(OTHER, f"<?{target} {data}?>" if data else f"<?{target}?>")

    def close(self) -> None:
        pass

    def _separate(self, edge: str) -> None:
        if edge == " " or (edge and self._in_sentence):
            self._add(edge)
            self._in_sentence = self._in_sentence and edge == " "

    def _add(self, text: str) -> None:
        self._parts.append(text)
        self._length += len(text)

    def _note(self, kind: int, source: str) -> None:
        if not self._is_html:
            self._markup.append(Markup(self._length, kind, source))


def _written(name: str, prefixes: Mapping[str, str], is_element: bool) -> str:
    """lxml's {namespace}name with the prefix that it was written with."""
    if not name.startswith("{"):
        return name
    uri, _, local = name[1:].partition("}")
    found = sorted(p for p, own in prefixes.items() if own == uri and (p or is_element))
    return f"{found[0]}:{local}" if found and found[0] else local
