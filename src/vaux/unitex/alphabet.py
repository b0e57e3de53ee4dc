"""Unitex's `Alphabet.txt`: which characters are letters, and which capitals each stands for."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from pathlib import Path

from vaux.errors import SourceError
from vaux.sources import Source, read_source
from vaux.unitex.files import unitex_lines

FILE_NAME = "Alphabet.txt"
UNICODE_LETTER = r"[^\W\d_]"
_MOST_FOLDERS = 6  # between a language's folder and one of its graphs
_LATIN_GREEK_CYRILLIC = range(0x41, 0x530)


class Alphabet:
    """Unicode's letters and cases."""

    letter = UNICODE_LETTER  # as a regular expression

    @cached_property
    def tokens(self) -> Callable[[str], list[str]]:
        """A token is a run of letters, or one other character."""
        return re.compile(rf"{self.letter}+|.").findall

    def is_letter(self, character: str) -> bool:
        return character.isalpha()

    def is_upper(self, character: str) -> bool:
        return character.isalpha() and not character.islower()

    def is_lower(self, character: str) -> bool:
        return character.isalpha() and not character.isupper()

    def capitals(self, character: str) -> str:
        upper = character.upper()
        return upper if len(upper) == 1 and upper != character else ""

    def folded(self, text: str) -> str:
        """The same for any two spellings of which one fits the other."""
        return text.casefold()

    def fits(self, pattern: str, text: str) -> bool:
        """A small letter also matches its capital, but a capital matches only itself."""
        return pattern == text or (
            len(pattern) == len(text)
            and all(t == p or t in self.capitals(p) for p, t in zip(pattern, text, strict=True))
        )


class ListedAlphabet(Alphabet):
    def __init__(self, source: Source) -> None:
        self._capitals: dict[str, str] = {}
        for line, place in unitex_lines(source):
            if len(line) == 3 and line[0] == "#" and line[1] <= line[2]:
                pairs = [(chr(n), chr(n)) for n in range(ord(line[1]), ord(line[2]) + 1)]
            elif len(line) <= 2:
                pairs = [(line[0], line[-1])] if line else []
            else:
                raise SourceError("expected a capital and its small letter, as in: Aa", place)
            for upper, lower in pairs:
                self._capitals[lower] = self._capitals.get(lower, "") + upper
        self._uppers = set("".join(self._capitals.values()))
        letters = "".join(sorted(self._uppers.union(self._capitals)))
        self.letter = f"[{re.escape(letters)}]" if letters else r"[^\s\S]"
        # In French E is a capital of both e and é, so all three must fold to one letter.
        kin = {letter: {letter} for letter in letters}
        for lower, uppers in self._capitals.items():
            family = kin[lower].union(*(kin[upper] for upper in uppers))
            kin.update(dict.fromkeys(family, family))
        self._folding = {ord(letter): max(family) for letter, family in kin.items()}

    def is_letter(self, character: str) -> bool:
        return character in self._uppers or character in self._capitals

    def is_upper(self, character: str) -> bool:
        return character in self._uppers

    def is_lower(self, character: str) -> bool:
        return character in self._capitals

    def capitals(self, character: str) -> str:
        return self._capitals.get(character, "")

    def folded(self, text: str) -> str:
        return text.translate(self._folding)


_listed = lru_cache(maxsize=2)(ListedAlphabet)  # a Korean one has 11,000 letters


def alphabet_for(graph: Path) -> Alphabet:
    """Unitex keeps a language's graphs in folders below the one that has its alphabet."""
    for folder in graph.absolute().parents[:_MOST_FOLDERS]:
        if (folder / FILE_NAME).is_file():
            return _listed(read_source(folder / FILE_NAME))
    return Alphabet()


def write_alphabet(characters: Iterable[str]) -> str:
    """The letters among these, and those of the European scripts, which names may have."""
    alphabet = Alphabet()
    every = {*map(chr, _LATIN_GREEK_CYRILLIC), *characters}
    letters = sorted(filter(re.compile(UNICODE_LETTER).match, every))
    lines = [alphabet.capitals(letter) + letter for letter in letters if not letter.isupper()]
    paired = {line[0] for line in lines}
    lines += [letter for letter in letters if letter.isupper() and letter not in paired]
    return "".join(f"{line}\n" for line in lines if max(line) <= "\uffff")
