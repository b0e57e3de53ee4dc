"""What the core is told of a page of 256 characters; see `core/characters.hpp`."""

from __future__ import annotations

import re
import struct
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from vaux.text.tokenizer import normalize

ALPHA, DIGIT, DECIMAL, ALNUM, SPACE, BIG, SMALL, IN_WORD = (1 << bit for bit in range(8))
_TESTS: tuple[Callable[[str], object], ...]
_TESTS = (str.isalpha, str.isdigit, str.isdecimal, str.isalnum, str.isspace, str.isupper,
          str.islower, re.compile(r"\w").match)  # fmt: skip
# Each is a token by itself, or has a rule that the core knows. None starts an address or code.
_PLAIN_SIGNS = frozenset("0123456789!\"#$%&'()*+,-.:;<=>?[]^_{|}~“”„«»‹›‚‘’–—―…°§€£¿¡•·×")
_CHARACTER = struct.Struct("BB6s")


@lru_cache(maxsize=64)
def page_of(number: int) -> bytes:
    characters = list(map(chr, range(256 * number, 256 * (number + 1))))
    traits = dict.fromkeys(characters, 0)
    for bit, test in enumerate(_TESTS):
        for character in filter(test, characters):
            traits[character] |= 1 << bit
    return b"".join(map(_described, characters, traits.values()))


def _described(character: str, traits: int) -> bytes:
    is_plain = character in _PLAIN_SIGNS or _is_plain_letter(character)
    folded = normalize(character).encode() if is_plain else b""
    return _CHARACTER.pack(traits, len(folded), folded)


def _is_plain_letter(character: str) -> bool:
    """A Latin, Greek or Cyrillic letter that normalizing only lowers, whatever its neighbours."""
    if character >= "\u1f00" or unicodedata.category(character) not in ("Lu", "Ll"):
        return False
    lower = character.lower()
    is_stable = len(lower) == 1 and normalize(character) == normalize(lower) == lower
    return is_stable and character != "Σ" and not "\u0530" <= character < "\u1e00"
