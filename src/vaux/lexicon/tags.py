"""Tags and readings, in the notation of DELA dictionaries: `have.V+aux:P3s`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from vaux.errors import Place, SourceError, suggestion
from vaux.lexicon.fields import read_record
from vaux.lexicon.sections import Sections
from vaux.record.features import parse_feature
from vaux.record.kinds import Value
from vaux.record.record import Record

_TAG = re.compile(r"([A-Z][A-Z0-9]*)((?:\+\w+)*)(?::(\w+))?")
_PATTERN = re.compile(r"([A-Z][A-Z0-9]*(?:\|[A-Z][A-Z0-9]*)*)?((?:[-+]\w+)*)((?::\w+)*)")


class Tag(NamedTuple):
    """A category, the traits of the word, and one letter for each inflectional feature."""

    category: str
    traits: tuple[str, ...] = ()
    codes: str = ""

    def __str__(self) -> str:
        return "+".join((self.category, *self.traits)) + (f":{self.codes}" if self.codes else "")

    def with_traits(self, traits: tuple[str, ...]) -> Tag:
        return self._replace(traits=tuple(sorted({*self.traits, *traits})))


UNKNOWN = Tag("X")


class Reading(NamedTuple):
    """One way to understand a token."""

    lemma: str
    tag: Tag

    def __str__(self) -> str:
        return f"{self.lemma}.{self.tag}"


class TagPattern(NamedTuple):
    """A condition on tags, such as `V-aux:P:I`: one of the categories, one of the code groups."""

    categories: tuple[str, ...] = ()
    required: tuple[str, ...] = ()
    forbidden: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()

    def matches(self, tag: Tag) -> bool:
        return (
            (not self.categories or tag.category in self.categories)
            and all(map(tag.traits.__contains__, self.required))
            and not any(map(tag.traits.__contains__, self.forbidden))
            and (not self.codes or any(set(group) <= set(tag.codes) for group in self.codes))
        )


@lru_cache(maxsize=4096)
def split_tag(text: str) -> Tag | None:
    match = _TAG.fullmatch(text)
    if not match:
        return None
    return Tag(match[1], tuple(sorted(match[2].split("+")[1:])), match[3] or "")


@dataclass(frozen=True, eq=False)
class Tagset:
    """The categories, traits and codes that a language declares."""

    categories: frozenset[str]
    traits: frozenset[str]
    codes: Mapping[str, Mapping[str, Value]]  # each code, and the features that it stands for
    record: Record
    exceptions: tuple[tuple[TagPattern, Mapping[str, Value]], ...] = ()  # they overrule the codes
    _features: dict[Tag, dict[str, Value]] = field(default_factory=dict, init=False)

    def tag(self, text: str, place: Place) -> Tag:
        tag = split_tag(text)
        if tag is None:
            raise SourceError(f"expected a tag such as V+aux:P3s, found {text!r}", place)
        self._check(TagPattern((tag.category,), tag.traits, (), (tag.codes,)), place)
        return tag

    def reading(self, text: str, place: Place) -> Reading:
        """`lemma.TAG`; without the lemma, the form will be its own."""
        lemma, _, tag = text.rpartition(".")
        return Reading(lemma, self.tag(tag, place))

    def pattern(self, text: str, place: Place) -> TagPattern:
        match = _PATTERN.fullmatch(text)
        if not match:
            message = f"expected a category, +traits and :codes as in V+aux:P, found {text!r}"
            raise SourceError(message, place)
        pattern = TagPattern(
            tuple(match[1].split("|")) if match[1] else (),
            tuple(re.findall(r"\+(\w+)", match[2])),
            tuple(re.findall(r"-(\w+)", match[2])),
            tuple(match[3].split(":")[1:]),
        )
        self._check(pattern, place)
        return pattern

    def features(self, tag: Tag) -> Mapping[str, Value]:
        if tag not in self._features:
            sets = [self.codes[code] for code in tag.codes]
            sets += [features for pattern, features in self.exceptions if pattern.matches(tag)]
            self._features[tag] = {name: value for shown in sets for name, value in shown.items()}
        return self._features[tag]

    def _check(self, pattern: TagPattern, place: Place) -> None:
        for kind, names, known in (
            ("category", pattern.categories, self.categories),
            ("trait", pattern.required + pattern.forbidden, self.traits),
            ("code", "".join(pattern.codes), self.codes),
        ):
            for name in names:
                if name not in known:
                    raise SourceError(f"unknown {kind} {name}{suggestion(name, known)}", place)


def read_tagset(sections: Sections) -> Tagset:
    record = read_record(sections.get("fields"))
    codes, exceptions = {}, []
    for entry in sections.get("codes"):
        (code, place), *fields = entry.fields()
        features = dict(parse_feature(*field, record) for field in fields)
        if ":" in code:
            exceptions.append((code, place, features))
        elif len(code) == 1 and code.isalnum():
            codes[code] = features
        else:
            raise SourceError("expected one letter or digit, then its features", place)
    categories, traits = (
        {entry.text.split()[0] for entry in sections.get(kind)} for kind in ("categories", "traits")
    )
    tagset = Tagset(frozenset({UNKNOWN.category, *categories}), frozenset(traits), codes, record)
    patterns = ((tagset.pattern(text, place), features) for text, place, features in exceptions)
    return replace(tagset, exceptions=tuple(patterns))
