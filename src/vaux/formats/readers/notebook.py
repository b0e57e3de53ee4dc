"""A Jupyter notebook: its Markdown cells. A cell's number stands for its line."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from vaux.errors import VauxError
from vaux.formats.options import InputFile
from vaux.formats.readers.front_matter import without_front_matter
from vaux.formats.readers.markdown import prose_of
from vaux.passages.cutting import cut_text
from vaux.passages.passage import Anchor, Passage


def read(file: InputFile) -> Iterator[Passage]:
    file.why_no_text = "only the prose of Markdown cells is read"
    for number, cell in enumerate(_cells(file), 1):
        if cell.get("cell_type") in ("markdown", "heading"):
            yield from _passages(file, number, cell)


def _cells(file: InputFile) -> list[dict[str, Any]]:
    try:
        notebook = json.loads(file.whole())
    except json.JSONDecodeError as error:
        raise VauxError(f"{file.name}:{error.lineno}: not valid JSON ({error.msg})") from None
    except (ValueError, RecursionError):
        raise VauxError(f"{file.name}: nested too deeply, or a number is too long") from None
    try:
        sheets = notebook.get("worksheets", [notebook])  # as they were before version 4
        return [{**cell} for sheet in sheets for cell in sheet["cells"]]
    except (AttributeError, KeyError, TypeError):
        raise VauxError(f"{file.name}: expected a notebook, with a list of `cells`") from None


def _passages(file: InputFile, number: int, cell: dict[str, Any]) -> Iterator[Passage]:
    def warn(message: str, line: int) -> None:
        file.warn(message, number)

    try:
        source = "".join(cell.get("source", ""))
    except TypeError:
        raise VauxError(f"{file.name}: the source of cell {number} is not text") from None
    source = source.replace("\r\n", "\n").replace("\r", "\n")
    anchors = (Anchor(0, number, file.kept({"id": str(cell["id"])} if "id" in cell else {})),)
    prose = prose_of(without_front_matter(source, needs_key=True), warn)
    for origin, masked in cut_text([prose], file.lexicon, file.name):
        text = source[origin : origin + len(masked)]
        yield Passage(text, file.name, number, origin, anchors=anchors, masked=masked)
