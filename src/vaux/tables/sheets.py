"""CSV files and spreadsheets as rows of texts."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from vaux.errors import VauxError
from vaux.formats.files import TextFile
from vaux.lexicon.lexicon import Lexicon

TEXTS = (".csv", ".tsv")
SPREADSHEETS = (".xls", ".xlsx", ".ods")

Row = tuple[int, list[str]]  # its number, from 1, and its cells


class Sheet(NamedTuple):
    place: str  # the file, and the sheet's name if the file has several
    name: str
    rows: list[Row]  # without the empty ones

    def fault(self, row: int, column: int, message: str) -> VauxError:
        """Columns count from 1."""
        return VauxError(f"{self.place}: row {row}, column {column}: {message}")


def read_sheets(path: Path, lexicon: Lexicon, encoding: str | None) -> Iterator[Sheet]:
    name = path.name.partition(".")[0]
    if path.suffix.lower() not in SPREADSHEETS:
        yield Sheet(str(path), name, _filled(_csv_rows(path, lexicon, encoding)))
        return
    sheets = {title: rows for title, cells in _workbook(path) if (rows := _filled(cells))}
    for title, rows in sheets.items():
        is_alone = len(sheets) == 1
        yield Sheet(str(path) + f" ({title})" * (not is_alone), name if is_alone else title, rows)


def _csv_rows(path: Path, lexicon: Lexicon, encoding: str | None) -> list[list[str]]:
    text = "".join(TextFile(str(path), lexicon, encoding).blocks())
    text = re.sub(r"\Asep=.\n", "\n", text)  # Excel's hint
    unquoted = re.sub(r'"[^"]*"', "", text[:20_000])
    reader = csv.reader(io.StringIO(text), delimiter=max(";\t,", key=unquoted.count), strict=True)
    rows: list[list[str]] = []
    try:
        rows.extend(reader)
    except csv.Error as error:
        raise VauxError(f"{path}: row {len(rows) + 1}: a faulty quoted cell ({error})") from None
    return rows


def _workbook(path: Path) -> list[tuple[str, list[list[str]]]]:
    try:
        from python_calamine import CalamineError, CalamineWorkbook
    except ImportError:
        raise VauxError(f'{path}: spreadsheets need the extra "tables" (python-calamine)') from None
    try:
        book = CalamineWorkbook.from_path(path)
        cells = ((t, book.get_sheet_by_name(t).to_python(False)) for t in book.sheet_names)
        return [(title, [list(map(_text, row)) for row in rows]) for title, rows in cells]
    except (CalamineError, OSError) as error:
        raise VauxError(f"{path}: not a spreadsheet, or a damaged one ({error})") from None


def _text(value: object) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _filled(rows: list[list[str]]) -> list[Row]:
    tidy = ([unicodedata.normalize("NFC", " ".join(cell.split())) for cell in row] for row in rows)
    return [(number, cells) for number, cells in enumerate(tidy, 1) if any(cells)]
