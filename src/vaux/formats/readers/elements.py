"""What the elements of HTML, TEI, DocBook and JATS mean for the text in and around them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from enum import Enum, auto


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


def _roles(names: Mapping[Role, str]) -> dict[str, Role]:
    return {name: role for role, own in names.items() for name in own.split()}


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
    Role.INLINE: "s u",
    Role.BLOCK: "figure note",
    Role.UNREAD: "title",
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
_RAISED = re.compile(r"\bsup(?:er(?:script)?)?\b", re.I)


def role_of(
    name: str, attributes: Mapping[str, str], parent: str, is_html: bool, in_sentence: bool
) -> Role:
    """An element that is not known is inline if text stands before it."""
    role = (_OF_HTML if is_html else _OF_XML).get(name)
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
    if name in ("lem", "rdg") or (name == "del" and parent == "restore"):
        return Role.INLINE
    if name == "u" and not role:  # an utterance, unless it underlines some of a paragraph
        is_inside = _HOLDING_TEXT.fullmatch(parent) or _SHARED.get(parent) is Role.INLINE
        return Role.INLINE if is_inside else Role.BLOCK
    if role is Role.ASIDE and not in_sentence:
        return Role.BLOCK
    return role or (Role.INLINE if in_sentence else Role.BLOCK)
