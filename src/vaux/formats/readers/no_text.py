"""Guesses at why a file gives no word, which readers make until they meet the first."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from vaux.formats.options import InputFile

PICTURES = "it has only pictures; run OCR on them"
_WORD = re.compile(r"(?<!\S)[^\W\d_]+[.,!?]?(?!\S)")
_SAMPLE = 500
_NO_PROSE = ("class", "style", "d", "alt", "rel", "content", "schemaLocation")


class FieldClues:
    """Finds the field or column that looks most like text."""

    def __init__(self, file: InputFile, kind: str, name: str) -> None:
        self._file = file
        self._cause = f"the {kind} {name!r} has no words"
        self._most = 0
        file.why_no_text = "it has no records"

    def see(self, fields: Iterable[tuple[object, object]]) -> None:
        if not self._most:
            self._file.why_no_text = f"{self._cause}; name another with --field"
        for name, value in fields:
            if (count := _word_count(value)) > self._most:
                self._most = count
                self._file.why_no_text = f"{self._cause}; try --field {str(name)[:60]!r}"


class MarkupClues:
    """Prose in attributes says most, then pictures, then text in elements that are not read."""

    def __init__(self, file: InputFile) -> None:
        self._file = file
        self._weight = 0

    def see_element(self, tag: str, attributes: Mapping[str, str]) -> None:
        element = tag.rpartition("}")[2]
        if element in ("img", "image"):
            self._guess(3, PICTURES)
        elif element == "script":
            self._guess(4, "a script may write it; save the page from a browser")
        for key, value in attributes.items():
            name = key.rpartition("}")[2]
            if name not in _NO_PROSE and (count := _word_count(value)):
                self._guess(
                    2 + count if count > 2 else 1,
                    f"attributes are not read, such as {name[:60]!r} of {element[:60]!r};"
                    " move their text into elements, or into a table",
                )

    def see_unread(self, element: str) -> None:
        self._guess(2, f"its only words are in parts that are not read, such as {element[:60]!r}")

    def _guess(self, weight: int, cause: str) -> None:
        if weight > self._weight:
            self._weight, self._file.why_no_text = weight, cause


def _word_count(value: object) -> int:
    return len(_WORD.findall(value, 0, _SAMPLE)) if isinstance(value, str) else 0
