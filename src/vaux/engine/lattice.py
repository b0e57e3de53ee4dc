"""A text as the Python engine sees it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from vaux.engine.interface import Path
from vaux.engine.matcher import Matcher, Winner
from vaux.engine.plans import Use
from vaux.engine.program import StoredProgram
from vaux.engine.searches import Searches
from vaux.engine.symbols import Alphabet, Symbol
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Reading
from vaux.tagging.ranker import Ranker
from vaux.tagging.words import BOUNDARY, Word


class PatternSearch:
    """A pattern's own program, with its caches."""

    def __init__(self, lexicon: Lexicon, pattern: StoredProgram) -> None:
        program = pattern.restored()
        self.matcher = Matcher(program)
        self._alphabet = Alphabet(program.tests, lexicon.verb_categories)
        self._symbols: dict[Symbol, Symbol] = {}

    def size(self) -> int:
        return len(self.matcher.program.arcs) + self.matcher.size + len(self._symbols)

    def symbol(self, ranked: Symbol) -> Symbol:
        """From the language's alphabet to the pattern's."""
        if ranked not in self._symbols:
            self._symbols[ranked] = self._alphabet.ranked(ranked.word, ranked.levels)
        return self._symbols[ranked]


@dataclass
class Lattice:
    """A text's tokens with their ranked readings, as parallel lists."""

    starts: Sequence[int]
    ends: Sequence[int]
    symbols: Sequence[Symbol]
    lexicon: Lexicon
    matcher: Matcher
    searches: Searches[PatternSearch]
    ranker: Ranker | None

    @property
    def forms(self) -> list[str]:
        return [symbol.word.form for symbol in self.symbols]

    @property
    def boundaries(self) -> list[int]:
        return [place for place, symbol in enumerate(self.symbols) if symbol.word is BOUNDARY]

    def word(self, position: int) -> Word:
        return self.symbols[position].word

    def reading(self, start: int, use: Use) -> Reading:
        return self.symbols[start + use.offset].reading(use.test)

    def marked(self, marks: list[tuple[int, int]]) -> list[Symbol]:
        symbols = list(self.symbols)
        for position, test in marks:
            symbols[position] = symbols[position].with_test(test)
        return symbols

    def paths(
        self, entry: int, marks: list[tuple[int, int]], pattern: StoredProgram | None = None
    ) -> list[Path]:
        if pattern:
            with self.searches.borrowed(pattern) as search:
                symbols = list(map(search.symbol, self.symbols))
                return replace(self, symbols=symbols, matcher=search.matcher).paths(entry, marks)
        marked = replace(self, symbols=self.marked(marks))
        return list(map(marked.path, self.matcher.scan(entry, list(marked.symbols))))

    def path(self, match: Winner) -> Path:
        start, plan = match
        tests = [move.test for move in plan.path[:-1]]
        readings = (self.symbols[at].reading(test, False) for at, test in enumerate(tests, start))
        return Path(start, tests, [reading.lemma for reading in readings], plan.outputs)
