"""What the formats with records share: finding the text among a record's fields."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from vaux.errors import VauxError
from vaux.formats.options import LETTER, InputFile, listing
from vaux.formats.readers.no_text import FieldClues
from vaux.passages.cutting import cut_text
from vaux.passages.passage import Anchor, Fields, Passage

DEFAULT_FIELD = "text"
_ABSENT = object()
_MOST_HELD = 100


def record_passages(file: InputFile, line: int, text: str, fields: Fields) -> Iterator[Passage]:
    anchors = (Anchor(0, line, file.kept(fields)),)
    for origin, part in cut_text([text], file.lexicon, f"{file.name}:{line}"):
        yield Passage(part, file.name, line, origin, anchors=anchors)


def object_passages(file: InputFile, records: Iterable[tuple[int, Any]]) -> Iterator[Passage]:
    """From numbered JSON values. One without a text is skipped, unless none has any."""
    field = file.options.field or DEFAULT_FIELD
    held: list[tuple[int, str]] | None = []  # the faults before the first text
    unheld = 0
    clues: FieldClues | None = FieldClues(file, "field", field)
    for line, record in records:
        text = record if isinstance(record, str) else _at(record, field)
        if isinstance(text, str | None):
            if clues:
                clues.see(_leaves(record))
                clues = None if LETTER.search(text or "") else clues
            for earlier, fault in held or ():
                file.warn(f"{fault}; skipped", earlier)
            if unheld:
                file.warn(f"skipped {unheld:,} more records before line {line}")
            held, unheld = None, 0
            values = {name: _at(record, name) for name in file.options.keep}
            fields = {name: _plain(kept) for name, kept in values.items() if kept is not _ABSENT}
            yield from record_passages(file, line, text or "", fields)
        elif held is None:
            file.warn(f"{_fault(record, field)}; skipped", line)
        elif len(held) < _MOST_HELD:
            held.append((line, _fault(record, field)))
        else:
            unheld += 1
    for line, fault in held or ():
        raise VauxError(f"{file.name}:{line}: {fault}; name it with --field")


def _at(record: Any, name: str) -> Any:
    """A field by its name, or by a path such as `user.name`."""
    if not isinstance(record, Mapping):
        return _ABSENT
    if name in record:
        return record[name]
    first, dot, rest = name.partition(".")
    return _at(record.get(first), rest) if dot else _ABSENT


def _leaves(record: Any, depth: int = 3) -> Iterator[tuple[str, Any]]:
    """Each value with its path."""
    for name, value in record.items() if isinstance(record, Mapping) and depth else ():
        yield name, value
        yield from ((f"{name}.{path}", leaf) for path, leaf in _leaves(value, depth - 1))


def _fault(record: Any, field: str) -> str:
    if not isinstance(record, Mapping):
        return f"expected a JSON object with the field {field!r}, found {type(record).__name__}"
    if _at(record, field) is _ABSENT:
        return f"no field {field!r} among {listing(record)}"
    return f"the field {field!r} is not a string"


def _plain(value: Any, depth: int = 50) -> Any:
    """The value as JSON can hold it."""
    if not depth or (isinstance(value, float) and not math.isfinite(value)):
        return None
    if isinstance(value, Mapping):
        return {str(name): _plain(inner, depth - 1) for name, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner, depth - 1) for inner in value]
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return value if isinstance(value, str | int | float | None) else str(value)
