"""Unitex's lexical masks, such as `<be.V+aux~z3:P3>` and `<!DIC>`."""

from __future__ import annotations

import re
from typing import NamedTuple

from vaux.errors import Place, SourceError
from vaux.unitex.delaf import unescaped

_OLD_NAMES = {"MOT": "WORD", "MIN": "LOWER", "MAJ": "UPPER", "PRE": "FIRST"}
META = ("E", "TOKEN", "WORD", "LOWER", "UPPER", "FIRST", "DIC", "SDIC", "NB", "PNC", "^")
_REFUSED = {"CDIC": "compound words", "TDIC": "tagged tokens", "LETTER": "morphological mode"}
_WORD = r"(?:[^\\,.]|\\.)*"
_MASK = re.compile(rf"(?:(?:({_WORD}),)?({_WORD})\.)?([^:]*)((?::[^:]+)*)")


class Mask(NamedTuple):
    negated: bool = False
    meta: str = ""
    form: str = ""
    lemma: str = ""
    required: tuple[str, ...] = ()
    forbidden: tuple[str, ...] = ()
    inflections: tuple[str, ...] = ()


def parse_mask(text: str, place: Place, known_codes: frozenset[str]) -> Mask:
    """A bare name is a code if the dictionary has such a code, and otherwise a lemma."""
    negated, body = text[1] == "!", text[1:-1].removeprefix("!")
    if body in _REFUSED:
        raise SourceError(f"Unitex's {_REFUSED[body]} ({text}) cannot be carried over", place)
    if (meta := _OLD_NAMES.get(body, body)) in META:
        return Mask(negated, meta)
    match = _MASK.fullmatch(body)
    if not match or not body:
        raise SourceError(f"expected a mask such as <be.V:P3s>, found {text}", place)
    form, lemma, codes, inflections = (unescaped(part or "") for part in match.groups())
    if (
        match[2] is None
        and not re.search("[+~]", codes)
        and codes not in known_codes
        and not codes.isupper()
    ):
        lemma, codes = codes, ""
    required = tuple(re.findall(r"(?:^|\+)([^+~]+)", codes))
    forbidden = tuple(re.findall(r"~([^+~]+)", codes))
    return Mask(negated, "", form, lemma, required, forbidden, tuple(inflections.split(":")[1:]))
