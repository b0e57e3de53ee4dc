"""A table whose delimiter is most likely the tab."""

from __future__ import annotations

from collections.abc import Iterator

from vaux.formats.options import InputFile
from vaux.formats.readers import csv
from vaux.passages.passage import Passage


def read(file: InputFile) -> Iterator[Passage]:
    return csv.read(file, "\t")
