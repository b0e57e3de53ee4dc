"""What all of Unitex's text files share: their encodings and their backslashes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from vaux.errors import Place
from vaux.sources import Source
from vaux.text.decoding import decode


def unitex_lines(source: Source) -> Iterator[tuple[str, Place]]:
    text = decode(source.content, source.name, hint="Unitex files are UTF-16 or UTF-8")
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        yield line, Place(source.name, number, 1, line)


def in_unitex_encoding(text: str) -> bytes:
    return ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le", "replace")


def unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text) if "\\" in text else text


def split_at(separator: str, text: str) -> list[str]:
    if "\\" not in text:
        return [part for part in text.split(separator) if part]
    return [unescaped(part) for part in re.findall(rf"(?:[^\\{separator}]|\\.)+", text)]
