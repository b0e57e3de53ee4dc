"""From a treebank's or a tagger's annotation of a word to the readings that it stands for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from vaux.errors import SourceError
from vaux.lexicon.sections import Entry, Sections
from vaux.lexicon.tags import Reading, Tag, TagPattern, Tagset

# upos, xpos, relation, lemma, form, the lemma of the word's auxiliary, the relation of the
# clause that it marks, and the features of Universal Dependencies by their names.
Annotation = Mapping[str, str]

UPOS = ("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
        "PUNCT", "SCONJ", "SYM", "VERB", "X")  # fmt: skip


class _Rule(NamedTuple):
    conditions: dict[str, frozenset[str]]
    patterns: list[TagPattern]
    spare: list[TagPattern]  # written in brackets

    def holds(self, annotation: Annotation) -> bool:
        return all(
            name in annotation and not values.isdisjoint(("*", annotation[name]))
            for name, values in self.conditions.items()
        )


_NO_RULE = _Rule({}, [], [])


def parse_features(text: str) -> dict[str, str]:
    pairs = (item.partition("=") for item in text.split("|"))
    return {name: value for name, equals, value in pairs if equals}


def _fusion(entry: Entry) -> tuple[tuple[str, ...], str]:
    left, right = entry.sides("->", "de le/DET -> du")
    words = tuple(left.text.replace("/", " ").split())
    if len(words) != 3 or words[2] not in UPOS or len(right.text.split()) != 1:
        raise SourceError("expected two words, a tag and a word: de le/DET -> du", entry.place)
    return words, right.text


class AnnotationRules:
    def __init__(self, sections: Sections, tagset: Tagset) -> None:
        # The tags of a tagset other than Universal Dependencies, such as the Penn Treebank's.
        self.own_tags: dict[str, list[TagPattern]] = {}
        for entry in sections.get("tagset"):
            left, right = entry.sides("->", "VBD -> V:I")
            patterns = [tagset.pattern(*field) for field in right.fields()]
            self.own_tags |= {tag.strip('"'): patterns for tag in left.text.split()}
        # For a word, the next one and that one's category, the one word that they are written as.
        self.fusions = dict(map(_fusion, sections.get("fusions")))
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
            rule = _Rule(conditions, [], [])
            for text, place in right.fields():
                if text[0] + text[-1] == "()":
                    rule.spare.append(tagset.pattern(text[1:-1], place.shifted(1)))
                else:
                    rule.patterns.append(tagset.pattern(text, place))
            self._slots[-1].append(rule)

    def patterns(self, annotation: Annotation) -> list[list[TagPattern]]:
        """For each step, the patterns to try in order. The first step settles the category."""
        if "upos" not in annotation and annotation.get("xpos") in self.own_tags:
            return [self.own_tags[annotation["xpos"]]]
        return [rule.patterns for rule in self._holding(annotation)]

    def _holding(self, annotation: Annotation) -> list[_Rule]:
        return [next((r for r in slot if r.holds(annotation)), _NO_RULE) for slot in self._slots]

    def spare(
        self, readings: Sequence[Reading], right: Sequence[Reading], annotation: Annotation
    ) -> list[Reading]:
        """Other forms of the right readings, which some treebanks annotate in the same way."""
        patterns = [pattern for rule in self._holding(annotation) for pattern in rule.spare]
        words = {(lemma, tag[:2]) for lemma, tag in right}
        others = (r for r in readings if r not in right and (r.lemma, r.tag[:2]) in words)
        return [r for r in others if any(pattern.matches(r.tag) for pattern in patterns)]

    def values(self, name: str) -> frozenset[str]:
        """The values of this name that some rule asks for."""
        rules = (rule for slot in self._slots for rule in slot)
        return frozenset(value for rule in rules for value in rule.conditions.get(name, ()))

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
            kept = next(filter(None, fitting), found if step or not patterns else [])
            # A word that the dictionary does not inflect, such as a modal, fits any features.
            inflected = {c for p in patterns if step and p.codes for c in p.categories}
            found = [
                r for r in found if r in kept or (not r.tag.codes and r.tag.category in inflected)
            ]
        lemma = annotation.get("lemma", "").lower()
        return [reading for reading in found if reading.lemma == lemma] or found
