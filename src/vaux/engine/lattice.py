"""A text as the reference engine sees it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from vaux.engine.interface import Path
from vaux.engine.matcher import Match, Matcher
from vaux.engine.plans import Use
from vaux.engine.symbols import Symbol
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Reading
from vaux.tagging.words import BOUNDARY, Word


@dataclass
class Lattice:
    """A text's tokens with their ranked readings, as parallel lists."""

    starts: Sequence[int]
    ends: Sequence[int]
    symbols: Sequence[Symbol]
    lexicon: Lexicon
    matcher: Matcher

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

    def paths(self, entry: int, marks: list[tuple[int, int]]) -> list[Path]:
        marked = replace(self, symbols=self.marked(marks))
        return list(map(marked.path, self.matcher.scan(entry, list(marked.symbols))))

    def path(self, match: Match) -> Path:
        start, plan = match
        tests = [move.test for move in plan.path[:-1]]
        readings = (self.symbols[at].reading(test, False) for at, test in enumerate(tests, start))
        return Path(start, tests, [reading.lemma for reading in readings], plan.outputs)
