"""A construction's constituents as right-hand sides of rules in NLTK's feature grammars."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator

from vaux.tables.entries import realizations
from vaux.tables.formulas import ANY_PREPOSITION, LOCATIVE, NO_PREPOSITION
from vaux.tables.structures import Structure, atoms

Slot = tuple[str, ...]  # the right-hand sides that can fill one place of a clause

# In the order in which they stand before a verb.
_CLITICS = {"ne": "Ne", "se": "Se", "le": "Le", "lui": "Lui", "y": "'y'", "en": "'en'"}
_FULL_FORMS = {"n'": "ne", "s'": "se", "l'": "le", "la": "le", "les": "le"}
_PRONOUNS = {NO_PREPOSITION: ["le"], "à": ["lui", "y"], "de": ["en"]}  # any other gives y
_ANY_SORT = (None, "unrestricted", "unconstrained")


def terminals(text: str) -> str:
    """An elided word is a token, as in d' avec. NLTK's terminals have no escape for quotes."""
    words = re.findall(r"""[^\s'"]+'?""", text)
    return " ".join(f'"{word}"' if "'" in word else f"'{word}'" for word in words)


def subject_slot(part: Structure) -> Slot:
    return _slot(
        f"NP[case=subj, agr=?a{_noun_features(head, part)}]" if _is_noun(head) else side
        for head in realizations(part)
        for side in _sides(head, part, NO_PREPOSITION)
    )


def complement_slot(part: Structure) -> Slot:
    if "adverb" in part:
        return ("De " * (part["prep"] == "de") + terminals(str(part["adverb"])),)
    return _slot(
        side
        for head in realizations(part)
        for preposition in _prepositions(head, part)
        for side in _sides(head, part, preposition)
    )


def clitic_slot(frozen: str, parts: Iterable[Structure]) -> Slot:
    """The sequences of an entry's own clitics and of those that stand for complements."""
    words = re.findall(r"\w+'?", frozen)
    choices = [[_FULL_FORMS.get(word, word)] for word in words] + list(map(_pronouns, parts))
    return _slot(
        " ".join(symbol for name, symbol in _CLITICS.items() if name in chosen)
        for chosen in itertools.product(*choices)
        if len(_CLITICS.keys() & chosen) == len(chosen)
    )


def _pronouns(part: Structure) -> list[str]:
    if part["clitic"] != "any":
        return [_FULL_FORMS.get(form, form) for form in atoms(part["clitic"])]
    return [form for word in atoms(part["prep"]) for form in _PRONOUNS.get(word, ["y"])]


def _slot(sides: Iterable[str]) -> Slot:
    return tuple(sorted(set(sides)))


def _prepositions(head: Structure, part: Structure) -> list[str]:
    return atoms(head.get("prep") or part["prep"])


def _sides(head: Structure, part: Structure, preposition: str) -> Iterator[str]:
    """None for a word derived from the verb, or for a form that the grammar does not conjugate."""
    if head.keys() & {"derived", "perfect"} or head.get("form") == "present_participle":
        return
    features = {ANY_PREPOSITION: "", LOCATIVE: "+loc, "}.get(preposition, f"prep={preposition!r}, ")
    is_bare = preposition == NO_PREPOSITION
    before = "" if is_bare else f"P[{features}fused=no] "
    if _is_noun(head):
        phrase = "NP[" if is_bare else f"PP[{features}"
        yield f"{phrase}case=obj{_noun_features(head, part)}]"
    elif head["cat"] == "cp":
        yield from _clauses(head, part, before)
    elif head["cat"] == "vp":
        marker = {"de": "De ", "le fait de": f"{before}'le' 'fait' De "}
        phrase = "'être' Adj" if "verb" in head else "VP[infl=[form=inf]]"
        yield marker.get(str(head.get("comp")), before) + phrase
    elif head.get("noun") == "le fait que":
        yield f"{before}'le' 'fait' Que S"
    elif head["cat"] in ("ap", "adv"):
        yield before + ("Adj" if head["cat"] == "ap" else "Adv")
    elif "V-n" not in (words := str(head.get("noun") or head["form"])):
        yield before + terminals(words)


def _clauses(head: Structure, part: Structure, before: str) -> Iterator[str]:
    if head["comp"] == "si":
        yield "'si' S[form=ind]"
    elif head["comp"] == "quotation":
        yield "'«' S '»'"
    else:
        clause = f"Que S[form={head['mood']}]" if "mood" in head else "Que S"
        if before:
            yield f"{before}'ce' {clause}"
        if not before or "drops_prep_before" in part:
            yield clause


def _is_noun(head: Structure) -> bool:
    return head["cat"] == "np" and not head.keys() & {"noun", "derived"}


def _noun_features(head: Structure, part: Structure) -> str:
    """The finer sorts, such as body_part, would need a lexicon of nouns that has them."""
    sort = head.get("sort")
    features = "" if sort in _ANY_SORT else ", +hum" if sort == "hum" else ", -hum"
    return features + ", num=pl" * ("number" in head or "with" in part)
