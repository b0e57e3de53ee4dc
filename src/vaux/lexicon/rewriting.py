"""The regular expressions of spelling rules and guesses, checked where they are written."""

from __future__ import annotations

import re
import warnings

from vaux.errors import Place, SourceError
from vaux.lexicon.sections import Entry


def expression(entry: Entry) -> re.Pattern[str]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return re.compile(entry.text, re.MULTILINE)
    except (re.error, OverflowError, RecursionError) as error:
        place = entry.place.shifted(getattr(error, "pos", None) or 0)
        raise SourceError(
            f"bad regular expression: {getattr(error, 'msg', error)}", place
        ) from None


def replacement(text: str, pattern: re.Pattern[str], place: Place) -> str:
    """A text in which \\1 to \\9 stand for the pattern's groups."""
    for escape in re.finditer(r"\\(\d*)", text):
        if len(escape[1]) != 1 or not "1" <= escape[1] <= str(min(9, pattern.groups)):
            message = f"expected the number of one of the expression's {pattern.groups} groups"
            raise SourceError(message, place.shifted(escape.start()))
    return text


def rewrite_rule(entry: Entry) -> tuple[re.Pattern[str], str]:
    left, right = entry.sides("->", r"y\+s -> ies")
    pattern = expression(left)
    return pattern, replacement(right.text, pattern, right.place)
