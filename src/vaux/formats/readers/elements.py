"""What the elements of HTML, TEI, DocBook and JATS mean for the text in and around them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from enum import Enum, auto

from vaux.passages.passage import Fields


class Role(Enum):
    INLINE = auto()  # leaves its sentence whole
    BLOCK = auto()  # ends a sentence at each edge
    BREAK = auto()  # a space
    JOIN = auto()  # a line end inside a word
    WORD = auto()
    PUNCTUATION = auto()
    ASIDE = auto()  # is read after the paragraph that it interrupts
    UNREAD = auto()
    ALTERNATIVES = auto()  # one of its children is read
    RAISED = auto()  # is not read if it is a footnote's mark
    SEAM = auto()  # where print broke off the text, perhaps inside a sentence or a word


def _roles(names: Mapping[Role, str]) -> dict[str, Role]:
    return {name: role for role, listed in names.items() for name in listed.split()}


_SHARED = _roles({
    Role.INLINE: """a abbr acronym add anchor b bdi bdo big bold cite code corr damage data date dfn
        em emph emphasis ex expan font foreign g hi i img ins italic kbd label m mark measure
        mentioned milestone mod mw name nobr num orgname orig persname phr placename ptr q ref reg
        restore rs ruby said samp sc seg sic small socalled span strike strong sub subst supplied
        term time tt unclear var vg vgp wbr xref""",
    Role.BLOCK: """ab address article aside blockquote body caption cell dd div dl dt entry
        figcaption footer h1 h2 h3 h4 h5 h6 head header hr item lg li list listitem main nav ol
        option p para pre row section sp speaker table td text th tr ul""",
    Role.BREAK: "br cb gb l lb pb pause",
    Role.WORD: "w",
    Role.UNREAD: "del fw rp rt script style teiheader template",
    Role.RAISED: "sup superscript",
})  # fmt: skip
_OF_HTML = _SHARED | _roles({
    Role.INLINE: "s textpath tspan u",
    Role.BLOCK: "figure note",
    Role.UNREAD: "desc metadata title",
})  # fmt: skip
_OF_XML = _SHARED | _roles({
    Role.BLOCK: "s",
    Role.WORD: "tok token wf",
    Role.PUNCTUATION: "c pc",
    Role.ASIDE: "figure fn footnote note stage",
    Role.UNREAD: """am facsimile figdesc gap incident index indexterm kinesic metamark standoff
        surplus vocal wit witdetail""",
    Role.ALTERNATIVES: "app choice rdggrp",
})  # fmt: skip

# Of alternatives, the corrected, regularized or expanded one, or the editor's; else the first.
PREFERRED = ("corr", "reg", "expan", "ex", "supplied", "lem")
NOTE_MARK = re.compile(r"[\d\s,;*†‡§¶–-]+|\s*[\[({].{1,40}[\])}]\s*", re.S)

_HOLDING_TEXT = re.compile(r"p|para|head|h\d|li|t[dh]|item|cell|s|title")
_NOTE_REFERENCE = re.compile(r"noteref|noteanchor|footnote-?ref|fnanchor|\bfn\b", re.I)
_MARGIN_NOTE = re.compile(r"(?<![\w-])(?:side|margin|foot)note(?![\w-])")
_RAISED = re.compile(r"\bsup(?:er(?:script)?)?\b", re.I)

FEEDS = ("rss", "feed", "rdf")
FEED_RECORDS = ("channel", "feed", "item", "entry", "author", "image", "source", "group")
_OF_HOCR = _roles({
    Role.BREAK: "ocr_line ocrx_line ocr_header ocr_caption ocr_textfloat",
    Role.WORD: "ocrx_word ocr_word",
})  # fmt: skip

_NAMING = ("epub:type", "{http://www.idpf.org/2007/ops}type", "role", "class")
_NUMBER_NAME = re.compile(
    r"(?<![a-z])(?:(?:page|pg|line|verse)[-_]?(?:num(?:ber|ero)?|nos?|nr)|doc-pagebreak)(?![a-z])",
    re.I,
)
# Names that are given to whole pages and to headings as well.
_VAGUE_NAME = re.compile(
    r"(?<![a-z])(?:(?:new)?page(?:[-_]?(?:break|mark(?:er)?))?|pg|pb|pn|ln|lnum|pline|folio)(?![a-z])",
    re.I,
)
_PAGE_ID = re.compile(r"(?:page|pg)[-_]?(?:\d+|[ivxl]+)", re.I)
_LABELLED_NUMBER = re.compile(  # Seite 7, Page 7 of 9, [Plate]
    r"\W*(?:(?:[^\W\d]+\W+|[^\W\d]+(?=\d))?(?:\d+[a-z]?|[ivxlcdm]+)(?:\W+(?:\w\w?\W+)?\d+)?\W*)?"
    r"|[\[({].*[\])}]",
    re.I,
)
_NUMBER = re.compile(
    r"\W*(?:(?:(?:p|pg|page|s|str|f|fol)\W*)?(?:\d+[a-z]?|[ivxl]{1,7})\W*)?"
    r"|[\[({]\w+\.? \d+[\])}]",
    re.I,
)
_DIGITS = re.compile(r"[-–—]? ?\d{1,4} ?[-–—]?")
_LONGEST_NUMBER = 40


def number_pattern(name: str, attributes: Mapping[str, str]) -> re.Pattern[str] | None:
    """For an element that may be a page's or a line's number, what its text must then be like."""
    names = " ".join(attributes[key] for key in _NAMING if key in attributes) if attributes else ""
    if _NUMBER_NAME.search(f"{name} {names}"):
        return _LABELLED_NUMBER
    if not attributes:
        return None
    anchor = attributes.get("id") or attributes.get("name", "")
    if _VAGUE_NAME.search(names) or _PAGE_ID.fullmatch(anchor):
        return _NUMBER
    is_drawn = name == "text" and ("y" in attributes or "transform" in attributes)  # in SVG
    return _DIGITS if is_drawn else None


def is_number(text: str, pattern: re.Pattern[str]) -> bool:
    text = " ".join(text.split())
    return len(text) <= _LONGEST_NUMBER and bool(pattern.fullmatch(text))


def is_fragment(name: str, attributes: Mapping[str, str], is_html: bool) -> bool:
    """Whether a block may start in mid-sentence: a line of SVG, a block from OCR, or a caption."""
    is_timed = name in ("p", "text") and any(key in attributes for key in ("begin", "dur", "d"))
    is_scanned = attributes.get("class") in ("ocr_par", "ocr_carea")
    return (name == "text" and is_html) or is_timed or is_scanned


def fields_of(tag: str, attributes: Iterable[tuple[str, str]]) -> Fields:
    """What `--keep` may take of an element."""
    fields = {short: value for name, value in attributes for short in (name, name.split(":")[-1])}
    return fields | {f"{tag.rpartition('}')[2]}.{name}": value for name, value in fields.items()}


def role_of(
    name: str, attributes: Mapping[str, str], parent: str, is_html: bool, in_sentence: bool
) -> Role:
    """An element that is not known is inline if text stands before it."""
    role = (_OF_HTML if is_html else _OF_XML).get(name)
    if attributes and (scanned := _OF_HOCR.get(attributes.get("class", ""))):
        return scanned
    if name in ("a", "ref", "xref") and attributes:
        kinds = ("epub:type", "role", "class", "type", "ref-type")
        if _NOTE_REFERENCE.search(" ".join(attributes.get(kind, "") for kind in kinds)):
            return Role.UNREAD
    if role is Role.BREAK and (
        attributes.get("break") == "no" or attributes.get("type") == "inWord"
    ):
        return Role.JOIN
    if name == "hi" and _RAISED.search(attributes.get("rend") or attributes.get("rendition", "")):
        return Role.RAISED
    if name == "span" and in_sentence and _MARGIN_NOTE.search(attributes.get("class", "")):
        return Role.ASIDE
    if name in ("lem", "rdg") or (name == "del" and parent == "restore"):
        return Role.INLINE
    if name == "u" and not role:  # an utterance, unless it underlines some of a paragraph
        is_inside = _HOLDING_TEXT.fullmatch(parent) or _SHARED.get(parent) is Role.INLINE
        return Role.INLINE if is_inside else Role.BLOCK
    if role is Role.ASIDE and not in_sentence:
        return Role.BLOCK
    return role or (Role.INLINE if in_sentence else Role.BLOCK)
