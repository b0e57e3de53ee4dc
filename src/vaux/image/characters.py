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
_END_OF_PLAIN_LETTERS = 0x1F00
_FOLDED = struct.Struct("B6s")  # it follows the byte of traits
_SIZE = 1 + _FOLDED.size


@lru_cache(maxsize=64)
def page_of(number: int) -> bytes:
    first, page = 256 * number, bytearray(256 * _SIZE)
    characters = list(map(chr, range(first, first + 256)))
    for bit, test in enumerate(_TESTS):
        for character in filter(test, characters):
            page[(ord(character) - first) * _SIZE] |= 1 << bit
    letters = filter(_is_plain_letter, characters if first < _END_OF_PLAIN_LETTERS else ())
    for character in (*_PLAIN_SIGNS.intersection(characters), *letters):
        folded = normalize(character).encode()
        _FOLDED.pack_into(page, (ord(character) - first) * _SIZE + 1, len(folded), folded)
    return bytes(page)


def _is_plain_letter(character: str) -> bool:
    """A Latin, Greek or Cyrillic letter that normalizing only lowers, whatever its neighbours."""
    if unicodedata.category(character) not in ("Lu", "Ll"):
        return False
    lower = character.lower()
    is_stable = len(lower) == 1 and normalize(character) == normalize(lower) == lower
    return is_stable and character != "Σ" and not "\u0530" <= character < "\u1e00"
