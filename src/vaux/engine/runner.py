"""The run-time path from a text to its matches, with the caches that make it fast."""

from __future__ import annotations

from array import array
from collections.abc import Hashable

import numpy as np

from vaux.engine.cascade import Cascade, Patterns
from vaux.engine.lattice import Lattice
from vaux.engine.matcher import Matcher
from vaux.engine.program import Program
from vaux.engine.symbols import Alphabet
from vaux.groups import Description
from vaux.lexicon.lexicon import Lexicon
from vaux.tagging.network import Network
from vaux.tagging.ranker import UNRANKED, Ranker
from vaux.tagging.tagged import TaggedScanner
from vaux.tagging.vocabulary import Scanned, Vocabulary

# Room for a long novel, which keeps a process near 200 MB.
MOST_CHUNKS = 55_000
MOST_WORDS = 20_000
MOST_STEPS = 150_000


class Runner:
    """Not thread-safe. Its caches only grow: replace it when it is full."""

    def __init__(self, lexicon: Lexicon, network: Network | None, program: Program) -> None:
        self.lexicon = lexicon
        self.vocabulary = Vocabulary(lexicon)
        self.tagged = TaggedScanner(lexicon, self.vocabulary, network is not None)
        self.ranker = network and Ranker(network, self.vocabulary.words, lexicon)
        self.alphabet = Alphabet(program.tests, lexicon.verb_categories)
        self.matcher = Matcher(program, self.alphabet)
        self.patterns = Patterns(program)
        self._signatures = array("q")
        self._descriptions: dict[Hashable, Description] = {}

    @property
    def is_full(self) -> bool:
        return (
            len(self.vocabulary) > MOST_CHUNKS
            or len(self.vocabulary.words) > MOST_WORDS
            or self.matcher.size > MOST_STEPS
        )

    def cascade(self, lattice: Lattice) -> Cascade:
        return Cascade(self.matcher, self.patterns, lattice)

    def read(self, text: str) -> Lattice:
        return self.lattice(text, self.vocabulary.scan(text))

    def lattice(self, text: str, scanned: Scanned) -> Lattice:
        numbers, starts, ends = scanned
        words = self.vocabulary.words
        if len(self._signatures) < len(words):
            self._signatures.extend(map(self.alphabet.signature, words[len(self._signatures) :]))
        symbols = np.frombuffer(self._signatures, np.int64).take(numbers)
        symbols |= self.ranker.levels(numbers) if self.ranker else UNRANKED
        return Lattice(
            text,
            starts.data,
            ends.data,
            numbers.data,
            symbols.tolist(),
            words,
            self.alphabet,
            self.lexicon,
            self._descriptions,
        )
