"""Compound forms as cells of the paradigm. The rules stand in the lexicon's [conjugation]."""

from __future__ import annotations

import contextlib
import itertools
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from vaux.errors import Place, WrongTypeError, WrongValueError, suggestion
from vaux.features import VALUES, parse_feature
from vaux.groups import SHOWN_FEATURES, Features
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.names import WORDS
from vaux.lexicon.tags import Tag
from vaux.text.tokenizer import normalize

_FEATURES = [name for name in SHOWN_FEATURES if name != "question"]  # a question needs a subject
_INFLECTED = ("verb_form", "mood", "tense", "series")
_RULES = Place("[conjugation]", 0)
_AGREEING = ("person", "number", "gender")


def conjugate(lexicon: Lexicon, lemma: str, given: Mapping[str, Any]) -> str:
    if not isinstance(lemma, str):
        raise WrongTypeError(f"expected the lemma as a str, not {type(lemma).__name__}")
    lemma, implied = _verb_of(lexicon, lemma)
    given = {**given, **implied}
    if given.get("conjugation") is None:
        return _form(lexicon, lemma, _completed(_checked(given)))
    wanted, others = given["conjugation"], _checked(given)
    for name, cell in _cells(lexicon, lemma, {}, wanted):
        for key in (key for key in others if others[key] != cell.get(key, others[key])):
            raise WrongValueError(f"the {name} cannot have {key}={others[key]!r}")
        return _form(lexicon, lemma, _completed(cell | others))
    hint = suggestion(str(wanted), [name for name, _ in _cells(lexicon, lemma, {})])
    raise WrongValueError(f"{lemma!r} has no conjugation {wanted!r}{hint}")


def _verb_of(lexicon: Lexicon, lemma: str) -> tuple[str, dict[str, bool]]:
    """A lemma written with its clitic, as in *se tromper* or *smát se*, is reflexive."""
    if lexicon.conjugation.is_empty:
        raise WrongValueError("this language's lexicon has no [conjugation] rules")
    infinitive = _completed({"verb_form": "infinitive", "reflexive": True})
    for word in re.split("[ ']", normalize(lemma)):
        with contextlib.suppress(WrongValueError):
            if word != _form(lexicon, word, infinitive) == normalize(lemma):
                return word, {"reflexive": True}
    return lemma, {}


def _form(lexicon: Lexicon, lemma: str, features: Features) -> str:
    head, *particles = _listed_verb(lexicon, lemma)
    before, after = list[str](), particles
    for slot in range(len(lexicon.conjugation)):
        traits = {trait for _, tag in _verb_forms(lexicon, head) for trait in tag.traits}
        words = {"lemma": head, "form": " ".join(before + after[: len(after) - len(particles)])}
        words |= {"traits": " ".join(traits), "modal": features.modal or ""}
        words["lists"] = lexicon.classes.get(head, "").replace(",", " ")
        rule = lexicon.conjugation.text(slot, features, dict.fromkeys(WORDS, "") | words)
        if rule.startswith("!"):
            raise WrongValueError(f"cannot conjugate {lemma!r} so: {rule[1:].strip()}")
        rule, _, changes = f" {rule}".partition(" = ")
        changed: dict[str, Any] = dict(parse_feature(c, _RULES) for c in changes.split())
        items = rule.format_map(dict.fromkeys(WORDS, "") | words).split() or ["*"]
        place = next((n for n, item in enumerate(items) if item[0] in "<*"), 0)
        fixed = [
            _inflected(lexicon, head, features, item[1:]) if item[0] == ":" else item
            for item in items
        ]
        before, after = before + fixed[:place], fixed[place + 1 :] + after
        head = head if items[place] == "*" else items[place].strip("<>")
        features = features._replace(**changed)
    return lexicon.conjugation.spell(
        " ".join([*before, _inflected(lexicon, head, features), *after])
    )


def table(
    lexicon: Lexicon, lemma: str, negated: bool
) -> Iterator[tuple[str, list[str], list[str]]]:
    """Each cell's name, and its distinct active and passive forms through the persons."""
    lemma, implied = _verb_of(lexicon, lemma)
    for name, cell in _cells(lexicon, lemma, {"negated": negated, **implied}):
        active, passive = (_by_person(lexicon, lemma, cell | {"voice": v}) for v in VALUES["voice"])
        yield name, active, passive


def _cells(
    lexicon: Lexicon, lemma: str, given: dict[str, Any], only: object = None
) -> Iterator[tuple[str, dict[str, Any]]]:
    """The name of each conjugation that the verb has, with the plainest features that give it."""
    _listed_verb(lexicon, lemma)
    names = lexicon.names["conjugation"]
    finite = itertools.product(VALUES["mood"], (*VALUES["tense"], None))
    forms = itertools.product(VALUES["verb_form"][1:], (None, "present"))
    cells: list[dict[str, Any]] = [{"mood": mood, "tense": tense} for mood, tense in finite]
    cells += [{"verb_form": form, "tense": tense} for form, tense in forms]
    both, seen = (False, True), set()
    for cell, *flags in itertools.product(cells, both, both, both, (None, *names.series)):
        full = given | dict(zip(("double", "perfect", "progressive", "series"), flags, strict=True))
        full |= {name: value for name, value in cell.items() if value}
        name = names.name(_completed(full), dict.fromkeys(WORDS, ""))
        if name and only in (None, name) and name not in seen and _by_person(lexicon, lemma, full):
            seen.add(name)
            yield name, full


def _by_person(lexicon: Lexicon, lemma: str, given: dict[str, Any]) -> list[str]:
    forms: dict[str, None] = {}
    for number, person in itertools.product(VALUES["number"], VALUES["person"]):
        with contextlib.suppress(WrongValueError):
            features = _completed(given | {"person": person, "number": number})
            forms[_form(lexicon, lemma, features)] = None
    return list(forms)


def _checked(given: Mapping[str, Any]) -> dict[str, Any]:
    values = {name: value for name, value in given.items() if value is not None}
    values.pop("conjugation", None)
    for name, value in values.items():
        if name not in _FEATURES:
            hint = suggestion(name, [*_FEATURES, "conjugation"])
            raise WrongTypeError(f"unknown feature {name!r}{hint}")
        if name == "person" and isinstance(value, int):
            value = values[name] = str(value)
        accepted = VALUES.get(name, (True, False))
        if not (isinstance(value, str) if name == "modal" else value in accepted):
            expected = "a modal's lemma" if name == "modal" else ", ".join(map(repr, accepted))
            raise WrongValueError(f"expected for {name}: {expected}; found {value!r}")
    return values


def _completed(given: Mapping[str, Any]) -> Features:
    """What is not given is active, finite, indicative, present, and third person singular."""
    values = dict(given)
    if values.setdefault("verb_form", "finite") == "finite":
        mood = values.setdefault("mood", "indicative")
        if mood in ("indicative", "subjunctive") and "modal" not in values:
            values.setdefault("tense", "present")
        values.setdefault("person", "2" if mood == "imperative" else "3")
    return Features(**{"number": "singular", "gender": "masculine", **values})


def _listed_verb(lexicon: Lexicon, lemma: str) -> list[str]:
    """The lemma's words, of which the dictionary must have the first as a verb."""
    words = normalize(lemma).split() or [""]
    if not _verb_forms(lexicon, words[0]):
        readings = lexicon.dictionary.listed(words[0])
        known = [r.lemma for r in readings if r.tag.category in lexicon.verb_categories]
        hint = f"its lemma is {known[0]!r}" if known else "a lexicon file can add it"
        raise WrongValueError(f"the dictionary has no verb {words[0]!r}; {hint}")
    return words


@lru_cache(maxsize=64)
def _verb_forms(lexicon: Lexicon, lemma: str) -> list[tuple[str, Tag]]:
    forms = lexicon.dictionary.paradigm(lemma)
    return [(form, tag) for form, tag in forms if tag.category in lexicon.verb_categories]


def _inflected(lexicon: Lexicon, lemma: str, features: Features, codes: str = "") -> str:
    """Of the forms with these codes, or else these features, the first that agrees best."""
    fitting: list[tuple[int, int, int, str]] = []
    forms = _verb_forms(lexicon, lemma)
    has_negatives = any("negated" in shown for shown in lexicon.tagset.codes.values())
    stated = lexicon.tagset.features(Tag("", (), codes))
    compared = [n for n in (_AGREEING if codes else _INFLECTED + _AGREEING) if n not in stated]
    for form, tag in forms:
        shown = lexicon.tagset.features(tag)
        agrees = all(shown.get(name) in (None, getattr(features, name)) for name in compared)
        if codes:
            agrees = agrees and not shown.get("negated")
        else:  # a language with negative forms negates the word that is inflected last
            agrees = agrees and shown.get("negated", False) == (features.negated and has_negatives)
        if agrees and tag.codes and set(codes) <= set(tag.codes):
            fitting.append(
                (
                    -len(shown.keys() & _INFLECTED),
                    -len(shown.keys() & _AGREEING),
                    len(fitting),
                    form,
                )
            )
    is_invariable = any(form == lemma and not tag.codes for form, tag in forms)
    is_helper = bool(features.modal) or features.tense == "future" or features.mood == "conditional"
    has_no_other = not fitting and (features.mood, features.tense) == ("indicative", "present")
    if is_invariable and not codes and (is_helper or has_no_other):
        return lemma
    if not fitting:
        raise WrongValueError(f"the verb {lemma!r} has no such form")
    return min(fitting)[-1]
