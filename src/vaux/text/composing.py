"""Unicode's normal forms in linear time."""

from __future__ import annotations

import unicodedata
from typing import Literal

import regex

# Sorting a run of combining marks is quadratic, and no word has nearly so many.
_MOST_MARKS = 200
_MARKS = regex.compile(rf"([\p{{M}}\uff9e\uff9f]{{{_MOST_MARKS}}})")


def in_form(form: Literal["NFC", "NFKC", "NFKD"], text: str) -> str:
    if len(text) <= _MOST_MARKS or text.isascii():
        return unicodedata.normalize(form, text)
    return "".join([unicodedata.normalize(form, part) for part in _MARKS.split(text)])
