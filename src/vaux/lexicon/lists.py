"""Word lists: `[list VAsp]` over entries such as `go on : to V, Ving`."""

from __future__ import annotations

import re
from typing import NamedTuple

from vaux.errors import SourceError
from vaux.lexicon.sections import Entry
from vaux.text.tokenizer import normalize

_ENTRY = re.compile(r"([^\s:()|?<>{}]+)\s*(.*?)(?:\s*(?<!\S):\s*(.*))?")


class ListEntry(NamedTuple):
    head: str
    rest: Entry  # the words after the head, in the grammar notation
    governments: tuple[str, ...]


def list_entry(entry: Entry) -> ListEntry:
    match = _ENTRY.fullmatch(entry.text)
    if not match or match[2].startswith(":"):
        message = "expected a word, any further words, then ' : ' and what it governs"
        raise SourceError(message, entry.place)
    governments: tuple[str, ...] = ()
    if match[3] is not None:
        governments = tuple(" ".join(part.split()) for part in match[3].split(","))
        if not all(governments):
            message = "expected what the entry governs, as in: to V, Ving"
            raise SourceError(message, entry.place.shifted(match.start(3)))
    rest = Entry(match[2], entry.place.shifted(match.start(2)))
    return ListEntry(normalize(match[1]), rest, governments)
