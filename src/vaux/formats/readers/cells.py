"""The cells of a table's rows.

The csv module reads a long cell only after its limit is raised, and that is the whole process's.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

from vaux.errors import VauxError
from vaux.formats.files import LONGEST_LINE
from vaux.formats.options import InputFile

_OPENING = re.compile(' *"')
_QUOTED = re.compile(r'[^"]*(?:""[^"]*)*')

Lines = Iterator[tuple[int, str]]


class _QuoteError(Exception):
    pass


def cells_of(line: str, delimiter: str) -> list[str]:
    """The cells of a line that is taken alone."""
    try:
        return _cells(line, iter([(0, '"')]), delimiter)
    except _QuoteError:
        return line.rstrip("\n").split(delimiter)


def table_rows(
    file: InputFile, lines: Lines, delimiter: str, width: int
) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its first line."""
    ahead: list[tuple[int, str]] = []
    while numbered := (ahead.pop() if ahead else next(lines, None)):
        number, line = numbered
        plain = line.rstrip("\n").split(delimiter)
        if '"' not in line or (delimiter == "\t" and _has_bare_quotes(plain)):
            yield number, plain
            continue
        if delimiter == "\t" and 1 < len(plain) == width and any(map(_is_left_open, plain)):
            ahead += itertools.islice(lines, 1)
            if all(later.count("\t") == width - 1 for _, later in ahead):
                file.warn("an open quote would swallow the next rows; read as text", number)
                yield number, plain
                continue
        try:
            cells = _cells(line, itertools.chain([ahead.pop()] if ahead else [], lines), delimiter)
        except _QuoteError as error:
            raise VauxError(
                f"{file.name}:{number}: a quoted cell is not closed properly ({error})"
            ) from None
        if _holds_rows(cells, delimiter, width):
            file.warn("a quoted cell holds lines that look like rows; is a quote open?", number)
        yield number, cells


def _cells(line: str, later: Lines, delimiter: str) -> list[str]:
    cells, position = [], 0
    while True:
        if opening := _OPENING.match(line, position):
            parts, length, position = [], 0, opening.end()
            while (inside := _QUOTED.match(line, position)) and inside.end() == len(line):
                parts.append(inside[0])
                line, position, length = next(later, (0, ""))[1], 0, length + len(line)
                if not line or length > LONGEST_LINE:
                    raise _QuoteError("no closing quote follows")
            assert inside
            cells.append("".join([*parts, inside[0]]).replace('""', '"'))
            end = inside.end() + 1
            if line[end : end + 1] not in (delimiter, "\n", ""):
                raise _QuoteError(f"{delimiter!r} expected after the quote")
        else:
            end = line.find(delimiter, position)
            end = len(line.removesuffix("\n")) if end < 0 else end
            cells.append(line[position:end].lstrip(" "))
        if not line.startswith(delimiter, end):
            return cells
        position = end + 1


def _has_bare_quotes(cells: list[str]) -> bool:
    """Many TSV files quote nothing, so a cell may begin with a quotation: "Wait," she said."""
    inner = (cell[1:].replace('""', "") for cell in cells if cell.startswith('"'))
    return any('"' in text[:-1] for text in inner)


def _is_left_open(cell: str) -> bool:
    return cell.lstrip(" ").startswith('"') and cell.count('"') % 2 == 1


def _holds_rows(cells: list[str], delimiter: str, width: int) -> bool:
    lines = [line for cell in cells for line in cell.split("\n")[1:] if line]
    if not lines or (width == 1 and delimiter != "\t"):
        return False
    if delimiter == "\t":
        return width == 1 or any(line.count("\t") == width - 1 for line in lines)
    return cells[0].isdigit() and all(line.partition(delimiter)[0].isdigit() for line in lines)
