"""Rules that put a group's features into words: its conjugation, predicate and tag."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Mapping
from typing import NamedTuple

from vaux.errors import SourceError, suggestion
from vaux.features import Value, parse_feature
from vaux.groups import Features
from vaux.lexicon.rewriting import rewrite_rule
from vaux.lexicon.sections import Entry

# The words of a group that a rule may test for, and write between braces.
WORDS = ("lemma", "form", "modal", "particle", "complement", "clitic", "codes", "traits")

Facts = Mapping[str, Value]


class _Rule(NamedTuple):
    conditions: list[Callable[[Facts], bool]]
    text: str


class Names:
    """A name is made of slots; in each, the first rule whose conditions hold gives the text."""

    def __init__(self, entries: list[Entry]) -> None:
        self._slots: list[list[_Rule]] = [[]]
        self._rewrites = []
        for entry in entries:
            if entry.text == "then":
                self._slots.append([])
            elif entry.text.startswith("spell "):
                rule = Entry(entry.text[6:].lstrip(), entry.place.shifted(6))
                self._rewrites.append(rewrite_rule(rule))
            else:
                self._slots[-1].append(_rule(entry))
        tested = " ".join(entry.text.partition(" ->")[0] for entry in entries)
        self._tested = [word for word in WORDS if re.search(rf"\b{word}\b", tested)]
        self._valued = [word for word in WORDS if f"{word}=" in tested]
        self._templates: dict[Hashable, str] = {}

    def name(self, features: Features, words: Mapping[str, str]) -> str | None:
        """`words` has a text, perhaps empty, for each of WORDS."""
        key = features, *[words[w] if w in self._valued else bool(words[w]) for w in self._tested]
        name = self._templates.get(key)
        if name is None:
            facts = features._asdict() | dict(words)
            name = self._templates[key] = " ".join(
                next((text for tests, text in slot if all(test(facts) for test in tests)), "")
                for slot in self._slots
            ).strip()
        if "{" in name or "  " in name:
            name = " ".join(name.format_map(words).split())
        for pattern, replacement in self._rewrites:
            name = pattern.sub(replacement, name)
        return name or None


def _rule(entry: Entry) -> _Rule:
    left, right = entry.sides("->", "past perfect -> pluperfect")
    for match in re.finditer(r"\{(\w*)\}|[{}]", right.text):
        if match[1] not in WORDS:
            message = f"expected a word of the group in braces{suggestion(match[0], WORDS)}"
            raise SourceError(message, right.place.shifted(match.start()))
    tests = [_condition(Entry(*field)) for field in left.fields() if field[0] != "otherwise"]
    return _Rule(tests, right.text)


def _condition(entry: Entry) -> Callable[[Facts], bool]:
    word, equals, wanted = entry.text.partition("=")
    if word == "traits" and equals:
        return lambda facts: wanted in str(facts.get(word)).split()
    if word in WORDS:
        return lambda facts: facts.get(word) == wanted if equals else bool(facts.get(word))
    name, value = parse_feature(*entry)
    return lambda facts: facts.get(name) == value
