"""The engine in Python: scan, look up, rank, match and build."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from vaux.engine.builder import BuiltGroups
from vaux.engine.choice import count_slow_tokens
from vaux.engine.interface import Input
from vaux.engine.lattice import Lattice, PatternSearch
from vaux.engine.matcher import Matcher
from vaux.engine.program import Program
from vaux.engine.searches import Searches
from vaux.engine.symbols import Alphabet
from vaux.lexicon.lexicon import Lexicon
from vaux.tagging.network import Network
from vaux.tagging.ranker import Ranker
from vaux.tagging.tagged import TaggedScanner
from vaux.tagging.vocabulary import Scanned, Vocabulary

# Room for a long novel.
MOST_WORDS = 75_000  # with the chunks that they were cut from
MOST_STEPS = 200_000


class ReferenceText(Lattice):
    def groups(self, text: str, origin: int = 0, structural_only: bool = False) -> BuiltGroups:
        return BuiltGroups(self, self.matcher.matches(self.symbols), text, origin, structural_only)


class ReferenceEngine:
    def __init__(self, lexicon: Lexicon, network: Network | None, program: Program) -> None:
        self.lexicon = lexicon
        self.vocabulary = Vocabulary(lexicon)
        self.ranker = Ranker(network, self.vocabulary.words, lexicon) if network else None
        self.matcher = Matcher(program)
        self._searches = Searches(partial(PatternSearch, lexicon), PatternSearch.size, MOST_STEPS)
        self._tagged = TaggedScanner(lexicon, self.vocabulary.add, network is not None)
        alphabet, words = Alphabet(program.tests, lexicon.verb_categories), self.vocabulary.words
        self._symbol = cache(lambda number, levels: alphabet.symbol(words[number], levels))

    @property
    def is_full(self) -> bool:
        return self.vocabulary.size > MOST_WORDS or self.matcher.size > MOST_STEPS

    def scan(self, given: Input) -> Scanned:
        if isinstance(given, str):
            return self.vocabulary.scan(given)
        return Scanned.of(self._tagged.scan(given))

    def read(self, inputs: Sequence[Input]) -> list[ReferenceText]:
        """Short texts are ranked much faster together than one by one."""
        scanned = list(map(self.scan, inputs))
        numbers = np.concatenate([np.zeros(0, np.int64), *(tokens.numbers for tokens in scanned)])
        count_slow_tokens(len(numbers))
        levels = self.ranker.levels(numbers) if self.ranker else [0] * len(numbers)
        symbols = map(self._symbol, numbers.tolist(), levels)
        return [
            ReferenceText(
                starts.tolist(),
                ends.tolist(),
                list(itertools.islice(symbols, len(starts))),
                self.lexicon,
                self.matcher,
                self._searches,
                self.ranker,
            )
            for _, starts, ends in scanned
        ]
