"""JSON: an array of objects or strings, or objects one after another. It is streamed."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from vaux.errors import VauxError
from vaux.formats.files import LONGEST_LINE
from vaux.formats.options import InputFile
from vaux.formats.readers.records import DEFAULT_FIELD, object_passages
from vaux.passages.passage import Passage

_SPACE = re.compile(r"[\s\ufeff]*")
_decode = json.JSONDecoder().raw_decode


def read(file: InputFile) -> Iterator[Passage]:
    return object_passages(file, _records(_Values(file), file.options.field or DEFAULT_FIELD))


def _records(values: _Values, field: str) -> Iterator[tuple[int, Any]]:
    while values.peek():
        if not values.takes("["):
            line, record = values.take()
            yield from ((line, inner) for inner in _unwrapped(record, field))
        elif not values.takes("]"):
            yield values.take()
            while values.takes(","):
                yield values.take()
            if not values.takes("]"):
                raise values.error("Expecting ',' or ']'")


def _unwrapped(record: Any, field: str) -> list[Any]:
    """The records of an object such as {"data": [{"text": …}, …]}, or else the object itself."""
    if not isinstance(record, dict) or field in record:
        return [record]
    lists = [value for value in record.values() if isinstance(value, list)]
    lists = [values for values in lists if any(isinstance(x, dict) and field in x for x in values)]
    return lists[0] if len(lists) == 1 else [record]


class _Values:
    def __init__(self, file: InputFile) -> None:
        self._name = file.name
        self._blocks = file.blocks()
        self._text = ""
        self._position = 0
        self._line = 1

    def peek(self) -> str:
        """The next character that is no space, or nothing at the end."""
        while True:
            self._move(_SPACE.match(self._text, self._position).end())  # type: ignore[union-attr]
            if self._position < len(self._text) or not self._read_on():
                return self._text[self._position : self._position + 1]

    def takes(self, sign: str) -> bool:
        is_there = self.peek() == sign
        self._position += is_there
        return is_there

    def take(self) -> tuple[int, Any]:
        """The next value, and the line where it starts."""
        self.peek()
        while True:
            try:
                value, end = _decode(self._text, self._position)
            except json.JSONDecodeError as error:
                position = error.pos - self._position
                is_too_long = len(self._text) - self._position > LONGEST_LINE
                if not is_too_long and self._read_on():
                    continue
                self._move(self._position + position)
                limit = f", or a record of over {LONGEST_LINE:,} characters" * is_too_long
                raise self.error(error.msg + limit) from None
            except (ValueError, RecursionError):
                raise self.error("nested too deeply, or a number is too long") from None
            if end < len(self._text) or not self._read_on():  # a number may go on
                line = self._line
                self._move(end)
                return line, value

    def error(self, cause: str) -> VauxError:
        found = self._text[self._position : self._position + 20]
        place = repr(found) if found else "the end"
        return VauxError(f"{self._name}:{self._line}: not valid JSON at {place} ({cause})")

    def _move(self, position: int) -> None:
        self._line += self._text.count("\n", self._position, position)
        self._position = position

    def _read_on(self) -> bool:
        """Doubles what is left, so that the tries at one long value take linear time."""
        left, more, length = len(self._text) - self._position, [], 0
        for block in self._blocks:
            more.append(block)
            if (length := length + len(block)) > left:
                break
        if length:
            self._text, self._position = self._text[self._position :] + "".join(more), 0
        return length > 0
