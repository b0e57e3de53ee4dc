"""JSON Lines: one object on each line."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from vaux.errors import VauxError
from vaux.formats.options import InputFile
from vaux.formats.readers.json import read as read_json
from vaux.formats.readers.records import object_passages
from vaux.passages.passage import Passage


def read(file: InputFile) -> Iterator[Passage]:
    start = file.head.lstrip()
    if start.startswith(("[", "{\n")):  # an array, or indented objects, under the wrong name
        return read_json(file)
    return object_passages(file, _records(file))


def _records(file: InputFile) -> Iterator[tuple[int, Any]]:
    for number, line in enumerate(file.lines(), 1):
        if line.strip():
            try:
                yield number, json.loads(line.lstrip("\ufeff"))
            except (ValueError, RecursionError) as error:
                cause = getattr(error, "msg", "nested too deeply, or a number is too long")
                found = line[getattr(error, "pos", 0) :].strip()[:20]
                raise VauxError(
                    f"{file.name}:{number}: expected one JSON object on each line"
                    f" ({cause}, at {repr(found) if found else 'its end'})"
                ) from None
