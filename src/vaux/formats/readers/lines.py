"""One sentence on each line. Empty lines count, so that output stays aligned with a translation."""

from __future__ import annotations

from collections.abc import Iterator

from vaux.formats.options import InputFile
from vaux.formats.readers.records import record_passages
from vaux.passages.passage import Passage


def read(file: InputFile) -> Iterator[Passage]:
    for number, line in enumerate(file.lines(), 1):
        for passage in record_passages(file, number, line.removesuffix("\n"), {}):
            yield passage._replace(is_sentence=True)
