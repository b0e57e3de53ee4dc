"""The output of a box: text, weights, and what it says about variables."""

from __future__ import annotations

import re
from typing import NamedTuple

from vaux.errors import Place, SourceError

TEXT, WEIGHT, QUOTE, TEST = "text", "weight", "quote", "test"
CASES = ("TO_LOWER", "TO_UPPER", "TO_FIRSTUPPER")
_OF_ENTRY = ("INFLECTED", "LEMMA", "CODE", "CODE.GRAM", "CODE.SEM", "CODE.FLEX")

# Unitex skips a $, a name and a field that no second $ closes.
_PIECE = re.compile(r"[^$]+|\$\{(\d{1,6})\}\$|\$([A-Za-z0-9_]*)(?:\.([^$]*))?(\$)?")
_TEST = re.compile(r"(SET|UNSET)|((?:UN)?EQUAL(?:cC)?|EQ)=(.+)|((?:NOT_)?SUBSTR)\.(.+)")


class Piece(NamedTuple):
    kind: str
    text: str  # or a weight, or a variable's name
    field: str = ""
    argument: str = ""

    def __str__(self) -> str:
        return f"${self.text}{'.' * bool(self.field)}{self.field}$"


Output = tuple[Piece, ...]


def parse_output(text: str, place: Place) -> Output:
    pieces = []
    for match in _PIECE.finditer(text):
        weight, name, field, closed = match.groups()
        if match[0][0] != "$" or match[0] == "$$":
            pieces.append(Piece(TEXT, "$" if closed else match[0]))
        elif weight:
            pieces.append(Piece(WEIGHT, weight))
        elif text.startswith("$@", match.start()):
            raise SourceError("Unitex's Lua functions ($@…) cannot be carried over", place)
        elif text.startswith("${", match.start()):
            raise SourceError("expected a weight such as ${1}$", place)
        elif closed:
            pieces.append(_variable(name, field or "", place))
    return tuple(pieces)


def _variable(name: str, field: str, place: Place) -> Piece:
    if field in ("", *CASES, *_OF_ENTRY):
        return Piece(QUOTE, name, field)
    if field.startswith("CODE.ATTR="):
        return Piece(QUOTE, name, *field.split("=", 1))
    if test := _TEST.fullmatch(field):
        return Piece(TEST, name, *filter(None, test.groups()))
    raise SourceError(f"expected a field such as ${name}.LEMMA$, found ${name}.{field}$", place)
