"""The outer shape of a lexicon file: `[kind name]` headings, each over one entry a line."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from vaux.errors import Place, SourceError, suggestion
from vaux.sources import Source

# Each kind of section, and whether its heading gives a name.
KINDS = {
    "settings": False,
    "categories": False,
    "traits": False,
    "codes": False,
    "abbreviations": False,
    "openers": False,
    "contractions": False,
    "proclitics": False,
    "enclitics": False,
    "endings": False,
    "paradigm": True,
    "spelling": False,
    "words": True,
    "forms": False,
    "conversions": False,
    "markers": False,
    "rare": False,
    "respellings": False,
    "prefixes": False,
    "derivations": False,
    "guesses": False,
    "list": True,
    "names": True,
    "aspect": False,
    "valency": False,
    "tags": True,
    "notation": False,
    "conjugation": False,
    "treebank": False,
    "fusions": False,
    "tenses": False,
    "tagset": False,
}
_HEADING = re.compile(r"\[\s*(?:(remove|replace)\s+)?(\w+)(?:\s+([\w-]+))?\s*\]")


class Entry(NamedTuple):
    text: str
    place: Place

    def fields(self) -> Iterator[tuple[str, Place]]:
        for match in re.finditer(r"\S+", self.text):
            yield match[0], self.place.shifted(match.start())

    def sides(self, separator: str, example: str) -> tuple[Entry, Entry]:
        """What stands before and after a separator that has white space on both sides."""
        match = re.search(rf"\s+{re.escape(separator)}(\s+|$)", self.text)
        if not match:
            raise SourceError(f"expected '{separator}', as in: {example}", self.place)
        right = Entry(self.text[match.end() :], self.place.shifted(match.end()))
        return Entry(self.text[: match.start()], self.place), right


class Sections:
    """The entries of all of a language's lexicon files, by kind and name of section."""

    def __init__(self) -> None:
        self.entries: dict[tuple[str, str], list[Entry]] = {}
        self.headings: dict[tuple[str, str], Place] = {}

    def get(self, kind: str, name: str = "") -> list[Entry]:
        return self.entries.get((kind, name), [])

    def named(self, kind: str) -> dict[str, list[Entry]]:
        return {name: entries for (k, name), entries in self.entries.items() if k == kind}


def read_sections(sources: Iterable[Source]) -> Sections:
    sections = Sections()
    for source in sources:
        key: tuple[str, str] | None = None
        action = None
        for line, place in source.lines():
            text = line if line.isascii() else unicodedata.normalize("NFC", line)
            if text[0] == "[" and text[-1] == "]" and " -> " not in text:
                action, key = _heading(text, place)
                if action and key not in sections.entries:
                    raise SourceError(f"there is no [{' '.join(key).strip()}] to {action}", place)
                sections.headings.setdefault(key, place)
                if action == "replace" or key not in sections.entries:
                    sections.entries[key] = []
            elif key is None:
                raise SourceError("expected a heading such as [list VAsp] first", place)
            elif action == "remove":
                sections.entries[key] = _without(sections.entries[key], Entry(text, place))
            else:
                sections.entries[key].append(Entry(text, place))
    return sections


def _heading(text: str, place: Place) -> tuple[str | None, tuple[str, str]]:
    match = _HEADING.fullmatch(text)
    if not match:
        raise SourceError("expected a heading such as [list VAsp] or [words verb]", place)
    action, kind, name = match.groups()
    if kind not in KINDS:
        message = f"unknown kind of section {kind}{suggestion(kind, KINDS)}"
        raise SourceError(message, place.shifted(match.start(2)))
    if KINDS[kind] != bool(name):
        expected = f"[{kind} NAME]" if KINDS[kind] else f"[{kind}]"
        raise SourceError(f"expected {expected}", place)
    return action, (kind, name or "")


def _without(entries: list[Entry], removed: Entry) -> list[Entry]:
    """An entry is named by its whole text, by what precedes its colon, or by its first field."""
    wanted = removed.text.split()
    kept = [e for e in entries if wanted not in (e.text.split(), e.text.split(" : ")[0].split())]
    if len(kept) == len(entries):
        kept = [entry for entry in entries if entry.text.split()[:1] != wanted]
    if len(kept) == len(entries):
        raise SourceError(f"there is no entry {removed.text!r} to remove", removed.place)
    return kept
