"""From a treebank's or a tagger's annotation of a word to the readings that it stands for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from vaux.errors import SourceError
from vaux.lexicon.sections import Entry
from vaux.lexicon.tags import Reading, TagPattern, Tagset

# upos, xpos, relation, lemma and form, and the features of Universal Dependencies by their names.
Annotation = Mapping[str, str]


class _Rule(NamedTuple):
    conditions: dict[str, frozenset[str]]
    patterns: list[TagPattern]

    def holds(self, annotation: Annotation) -> bool:
        return all(
            name in annotation and not values.isdisjoint(("*", annotation[name]))
            for name, values in self.conditions.items()
        )


class AnnotationRules:
    def __init__(self, entries: list[Entry], tagset: Tagset) -> None:
        self._slots: list[list[_Rule]] = [[]]
        for entry in entries:
            if entry.text == "then":
                self._slots.append([])
                continue
            left, right = entry.sides("->", "upos=VERB VerbForm=Inf -> V:W")
            conditions = {}
            for text, place in left.fields():
                name, equals, values = text.partition("=")
                if not equals:
                    raise SourceError("expected a condition such as upos=VERB|AUX", place)
                conditions[name] = frozenset(values.split("|"))
            patterns = [tagset.pattern(*field) for field in right.fields()]
            self._slots[-1].append(_Rule(conditions, patterns))

    def patterns(self, annotation: Annotation) -> list[list[TagPattern]]:
        """For each step, the patterns to try in order. The first step settles the category."""
        return [
            next((rule.patterns for rule in slot if rule.holds(annotation)), [])
            for slot in self._slots
        ]

    def narrow(self, readings: Sequence[Reading], annotation: Annotation) -> list[Reading]:
        """The readings that agree best with the annotation; none if none has its category."""
        found = list(readings)
        for step, patterns in enumerate(self.patterns(annotation)):
            fitting = ([r for r in found if pattern.matches(r.tag)] for pattern in patterns)
            found = next(filter(None, fitting), found if step or not patterns else [])
        lemma = annotation.get("lemma", "").lower()
        return [reading for reading in found if reading.lemma == lemma] or found
