"""The tense that a tree gives to a verb, by a lexicon's [tenses], and that of a group."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from vaux.errors import SourceError, suggestion
from vaux.formats.conllu import TreeWord
from vaux.groups import VerbGroup
from vaux.lexicon.sections import Entry

OPEN = "open"  # the tree does not settle it
TENSES = ("present", "past", "future", "modal", "conditional", "subjunctive", "imperative")
LABELS = (*TENSES, "infinitive", "gerund", "participle", "perfect", "progressive", OPEN)

Facts = Mapping[str, Sequence[str]]


class _Condition(NamedTuple):
    name: str
    is_negated: bool
    patterns: list[str]

    def holds(self, facts: Facts) -> bool:
        values = facts.get(self.name, ())
        return any(fnmatchcase(v, p) for v in values for p in self.patterns) != self.is_negated


class _Rule(NamedTuple):
    of_any_word: bool
    conditions: list[_Condition]
    labels: list[str]

    def holds(self, words: list[Facts]) -> bool:
        tested = words if self.of_any_word else words[:1]
        return any(all(condition.holds(word) for condition in self.conditions) for word in tested)


class TenseRules:
    def __init__(self, entries: list[Entry]) -> None:
        self._slots: list[list[_Rule]] = [[]]
        for entry in entries:
            if entry.text == "then":
                self._slots.append([])
            else:
                self._slots[-1].append(_rule(entry))

    def labels(self, clause: TreeWord, verb: TreeWord, auxiliaries: list[TreeWord]) -> list[str]:
        """The labels that fit the verb, such as "past perfect"; none if the tree leaves it open."""
        shared = {
            "verb": [verb.lemma.lower()],
            "auxiliary": [aux.lemma.lower() for aux in auxiliaries if aux.relation != "aux:pass"],
            "relation": [clause.relation],
            "dependent": [child.relation.partition(":")[0] for child in clause.children],
        }
        words: list[Facts] = [
            {name: value.split(",") for name, value in word.features.items()}
            | {"upos": [word.upos], "form": [word.form.lower()], "lemma": [word.lemma.lower()]}
            | shared
            for word in sorted([*auxiliaries, verb], key=lambda word: word.span)
        ]
        tenses, *aspects = (
            next((rule.labels for rule in slot if rule.holds(words)), []) for slot in self._slots
        )
        aspect = [label for slot_labels in aspects for label in slot_labels]
        return [] if OPEN in tenses else [_label(tense, aspect) for tense in tenses]


def group_label(group: VerbGroup) -> str:
    if group.verb_form != "finite":
        tense: str | None = group.verb_form
    elif group.mood in TENSES:
        tense = group.mood
    else:
        tense = "modal" if group.modal and group.tense != "future" else group.tense
    return _label(str(tense), [name for name in ("perfect", "progressive") if getattr(group, name)])


def _label(tense: str, aspect: list[str]) -> str:
    return tense if tense == "imperative" else " ".join([tense, *aspect])


def _rule(entry: Entry) -> _Rule:
    left, right = entry.sides("->", "VerbForm=Fin Tense=Past -> past")
    fields = list(left.fields())
    of_any_word = fields[0][0] == "some"
    conditions = []
    for text, place in fields[of_any_word:]:
        if not (match := re.fullmatch(r"(\w+)(!?)=(.+)", text)):
            raise SourceError("expected a condition such as Tense=Past or Mood!=Sub|Cnd", place)
        conditions.append(_Condition(match[1], bool(match[2]), match[3].split("|")))
    for label, place in right.fields():
        if label not in LABELS:
            raise SourceError(f"unknown tense {label}{suggestion(label, LABELS)}", place)
    return _Rule(of_any_word, conditions, right.text.split())
