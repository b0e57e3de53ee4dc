"""Compound forms as cells of the paradigm. The rules stand in the lexicon's [conjugation]."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterator, Mapping
from typing import Any

from vaux.errors import WrongTypeError, WrongValueError, suggestion
from vaux.features import VALUES
from vaux.groups import Features
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.names import WORDS
from vaux.lexicon.tags import Tag
from vaux.text.tokenizer import normalize

_FEATURES = [name for name in Features._fields if name != "question"]  # a question needs a subject
_INFLECTED = ("verb_form", "mood", "tense")
_AGREEING = ("person", "number", "gender")


def conjugate(lexicon: Lexicon, lemma: str, given: Mapping[str, Any]) -> str:
    if not isinstance(lemma, str):
        raise WrongTypeError(f"expected the lemma as a str, not {type(lemma).__name__}")
    features = _completed(given)
    head, *particles = normalize(lemma).split() or [""]
    if not _verb_forms(lexicon, head):
        known = [
            r.lemma
            for r in lexicon.dictionary.listed(head)
            if r.tag.category in lexicon.verb_categories
        ]
        hint = f"its lemma is {known[0]!r}" if known else "a lexicon file can add it"
        raise WrongValueError(f"the dictionary has no verb {head!r}; {hint}")
    before, after = list[str](), particles
    for slot in range(len(lexicon.conjugation)):
        traits = {trait for _, tag in _verb_forms(lexicon, head) for trait in tag.traits}
        words = {"lemma": head, "form": " ".join(before + after[: len(after) - len(particles)])}
        words |= {"traits": " ".join(traits), "modal": features.modal or ""}
        rule = lexicon.conjugation.text(slot, features, dict.fromkeys(WORDS, "") | words)
        if rule.startswith("!"):
            raise WrongValueError(f"cannot conjugate {lemma!r} so: {rule[1:].strip()}")
        if rule in VALUES["number"]:
            features = features._replace(number=rule)
            continue
        items = rule.format_map(dict.fromkeys(WORDS, "") | words).split() or ["*"]
        place = next((n for n, item in enumerate(items) if item[0] in "<*"), 0)
        fixed = [
            _inflected(lexicon, head, features, item[1:]) if item[0] == ":" else item
            for item in items
        ]
        before, after = before + fixed[:place], fixed[place + 1 :] + after
        head = head if items[place] == "*" else items[place].strip("<>")
    return lexicon.conjugation.spell(
        " ".join([*before, _inflected(lexicon, head, features), *after])
    )


def table(
    lexicon: Lexicon, lemma: str, negated: bool
) -> Iterator[tuple[str, list[str], list[str]]]:
    """Each cell's name, and its distinct active and passive forms through the persons."""
    conjugate(lexicon, lemma, {})
    cells: list[dict[str, Any]] = [
        *(
            {"mood": mood, "tense": tense}
            for mood in VALUES["mood"]
            for tense in (*VALUES["tense"], None)
        ),
        *({"verb_form": form} for form in VALUES["verb_form"][1:]),
    ]
    seen = set()
    for cell, perfect, progressive in itertools.product(cells, (False, True), (False, True)):
        given = cell | {"perfect": perfect, "progressive": progressive, "negated": negated}
        active, passive = (
            _by_person(lexicon, lemma, given | {"voice": v}) for v in VALUES["voice"]
        )
        name = lexicon.names["conjugation"].name(_completed(given), dict.fromkeys(WORDS, ""))
        if active and name not in seen:
            seen.add(name)
            yield name or "", active, passive


def _by_person(lexicon: Lexicon, lemma: str, given: dict[str, Any]) -> list[str]:
    forms: dict[str, None] = {}
    for number, person in itertools.product(VALUES["number"], VALUES["person"]):
        with contextlib.suppress(WrongValueError):
            forms[conjugate(lexicon, lemma, given | {"person": person, "number": number})] = None
    return list(forms)


def _completed(given: Mapping[str, Any]) -> Features:
    """What is not given is active, finite, indicative, present, and third person singular."""
    values = {name: value for name, value in given.items() if value is not None}
    for name, value in values.items():
        if name not in _FEATURES:
            raise WrongTypeError(f"unknown feature {name!r}{suggestion(name, _FEATURES)}")
        if name == "person" and isinstance(value, int):
            value = values[name] = str(value)
        accepted = VALUES.get(name, (True, False))
        if not (isinstance(value, str) if name == "modal" else value in accepted):
            expected = "a modal's lemma" if name == "modal" else ", ".join(map(repr, accepted))
            raise WrongValueError(f"expected for {name}: {expected}; found {value!r}")
    if values.setdefault("verb_form", "finite") == "finite":
        mood = values.setdefault("mood", "indicative")
        if mood in ("indicative", "subjunctive") and "modal" not in values:
            values.setdefault("tense", "present")
        values.setdefault("person", "2" if mood == "imperative" else "3")
    return Features(**{"number": "singular", "gender": "masculine", **values})


def _verb_forms(lexicon: Lexicon, lemma: str) -> list[tuple[str, Tag]]:
    forms = lexicon.dictionary.paradigm(lemma)
    return [(form, tag) for form, tag in forms if tag.category in lexicon.verb_categories]


def _inflected(lexicon: Lexicon, lemma: str, features: Features, codes: str = "") -> str:
    """Of the forms with these codes, or else these features, the first that agrees best."""
    fitting: list[tuple[int, int, str]] = []
    forms = _verb_forms(lexicon, lemma)
    for form, tag in forms:
        shown = lexicon.tagset.features(tag)
        compared = _AGREEING if codes else _INFLECTED + _AGREEING
        agrees = all(shown.get(name) in (None, getattr(features, name)) for name in compared)
        if agrees and tag.codes and set(codes) <= set(tag.codes):
            fitting.append((-sum(name in shown for name in _AGREEING), len(fitting), form))
    is_invariable = any(form == lemma and not tag.codes for form, tag in forms)
    is_helper = bool(features.modal) or features.tense == "future" or features.mood == "conditional"
    has_no_other = not fitting and (features.mood, features.tense) == ("indicative", "present")
    if is_invariable and not codes and (is_helper or has_no_other):
        return lemma
    if not fitting:
        raise WrongValueError(f"the verb {lemma!r} has no such form")
    return min(fitting)[2]
