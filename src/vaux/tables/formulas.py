"""The LADL's formulas, such as `N1 être Vpp de ce Qu P`, as a subject, a verb and complements.

A constituent is a feature structure:

    index    which argument of the entry it is: 0 for N0. A constituent that is none has no index.
    prep     its preposition: "none", "any" for Prép, "loc" for any locative one
    role     source, destination, …
    head     its possible realizations, each with a cat (np, cp, vp, ap, adv, pro) and features
"""

from __future__ import annotations

import re
from typing import NamedTuple

from vaux.tables.structures import Structure, Value, one_of, unify

NO_PREPOSITION, ANY_PREPOSITION, LOCATIVE = "none", "any", "loc"
MOST_COMPLEMENTS = 4

_PREPOSITIONS = (
    r"auprès de|autour de|d'avec|Loc-source|Loc|Prép|après|avec|comme|contre|dans|de|en|entre|par"
    r"|pour|sur|vers|à"
)
_ROLES = r"source|destination|nv-dest|matériau|attache|résultat|scénique|actif|métaphore"
_SORTS = {"hum": "hum", "-hum": "non_hum", "nr": "unrestricted", "nc": "unconstrained",
          "pc": "body_part", "abs": "abstract", "q": "abstract", "conc": "concrete", "pr": "name",
          "texte": "text", "idée": "idea", "esprit": "mind"}  # fmt: skip
_NOUNS = {"idée": "idea", "esprit": "mind", "mot": "word", "texte": "text", "coup": "blow",
          "trou": "hole", "chemin": "path", "couche": "layer", "point": "point", "zone": "zone",
          "trace": "trace", "déformation": "deformation"}  # fmt: skip
_NOUN_PHRASE = rf"N(\d?)(c(?!onc))?({'|'.join(sorted(_SORTS, key=len, reverse=True))})?(pl)?( obl)?"
_FIXED: dict[str, Structure] = {
    "le fait Qu P": {"cat": "np", "sort": "fact", "noun": "le fait que"},
    "ce Qu Pind": {"cat": "cp", "comp": "que", "mood": "ind"},
    "ce Qu P": {"cat": "cp", "comp": "que"},
    "Qu Pind": {"cat": "cp", "comp": "que", "mood": "ind"},
    "Qu Psubj": {"cat": "cp", "comp": "que", "mood": "subj"},
    "Qu P": {"cat": "cp", "comp": "que"},
    "si P ou si P": {"cat": "cp", "comp": "si"},
    "'P'": {"cat": "cp", "comp": "quotation"},
    "ce(ci+la)": {"cat": "np", "sort": "fact", "noun": "cela"},
    "ce point": {"cat": "np", "noun": "ce point"},
    "coup de V-n": {"cat": "np", "noun": "coup de V-n"},
    "Dnum Nmes": {"cat": "np", "sort": "measure"},
    "Dnum Nmonnaie": {"cat": "np", "sort": "money"},
    "lui1-même": {"cat": "np", "noun": "lui-même"},
    "le V-n": {"cat": "np", "derived": "noun"},
    "V-n": {"cat": "np", "derived": "noun"},
    "plus V-adj": {"cat": "ap", "derived": "adjective", "degree": "plus"},
    "V-adj": {"cat": "ap", "derived": "adjective"},
    "V-ant W": {"cat": "vp", "form": "present_participle"},
    "V-ant": {"cat": "ap", "derived": "ant"},
    "être Adj": {"cat": "vp", "form": "infinitive", "verb": "être"},
    "Adj": {"cat": "ap"},
    "Adv": {"cat": "adv"},
    "combien ?": {"cat": "np", "sort": "measure"},
}
_INFINITIVE = r"(le fait de |de )?(Aux )?V([\di]?c?)-inf W"
_HEAD = "|".join(
    [_INFINITIVE, *map(re.escape, _FIXED), r"\(N\d\w*\+N\d\w*\)", _NOUN_PHRASE, *_NOUNS]
)
_CONSTITUENT = re.compile(
    rf"(?:(?P<prep>{_PREPOSITIONS}) )?(?P<head>{_HEAD})(?: (?P<role>{_ROLES}))?(?: |$)"
)
_VERB = re.compile(
    r"(?:(?P<clitic>lui|se|en|y) )?"
    r"(?:(?P<passive>(?:être|est) Vpp)|(?P<reverse>dé-)?V"
    r"|(?P<support>[a-z]+(?:er|ir|re)|être))(?: |$)"
)


class NotUnderstood(Exception):
    """A formula is not in the notation that vaux knows."""


class Formula(NamedTuple):
    subject: Structure
    verb: Structure
    complements: tuple[Structure, ...]
    keeps_rest: bool = False  # W: the other complements of the reference construction stay


def parse_formula(text: str) -> Formula:
    subject, rest = _subject(text)
    match = _VERB.match(rest)
    if not match:
        raise NotUnderstood
    verb = {"voice": "passive" if match["passive"] else "active"}
    if match["passive"] and subject.get("index") == "0":  # the subject's own resulting state
        verb = {"voice": "active", "support": "être", "form": "past_participle"}
    if match["reverse"]:
        verb["prefix"] = "dé"
    if match["support"]:
        verb["support"] = match["support"]
    complements: list[Structure] = []
    if match["clitic"] == "se":
        verb["reflexive"] = "+"
    elif match["clitic"]:
        complements.append(clitic(match["clitic"]))
    rest, keeps_rest = rest[match.end() :], False
    while rest:
        if re.match("W( |$)", rest):
            rest, keeps_rest = rest[2:], True
            continue
        if optional := re.match(r"\(E\+([^()]+)\)(?: |$)", rest):
            complement, rest = whole_constituent(optional[1]), rest[optional.end() :]
            complement = unify(complement, {"optional": "+"})
        elif part := re.match(r"\(([^()+]+)\)(?: |$)", rest):
            complement, rest = whole_constituent(part[1]), rest[part.end() :]
        else:
            complement, rest = _constituent(rest)
        if joined := re.match(r"et N(\d)(?: |$)", rest):
            complement, rest = unify(complement, {"with": joined[1]}), rest[joined.end() :]
        complements.append(complement)
    if len(complements) > MOST_COMPLEMENTS:
        raise NotUnderstood
    return Formula(subject, verb, tuple(complements), keeps_rest)


def whole_constituent(text: str) -> Structure:
    constituent, rest = _constituent(text)
    if rest:
        raise NotUnderstood
    return constituent


def clitic(form: str) -> Structure:
    preposition = {"lui": "à", "en": "de", "y": ANY_PREPOSITION}.get(form, NO_PREPOSITION)
    return {"prep": preposition, "clitic": form}


def _subject(text: str) -> tuple[Structure, str]:
    if text.startswith("il "):
        return {"prep": NO_PREPOSITION, "head": [{"cat": "pro", "form": "il"}]}, text[3:]
    subject, rest = _constituent(text)
    if joined := re.match(r"et N(\d) ", rest):
        return unify(subject, {"with": joined[1]}), rest[joined.end() :]
    return subject, rest


def _constituent(text: str) -> tuple[Structure, str]:
    match = _CONSTITUENT.match(text)
    if not match:
        raise NotUnderstood
    written = match["prep"] or NO_PREPOSITION
    named = {"Prép": ANY_PREPOSITION, "Loc": LOCATIVE, "Loc-source": LOCATIVE}
    found: dict[str, Value] = {"prep": named.get(written, written), **_head(match["head"])}
    if match["role"] == "métaphore":
        found = dict(unify(found, {"head": [{"metaphor": "+"}]}))
    elif match["role"]:
        found["role"] = "destination" if match["role"] == "nv-dest" else match["role"]
    return found, text[match.end() :]


def _head(text: str) -> Structure:
    """A bare N1 says nothing of its realizations: it stands for whatever the table allows."""
    if text in _FIXED:
        return {"head": [_FIXED[text]]}
    if text in _NOUNS:
        return {"head": [{"cat": "np", "sort": _NOUNS[text]}]}
    if infinitive := re.fullmatch(_INFINITIVE, text):
        features = {
            "comp": infinitive[1],
            "perfect": infinitive[2] and "+",
            "control": infinitive[3],
        }
        given = {name: value.strip() for name, value in features.items() if value}
        return {"head": [{"cat": "vp", "form": "infinitive", **given}]}
    if text[0] == "(":
        first, second = (_head(part) for part in text[1:-1].split("+"))
        return {**first, "index": one_of({str(first["index"]), str(second["index"])})}
    match = re.fullmatch(_NOUN_PHRASE, text)
    if not match:
        raise NotUnderstood
    index, possessor, sort, plural, _ = match.groups()
    shown = {"sort": _SORTS.get(sort), "number": plural and "plural"}
    features = {name: value for name, value in shown.items() if value}
    found: dict[str, Value] = {}
    if index:  # N1c is the possessor inside N1, and N0pc a part of N0's body
        is_part = sort == "pc" and index == "0"
        found["part_of" if is_part else "index"] = index + (possessor or "")
    if features or not index:
        found["head"] = [{"cat": "np", **features}]
    return found
