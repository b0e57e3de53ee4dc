"""A text as the engine sees it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from vaux.engine.plans import Use
from vaux.engine.symbols import TAKEN, Alphabet
from vaux.groups import Description
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Reading
from vaux.tagging.words import Word


@dataclass
class Lattice:
    """A text's tokens with their ranked readings, as parallel lists."""

    text: str
    starts: Sequence[int]
    ends: Sequence[int]
    numbers: Sequence[int]
    symbols: list[int]
    words: list[Word]  # by number
    alphabet: Alphabet
    lexicon: Lexicon
    descriptions: dict[Hashable, Description]  # a cache, shared by the lattices of one alphabet

    def word(self, position: int) -> Word:
        return self.words[self.numbers[position]]

    def place(self, start: int, use: Use) -> tuple[Word, int]:
        """The word that a test took, and which of its readings."""
        position = start + use[0]
        place = self.alphabet.reading(self.symbols[position] & ~TAKEN, use[1])
        return self.words[self.numbers[position]], place

    def best_lemma(self, position: int, bit: int) -> str:
        """Of the best reading by which a token passes a test, whether or not it is a verb's."""
        word = self.word(position)
        place = self.alphabet.reading(self.symbols[position] & ~TAKEN, bit, prefers_verbs=False)
        return word.lemmas[word.ambiguity.lemma_of[place]]

    def reading(self, start: int, use: Use) -> Reading:
        word, place = self.place(start, use)
        return Reading(word.lemmas[word.ambiguity.lemma_of[place]], word.ambiguity.tags[place])
