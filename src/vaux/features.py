"""The features that a grammar's outputs and a lexicon's codes may set, and their values."""

from __future__ import annotations

from vaux.errors import Place, SourceError, suggestion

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


def parse_feature(text: str, place: Place) -> tuple[str, Value]:
    """`tense=past`, `tense=none`, `perfect=no`, or for short `past` and `perfect`."""
    name, equals, value = text.partition("=")
    if not equals and name in NAMED_BY_VALUE:
        return NAMED_BY_VALUE[name], name
    if name in FLAGS:
        if equals and value not in ("yes", "no"):
            raise SourceError(f"expected {name}, {name}=yes or {name}=no", place)
        return name, value != "no"
    if name in ("modal", "series") and value:
        return name, None if value == "none" else value.replace("_", " ")
    if name not in VALUES:
        known = [*FLAGS, *VALUES, *NAMED_BY_VALUE]
        raise SourceError(f"unknown feature {name}{suggestion(name, known)}", place)
    if value == "none" and name not in ("voice", "role", "basis"):
        return name, None
    if value not in VALUES[name]:
        raise SourceError(f"expected {name}= and one of {', '.join(VALUES[name])}", place)
    return name, value
