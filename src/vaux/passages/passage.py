"""What readers give and writers take."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from vaux.tagging.tagged import TaggedWord

TEXT, OPEN, CLOSE, OTHER = range(4)


class Markup(NamedTuple):
    """A piece of an XML document, at an offset of the passage's text."""

    offset: int
    kind: int
    source: str  # the characters of a TEXT, or else the markup ready to be written


class Passage(NamedTuple):
    """A run of whole sentences: a record, or a part of a long text."""

    text: str
    file: str = ""
    line: int | None = None  # of a record; a text's passages have none
    origin: int = 0  # the offset of the passage in its text, which the groups' offsets include
    tagged: Sequence[TaggedWord] | None = None
    rows: Sequence[str] | None = None  # the lines of a CoNLL-U sentence
    markup: Sequence[Markup] | None = None
