"""Implicative signatures: what a governor says of the verb that it governs.

`[implies denied-affirmed]` is the class of those that deny it when they are affirmed, and affirm it
when they are denied. An entry is a lemma, any further words, and any features: `make : passive`.
"""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from vaux import store
from vaux.errors import Place, SourceError, suggestion
from vaux.lexicon.lists import list_entry
from vaux.lexicon.sections import OWN_LIST, Entry, Sections
from vaux.record.features import parse_feature
from vaux.record.fields import FACTUALITIES
from vaux.record.kinds import Value
from vaux.record.record import Record
from vaux.sources import is_shipped
from vaux.text.tokenizer import normalize


class Signature(NamedTuple):
    words: list[str]
    features: dict[str, Value]
    if_affirmed: str
    if_denied: str

    def fits(
        self, words: Collection[str], fixed: Collection[str], features: Mapping[str, Value]
    ) -> bool:
        """`fixed` are those of the words that make the verb an idiom: *come close* is no *come*."""
        return (
            all(word in words for word in self.words)
            and (not fixed or any(word in fixed for word in self.words))
            and all(features[name] == value for name, value in self.features.items())
        )


def load_signatures(sections: Sections, record: Record) -> dict[str, list[Signature]]:
    """By lemma, in the order in which they are tried."""

    def compiled() -> store.Compiled:
        return store.Compiled(None, store.compact_json(_read(sections, record)))

    keys = [key for key in sections.parts if key[0] in ("implies", "fields")]
    named = set(
        re.findall(r"@([\w-]+)", " ".join(p.text for key in keys for p in sections.parts[key]))
    )
    keys += [("list", name) for name in sections.names("list") if name.rstrip(OWN_LIST) in named]
    by_lemma = json.loads(store.fetch("signatures", sections.key(keys), compiled).block)
    return {lemma: list(map(Signature._make, rows)) for lemma, rows in by_lemma.items()}


def _read(sections: Sections, record: Record) -> dict[str, list[Signature]]:
    """An entry with more words comes first, then one with more features, then a user's."""
    rows = []
    for name, entries in sections.named("implies").items():
        if_affirmed, _, if_denied = name.partition("-")
        if not {if_affirmed, if_denied} <= set(FACTUALITIES):
            message = f"expected two of {', '.join(FACTUALITIES)}, as in [implies denied-open]"
            raise SourceError(message, sections.headings["implies", name])
        for entry in entries:
            for (lemma, *words), features in _spelled_out(entry, sections, record):
                rank = len(words), len(features), not is_shipped(entry.place.file)
                rows.append((rank, lemma, Signature(words, features, if_affirmed, if_denied)))
    by_lemma: dict[str, list[Signature]] = {}
    for _, lemma, signature in sorted(rows, key=lambda row: row[0], reverse=True):
        by_lemma.setdefault(lemma, []).append(signature)
    return by_lemma


def _spelled_out(
    entry: Entry, sections: Sections, record: Record
) -> Iterator[tuple[tuple[str, ...], dict[str, Value]]]:
    features = {}
    if ":" in entry.text:
        entry, conditions = entry.sides(":", "make : passive")
        features = dict(parse_feature(*field, record) for field in conditions.fields())
    choices = [_words(*field, sections) for field in entry.fields()]
    if sum(len(words) > 1 for words in choices) > 1:
        raise SourceError("an entry may name only one list", entry.place)
    return ((words, features) for words in itertools.product(*choices))


def _words(text: str, place: Place, sections: Sections) -> list[str]:
    """`@Name` stands for each first word of that list."""
    if text[0] != "@":
        return [normalize(text)]
    name, known = sections.list_name(text[1:], place), sections.names("list")
    if name not in known:
        raise SourceError(f"unknown list {name}{suggestion(name, known)}", place)
    return [list_entry(entry).head for entry in sections.get("list", name)]
