"""Readings for the words that the dictionary lacks: from listed words, or else from their shape."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from vaux.errors import SourceError
from vaux.lexicon.rewriting import expression, replacement
from vaux.lexicon.sections import Entry, Sections
from vaux.lexicon.tags import UNKNOWN, Reading, Tag, TagPattern, Tagset

if TYPE_CHECKING:
    from vaux.lexicon.dictionary import Dictionary

_LONGEST = 40  # the expressions see this many letters, so that their time is bounded


class _Guess(NamedTuple):
    pattern: re.Pattern[str]
    ending: str  # letters that every match ends in
    readings: list[Reading]  # in each lemma, \1 stands for the first group


class _Derivation(NamedTuple):
    pattern: re.Pattern[str]
    spelling: str
    source: TagPattern
    code: str  # takes the place of the source's first code


class Guesser:
    def __init__(self, dictionary: Dictionary, sections: Sections, tagset: Tagset) -> None:
        self._dictionary = dictionary
        self.respellings = [_respelling(entry, tagset) for entry in sections.get("respellings")]
        self.prefixes = [_prefix(entry, tagset) for entry in sections.get("prefixes")]
        self.derivations = [_derivation(entry, tagset) for entry in sections.get("derivations")]
        self.guesses = [_guess(entry, tagset) for entry in sections.get("guesses")]

    def guessed(self, form: str) -> list[Reading]:
        """The readings of the listed words that a form resembles, and what its ending suggests."""
        if readings := self.respelled(form):
            return readings
        if len(form) > _LONGEST:
            return self._guessed(form)
        return _completed(self._dictionary.marked(form, self._guessed), self._guessed(form))

    def respelled(self, form: str) -> list[Reading]:
        """The readings of the listed word of which this is another spelling."""
        for pattern, spelling, kept in self.respellings if len(form) <= _LONGEST else ():
            if pattern.search(form):
                listed = self._dictionary.listed(pattern.sub(spelling, form))
                if readings := [reading for reading in listed if kept.matches(reading.tag)]:
                    return readings
        return []

    def prefixed(self, form: str) -> list[Reading]:
        """The readings of a listed word behind a known prefix."""
        for prefix, traits in self.prefixes if len(form) <= _LONGEST else ():
            match = prefix.match(form)
            if match and (inner := self._dictionary.stored(form[match.end() :])):
                return [
                    Reading(match[0] + lemma, tag.with_traits(traits) if tag.codes else tag)
                    for lemma, tag in inner
                    if set(tag.traits) <= set(traits)
                ]
        return []

    def prefixed_paradigm(self, lemma: str) -> list[tuple[str, Tag]]:
        """The forms of a listed word, each behind the prefix that it has in this lemma."""
        for prefix, traits in self.prefixes if len(lemma) <= _LONGEST else ():
            if match := prefix.match(lemma):
                inner = self._dictionary.paradigm(lemma[match.end() :])
                if forms := [
                    (match[0] + form, tag.with_traits(traits))
                    for form, tag in inner
                    if set(tag.traits) <= set(traits) and self._dictionary.stored(form)
                ]:
                    return forms
        return []

    def with_guessed_tags(self, listed: set[Tag]) -> set[Tag]:
        tags = listed | {reading.tag for guess in self.guesses for reading in guess.readings}
        tags |= {new for rule in self.derivations for tag in tags for new in _derived(rule, tag)}
        return tags | {tag.with_traits(traits) for tag in tags for _, traits in self.prefixes}

    def _guessed(self, form: str) -> list[Reading]:
        accented = self._dictionary.accented(form)
        found = [r for spelling in accented for r in self._dictionary.likely(spelling)]
        found = found or _completed(self._derived(form), self.prefixed(form))
        head, tail = form[:-_LONGEST], form[-_LONGEST:]
        for pattern, ending, templates in self.guesses:
            if form.endswith(ending) and (match := pattern.fullmatch(tail)):
                shaped = [
                    Reading(head + match.expand(lemma) if lemma else form, t)
                    for lemma, t in templates
                ]
                return _completed(found, shaped)
        return found or [Reading(form, UNKNOWN)]

    def _derived(self, form: str) -> list[Reading]:
        """The form as one that a listed word's paradigm lacks, by the first rule that fits."""
        for rule in self.derivations if len(form) <= _LONGEST else ():
            if rule.pattern.search(form):
                listed = self._dictionary.stored(rule.pattern.sub(rule.spelling, form))
                if found := [
                    Reading(lemma, new) for lemma, t in listed for new in _derived(rule, t)
                ]:
                    return found
        return []


def _completed(readings: list[Reading], others: list[Reading]) -> list[Reading]:
    """The readings, and those of the others whose category they lack."""
    explained = {reading.tag.category for reading in readings}
    return readings + [reading for reading in others if reading.tag.category not in explained]


def _derived(rule: _Derivation, tag: Tag) -> Iterator[Tag]:
    if rule.source.matches(tag):
        yield tag._replace(codes=rule.code + tag.codes[1:])


def _derivation(entry: Entry, tagset: Tagset) -> _Derivation:
    example = "(.+)ten -> \\1tl V:L K"
    left, right = entry.sides("->", example)
    fields, pattern = list(right.fields()), expression(left)
    if len(fields) != 3:
        message = f"expected a spelling, its tag and the code that replaces the first: {example}"
        raise SourceError(message, right.place)
    (spelling, place), source, (code, code_place) = fields
    tagset.pattern(f":{code}", code_place.shifted(-1))
    return _Derivation(
        pattern, replacement(spelling, pattern, place), tagset.pattern(*source), code
    )


def _respelling(entry: Entry, tagset: Tagset) -> tuple[re.Pattern[str], str, TagPattern]:
    """`eth$ -> s V`: after the spelling may stand which of its readings hold."""
    left, right = entry.sides("->", "oe -> œ")
    pattern = expression(left)
    (spelling, place), *kept = [*right.fields()] or [right]
    if len(kept) > 1:
        raise SourceError("expected a spelling and one pattern, as in: eth$ -> s V", kept[1][1])
    readings = tagset.pattern(*kept[0]) if kept else TagPattern()
    return pattern, replacement(spelling, pattern, place), readings


def _prefix(entry: Entry, tagset: Tagset) -> tuple[re.Pattern[str], tuple[str, ...]]:
    if " -> " not in entry.text:
        return expression(entry), ()
    left, right = entry.sides("->", "(do|na) -> +perfective")
    return expression(left), tagset.pattern(*right).required


def _guess(entry: Entry, tagset: Tagset) -> _Guess:
    left, right = entry.sides("->", r"(.+)ed -> \1.V:I \1.V:K A")
    pattern = expression(left)
    readings = [
        tagset.reading(replacement(text, pattern, place), place) for text, place in right.fields()
    ]
    if not readings:
        raise SourceError("expected at least one reading", right.place)
    # Letters at the end of an expression are certain unless it has alternatives outside brackets.
    outer = re.sub(r"\((?!\?[aiLmsux])[^()\\]*\)", "_", left.text)
    ending = re.fullmatch(r"[^|\\()]*?([^\W\d_]*)", outer)
    return _Guess(pattern, ending[1] if ending else "", readings)
