"""A text as Unitex sees it. Positions are offsets in it once each run of spaces is one space."""

from __future__ import annotations

import bisect
import re
from typing import NamedTuple

from vaux.errors import Place
from vaux.unitex.delaf import Entry, parse_entry
from vaux.unitex.running.classes import ANYTHING, ENDS, Classes

_SPACES = re.compile(
    r"[\t-\r\x1c-\x20\x85\u2028\u2029]+"
)  # to Unitex no-break and wide spaces are signs
_TAG = r"\{(?:[^{}\\,]|\\.){1,200},(?:[^{}\\.]|\\.){0,200}\.(?:[^{}\\/:+ ]|\\.)[^{}]{0,200}\}"
_NUMBER = re.compile("[0-9]+")
_MOST_CACHED = 100_000

Ways = tuple[tuple[int, int], ...]  # the length of each word that starts here, and its classes


class Spot(NamedTuple):
    """What can be read next. Spots with the same number have the same classes."""

    number: int
    classes: int
    ways: Ways


class Scanner:
    """Keeps what it has learnt of tokens from one text to the next."""

    def __init__(self, classes: Classes) -> None:
        self.classes = classes
        self.tokens = re.compile(rf"\{{S\}}|\{{STOP\}}|{_TAG}|{classes.alphabet.letter}+|.")
        self._numbers: dict[int, int] = {}
        self._spots: dict[tuple[str, ...], Spot] = {}

    def spot(self, words: tuple[str, ...], number: str) -> Spot:
        """For a token, the compound words that start with it, and the digits that do."""
        key = (*words, number)
        if key not in self._spots:
            if len(self._spots) > _MOST_CACHED:
                self._spots.clear()
            token, *compounds = words
            spans = [(form, self.classes.dictionary.entries(form)) for form in reversed(compounds)]
            spans += [(number, [])] * bool(number)
            lengths = [len(form) for form, _ in spans]
            ways = [(len(token), self.classes.of_token(token, tag_entry(token)))]
            ways += zip(lengths, self.classes.of_spans(spans) if spans else (), strict=True)
            self._spots[key] = self._spot_of(tuple(ways))
        return self._spots[key]

    def inside(self, character: str) -> Spot:
        """For a place inside a token, or with no character for the end of the text."""
        return self._spot_of(((0, self.classes.of_initial(character)),))._replace(ways=())

    def _spot_of(self, ways: Ways) -> Spot:
        bits = ENDS | ANYTHING
        for _, classes in ways:
            bits |= classes
        return Spot(self._numbers.setdefault(bits, len(self._numbers)), bits, ways)


class Text(dict[int, Spot]):
    """Maps a position to what can be read there, after any space."""

    def __init__(self, original: str, scanner: Scanner) -> None:
        super().__init__()
        self.original, self.plain = original, _SPACES.sub(" ", original)
        self._scanner, self._dictionary = scanner, scanner.classes.dictionary
        self.ends = dict(match.span() for match in scanner.tokens.finditer(self.plain))
        self._places, self._shifts = [0], [0]
        for start, end in (match.span() for match in _SPACES.finditer(original)):
            if end - start > 1:
                self._places.append(start - self._shifts[-1] + 1)
                self._shifts.append(self._shifts[-1] + end - start - 1)
        self._prefixes: dict[int, list[tuple[int, Entry]]] = {}

    def __missing__(self, position: int) -> Spot:
        start = self.past_space(position)
        end = self.ends.get(start)
        if end is None:
            spot = self[position] = self._scanner.inside(self.plain[start : start + 1])
            return spot
        words = [longer := self.plain[start:end]]
        while end in self.ends and self._dictionary.goes_on(longer):
            longer = self.plain[start : (end := self.ends[end])]
            if self._dictionary.entries(longer):
                words.append(longer)
        number = _NUMBER.match(self.plain, start)
        spot = self[position] = self._scanner.spot(tuple(words), number[0] if number else "")
        return spot

    def past_space(self, position: int) -> int:
        return position + self.plain.startswith(" ", position)

    def offset(self, position: int) -> int:
        """In the original text."""
        return position + self._shifts[bisect.bisect_right(self._places, position) - 1]

    def prefixes(self, start: int) -> list[tuple[int, Entry]]:
        """The entries whose forms start here, inside a token or not, with their ends."""
        if start not in self._prefixes:
            ends = range(start + 1, min(start + self._dictionary.longest, len(self.plain)) + 1)
            self._prefixes[start] = [
                (end, entry)
                for end in ends
                for entry in self._dictionary.entries(self.plain[start:end])
            ]
        return self._prefixes[start]

    def lemmas(self, start: int, end: int) -> tuple[str, ...]:
        """Unitex does not choose among a word's entries, so these are of the first."""
        found = []
        for token in self._scanner.tokens.findall(self.plain, start, end):
            entries = [tag] if (tag := tag_entry(token)) else self._dictionary.entries(token)
            found.append(entries[0].lemma if entries else token.lower())
        return tuple(lemma for lemma in found if lemma != " ")


def tag_entry(token: str) -> Entry | None:
    return parse_entry(token[1:-1], Place("", 0)) if token[0] == "{" and "," in token else None
