"""A language with its compilation at hand, so that its program can be traced to its sources."""

from __future__ import annotations

from dataclasses import dataclass, replace

from vaux import groups
from vaux.engine.builder import BuiltGroups
from vaux.engine.captures import match_of
from vaux.engine.cascade import Cascade, Patterns
from vaux.engine.matcher import Winner
from vaux.engine.reference import ReferenceText
from vaux.grammar.compiler import Compilation
from vaux.language import Language
from vaux.sources import Additions, with_shipped
from vaux.tagging.words import BOUNDARY
from vaux.workbench.probe import Probe
from vaux.workbench.tracing import Taken, Tracer

LEVEL_NAMES = ("best", "likely", "plausible", "implausible")


@dataclass
class Lattice(ReferenceText):
    """With its text."""

    text: str

    def built(self, matches: list[Winner]) -> list[groups.VerbGroup]:
        return list(BuiltGroups(self, matches, self.text))


class Bench:
    def __init__(self, additions: Additions, is_whole: bool = False) -> None:
        """Unless it `is_whole`, the units that the user's files leave alone have no places."""
        self.language = Language(with_shipped(additions))
        self.compilation = Compilation(self.language.sources, self.language.lexicon, not is_whole)
        self.grammar = self.compilation.grammar
        self.engine = self.language.reference(self.compilation.program)
        self._patterns = Patterns(self.compilation.program)
        self._tracer = Tracer(self.compilation)

    def read(self, text: str) -> Lattice:
        return Lattice(**vars(self.engine.read([text])[0]), text=text)

    def trace(self, unit: int, lattice: Lattice, match: Winner) -> list[Taken]:
        start, plan = match
        words = [lattice.word(start + offset) for offset in range(plan.length)]
        return self._tracer.trace(unit, plan.steps, words)

    def marked(self, graph: str, lattice: Lattice) -> Lattice:
        """With the verb groups and the matches that this graph takes whole."""
        if graph not in self.compilation.program.runnable:
            return lattice
        marks = Cascade(self._patterns, lattice, lattice.text).marks(graph)
        return replace(lattice, symbols=lattice.marked(marks))

    def pattern_match(self, graph: str, lattice: Lattice, match: Winner) -> groups.Match:
        """With its captures and outputs."""
        taking = Cascade(self._patterns, lattice, lattice.text).taking(graph, lattice.path(match))
        return match_of(lattice, lattice.text, taking, self._patterns[graph].captures)

    def probe(self, graph: str, lattice: Lattice, start: int) -> Probe:
        return Probe(lattice.matcher, self.compilation.unit(graph), lattice.symbols, start)


def positions(lattice: Lattice) -> list[int]:
    return [p for p in range(len(lattice.symbols)) if lattice.word(p) is not BOUNDARY]


def written(lattice: Lattice, start: int, end: int) -> str:
    """The text of these tokens."""
    return " ".join(lattice.text[lattice.starts[start] : lattice.ends[end - 1]].split())


def ranked_readings(lattice: Lattice, position: int) -> str:
    readings = lattice.word(position).readings
    levels = lattice.symbols[position].levels
    return "; ".join(
        f"{name}: "
        + " ".join(str(r) for r, level in zip(readings, levels, strict=True) if level == rank)
        for rank, name in enumerate(LEVEL_NAMES)
        if rank in levels
    )
