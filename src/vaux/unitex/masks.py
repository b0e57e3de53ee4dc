"""Unitex's lexical masks, such as `<be.V+aux~z3:P3>` and `<!DIC>`, and their filters."""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from typing import NamedTuple

import regex

from vaux.errors import Place, SourceError
from vaux.unitex.alphabet import Alphabet
from vaux.unitex.delaf import Entry
from vaux.unitex.files import unescaped

_OLD_NAMES = {"MOT": "WORD", "MIN": "LOWER", "MAJ": "UPPER", "PRE": "FIRST", "LETTRE": "LETTER"}
_META = ("TOKEN", "WORD", "LETTER", "LOWER", "UPPER", "FIRST", "DIC", "SDIC", "CDIC", "TDIC", "NB")
_WORD = r"(?:[^\\,.]|\\.)*"
_MASK = re.compile(rf"(?:(?:({_WORD}),)?({_WORD})\.)?((?:[^\\:]|\\.)*)((?::[^:]*)*)")
_FILTER_PART = re.compile(r"\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\?.")
_SET_PART = re.compile(r"\[:\w+:\]|(\w)-(\w)|.")


class Mask(NamedTuple):
    negated: bool = False
    meta: str = ""
    form: str = ""
    lemma: str = ""
    required: tuple[str, ...] = ()
    forbidden: tuple[str, ...] = ()
    inflections: tuple[str, ...] = ()

    def fits(self, entry: Entry) -> bool:
        """Whether the entry is one that the mask describes, negation aside."""
        inflected = (
            set(wanted) <= set(inflection)
            for wanted in self.inflections
            for inflection in entry.inflections
        )
        return (
            self.form in ("", entry.form)
            and self.lemma in ("", entry.lemma)
            and all(map(entry.codes.__contains__, self.required))
            and not any(map(entry.codes.__contains__, self.forbidden))
            and (not self.inflections or any(inflected))
        )


def parse_mask(text: str, place: Place, known_codes: Container[str]) -> Mask:
    """A bare name is a code if the dictionary has such a code, and otherwise a lemma."""
    negated, body = text[1] == "!", text[1:-1].removeprefix("!")
    if (meta := _OLD_NAMES.get(body, body)) in _META:
        return Mask(negated, meta)
    if text == "<!>":
        raise SourceError("<!> marks a rule of ELAG, which is no graph to locate", place)
    match = _MASK.fullmatch(body)
    if not match or not body.strip("."):
        raise SourceError(f"expected a mask such as <be.V:P3s>, found {text}", place)
    form, lemma, codes, inflections = (unescaped(part or "") for part in match.groups())
    if match[2] is None and not re.search("[+~:]", body) and codes not in known_codes:
        lemma, codes = codes, ""
    required = tuple(re.findall(r"(?:^|\+)([^+~]+)", codes))
    forbidden = tuple(re.findall(r"~([^+~]+)", codes))
    return Mask(negated, "", form, lemma, required, forbidden, tuple(inflections.split(":")[1:]))


def parse_filter(text: str, place: Place, alphabet: Alphabet) -> Callable[[str], object]:
    """Without the option f, a small letter also matches its capitals."""
    expression, _, options = text[2:].rpartition(">>")

    def in_set(match: re.Match[str]) -> str:
        if match[1]:
            return match[0] + match[0].upper() * (match[0].islower() and match[0].isascii())
        return match[0] + alphabet.capitals(match[0]) if len(match[0]) == 1 else match[0]

    def translated(match: re.Match[str]) -> str:
        part = match[0]
        if "b" in options and part[-1] in "(){}|+?" and part[0] != "[":  # POSIX's basic syntax
            return part[1:] or f"\\{part}"
        if "f" in options:
            return part
        if part[0] == "[" and part[1:]:
            return _SET_PART.sub(in_set, part)
        return f"[{part[-1]}{capitals}]" if (capitals := alphabet.capitals(part[-1])) else part

    try:
        return regex.compile(_FILTER_PART.sub(translated, expression)).search
    except (regex.error, OverflowError, ValueError) as error:
        raise SourceError(f"bad morphological filter {text}: {error}", place) from None
