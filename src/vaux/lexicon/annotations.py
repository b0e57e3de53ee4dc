"""From a treebank's or a tagger's annotation of a word to the readings that it stands for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from vaux.errors import SourceError
from vaux.lexicon.sections import Sections
from vaux.lexicon.tags import Reading, Tag, TagPattern, Tagset

# upos, xpos, relation, lemma, form, the lemma of the word's auxiliary, and the features
# of Universal Dependencies by their names.
Annotation = Mapping[str, str]

UPOS = ("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
        "PUNCT", "SCONJ", "SYM", "VERB", "X")  # fmt: skip


class _Rule(NamedTuple):
    conditions: dict[str, frozenset[str]]
    patterns: list[TagPattern]

    def holds(self, annotation: Annotation) -> bool:
        return all(
            name in annotation and not values.isdisjoint(("*", annotation[name]))
            for name, values in self.conditions.items()
        )


def parse_features(text: str) -> dict[str, str]:
    pairs = (item.partition("=") for item in text.split("|"))
    return {name: value for name, equals, value in pairs if equals}


class AnnotationRules:
    def __init__(self, sections: Sections, tagset: Tagset) -> None:
        # The tags of a tagset other than Universal Dependencies, such as the Penn Treebank's.
        self.own_tags: dict[str, list[TagPattern]] = {}
        for entry in sections.get("tagset"):
            left, right = entry.sides("->", "VBD -> V:I")
            patterns = [tagset.pattern(*field) for field in right.fields()]
            self.own_tags |= {tag.strip('"'): patterns for tag in left.text.split()}
        self._slots: list[list[_Rule]] = [[]]
        for entry in sections.get("treebank"):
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
        if "upos" not in annotation and annotation.get("xpos") in self.own_tags:
            return [self.own_tags[annotation["xpos"]]]
        return [
            next((rule.patterns for rule in slot if rule.holds(annotation)), [])
            for slot in self._slots
        ]

    def fits(self, tag: Tag, annotation: Annotation) -> bool:
        """Whether the tag has the inflection that the annotation gives to its category."""
        groups = self._code_groups(tag.category, annotation)
        return not tag.codes or TagPattern(codes=groups).matches(tag)

    def nearest_tag(self, annotation: Annotation, like: Sequence[Reading]) -> Tag:
        """A tag for a use of a word that the dictionary does not have."""
        first = next(iter(self.patterns(annotation)[0]), TagPattern())
        tag = like[0].tag if like else Tag((*first.categories, "X")[0], first.required)
        return tag._replace(codes=(*self._code_groups(tag.category, annotation), tag.codes)[0])

    def _code_groups(self, category: str, annotation: Annotation) -> tuple[str, ...]:
        patterns = (pattern for step in self.patterns(annotation) for pattern in step)
        return next((p.codes for p in patterns if p.codes and category in p.categories), ())

    def narrow(self, readings: Sequence[Reading], annotation: Annotation) -> list[Reading]:
        """The readings that agree best with the annotation; none if none has its category."""
        found = list(readings)
        for step, patterns in enumerate(self.patterns(annotation)):
            fitting = ([r for r in found if pattern.matches(r.tag)] for pattern in patterns)
            found = next(filter(None, fitting), found if step or not patterns else [])
        lemma = annotation.get("lemma", "").lower()
        return [reading for reading in found if reading.lemma == lemma] or found
