"""The CoNLL family: CoNLL-U under another name, CoNLL-X and 2009, and CoNLL-2000 and 2003."""

from __future__ import annotations

import re
from collections.abc import Iterator

from vaux.formats.options import InputFile
from vaux.formats.readers import conllu, vertical
from vaux.formats.readers.columns import head_lines
from vaux.lexicon.annotations import UPOS
from vaux.passages.passage import Passage

_INDEX = re.compile(r"\d+(?:[-.]\d+)?")


def _rows(file: InputFile) -> list[list[str]]:
    return [line.split("\t") for line in head_lines(file) if line.strip() and line[0] != "#"]


def recognizes(file: InputFile) -> bool:
    """Whether this is CoNLL-U. The others are recognized as vertical files."""
    rows = _rows(file)
    return bool(rows) and all(
        len(row) == 10 and _INDEX.fullmatch(row[0]) and row[3] in (*UPOS, "_", "CONJ")
        for row in rows
    )


def read(file: InputFile) -> Iterator[Passage]:
    is_stated = re.search(r"(?m)^# ?(sent_id|text) ?=", file.head) and all(
        len(row) == 10 for row in _rows(file)[:1]
    )
    return conllu.read(file) if is_stated or recognizes(file) else vertical.read(file)
