"""The features that a grammar's outputs and a lexicon's codes may set, and their values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from vaux.errors import Place, SourceError, WrongValueError, suggestion

Value = str | bool | None

FLAGS = ("perfect", "progressive", "negated", "reflexive", "question", "polite", "double")
VALUES = {
    "tense": ("present", "past", "future"),
    "mood": ("indicative", "imperative", "conditional", "subjunctive"),
    "verb_form": ("finite", "infinitive", "gerund", "participle"),
    "voice": ("active", "passive"),
    "basis": ("structural", "heuristic"),
    "person": ("1", "2", "3"),
    "number": ("singular", "plural"),
    "gender": ("masculine", "feminine", "neuter"),
    "role": ("main", "tense", "aspectual", "modality", "sentential", "adjectival", "nominal",
             "passive", "idiom"),
}  # fmt: skip
# Each verb of a chain has its own value for these; the others belong to the whole group.
OF_VERB = ("role", "voice", "negated", "reflexive", "perfect", "progressive")

NAMED_BY_VALUE = {
    value: name for name, values in VALUES.items() if name != "role" for value in values
}


_TRUTH = {"yes": True, "true": True, "no": False, "false": False}


def parse_feature(text: str, place: Place) -> tuple[str, Value]:
    """What a file sets: `tense=past`, `tense=none`, `perfect=no`, or just `past`, `perfect`."""
    try:
        return _parsed(text, FLAGS, ("modal", "series"))
    except WrongValueError as error:
        raise SourceError(str(error), place) from None


def parse_filters(texts: Iterable[str]) -> list[tuple[str, Value]]:
    """What a user asks of a group's attributes, written in the same way."""
    flags = [flag for flag in FLAGS if flag != "double"]
    asked = [_parsed(text, flags, ("modal", "conjugation", "predicate", "tag")) for text in texts]
    for name, value in asked:
        if name != "role" and value != (last := dict(asked)[name]):  # a chain has several roles
            raise WrongValueError(f"{name} cannot be both {value} and {last}")
    return asked


def _parsed(text: str, flags: Sequence[str], free: Sequence[str]) -> tuple[str, Value]:
    name, equals, value = text.partition("=")
    if not equals and name in NAMED_BY_VALUE:
        return NAMED_BY_VALUE[name], name
    if name in flags:
        if equals and value not in _TRUTH:
            raise WrongValueError(f"expected {name}, {name}=yes or {name}=no")
        return name, _TRUTH.get(value, True)
    if name in free:
        if not value:
            raise WrongValueError(f"expected {name}= and a value")
        return name, None if value == "none" else value.replace("_", " ")
    if name not in VALUES:
        known = [*flags, *free, *VALUES, *NAMED_BY_VALUE]
        raise WrongValueError(f"unknown feature {name}{suggestion(name, known)}")
    if value == "none" and name not in ("voice", "role", "basis"):
        return name, None
    if value not in VALUES[name]:
        raise WrongValueError(f"expected {name}= and one of {', '.join(VALUES[name])}")
    return name, value
