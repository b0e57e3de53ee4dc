"""Rules that put a group's features into words: its conjugation's name, its predicate, its tag."""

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
WORDS = ("lemma", "form", "modal", "particle", "complement", "adjective", "entry", "clitic",
         "codes", "traits", "lists", "basis")  # fmt: skip
_SEVERAL = ("traits", "lists")  # each is a set of words, and a rule tests for one of them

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
        self.lists = re.findall(r"\blists=(\w+)", tested)
        self.series = tuple(dict.fromkeys(re.findall(r"series=(?!none\b)(\S+)", tested)))
        self.is_empty = not entries
        self._templates: dict[Hashable, str] = {}

    def name(self, features: Features, words: Mapping[str, str]) -> str | None:
        """`words` has a text, perhaps empty, for each of WORDS."""
        key = features, *[words[w] if w in self._valued else bool(words[w]) for w in self._tested]
        name = self._templates.get(key)
        if name is None:
            texts = (self.text(slot, features, words) for slot in range(len(self)))
            name = self._templates[key] = " ".join(texts).strip()
        if "{" in name or "  " in name:
            name = " ".join(name.format_map(words).split())
        return self.spell(name) or None

    def __len__(self) -> int:
        return len(self._slots)

    def text(self, slot: int, features: Features, words: Mapping[str, str]) -> str:
        facts = features._asdict() | dict(words)
        rules = self._slots[slot]
        return next((text for tests, text in rules if all(test(facts) for test in tests)), "")

    def spell(self, name: str) -> str:
        for pattern, replacement in self._rewrites:
            name = pattern.sub(replacement, name)
        return name


def conjugation_rules(entries: list[Entry]) -> Names:
    """The text of such a rule may end in `=` and the features that it changes."""
    rules = Names(entries)
    for entry in entries:
        changes = re.search(r"->(?!\s*!).*?\s= (.*)", entry.text)
        if changes and not entry.text.startswith("spell "):
            for field in Entry(changes[1], entry.place.shifted(changes.start(1))).fields():
                parse_feature(*field)
    return rules


def _rule(entry: Entry) -> _Rule:
    left, right = entry.sides("->", "past perfect -> pluperfect")
    for match in re.finditer(r"\{(\w*)\}|[{}]", right.text):
        if match[1] not in WORDS:
            message = f"expected a word of the group in braces{suggestion(match[0], WORDS)}"
            raise SourceError(message, right.place.shifted(match.start()))
    tests = [_condition(Entry(*field)) for field in left.fields() if field[0] != "otherwise"]
    return _Rule(tests, right.text)


def _condition(entry: Entry) -> Callable[[Facts], bool]:
    if entry.text.startswith("!") and entry.text[1:2] != "!":
        test = _condition(Entry(entry.text[1:], entry.place.shifted(1)))
        return lambda facts: not test(facts)
    word, equals, wanted = entry.text.partition("=")
    if word in _SEVERAL and equals:
        return lambda facts: wanted in str(facts.get(word)).split()
    if word in WORDS:
        return lambda facts: (
            facts.get(word) in wanted.split("|") if equals else bool(facts.get(word))
        )
    name, value = parse_feature(*entry)
    return lambda facts: facts.get(name) == value
