"""A language with its compilation at hand, so that its program can be traced to its sources."""

from __future__ import annotations

from vaux.engine.lattice import Lattice
from vaux.engine.matcher import Match
from vaux.engine.probe import Probe
from vaux.grammar.compiler import Compilation
from vaux.language import Language
from vaux.sources import Additions, with_shipped
from vaux.tagging.words import BOUNDARY
from vaux.workbench.tracing import Taken, Tracer

LEVEL_NAMES = ("best", "likely", "plausible", "implausible")


class Bench:
    def __init__(self, additions: Additions, is_whole: bool = False) -> None:
        """Unless it `is_whole`, the units that the user's files leave alone have no places."""
        self.language = Language(with_shipped(additions))
        self.compilation = Compilation(self.language.sources, self.language.lexicon, not is_whole)
        self.grammar = self.compilation.grammar
        self.runner = self.language.runner(self.compilation.program)
        self._tracer = Tracer(self.compilation)

    def trace(self, unit: int, lattice: Lattice, match: Match) -> list[Taken]:
        start, plan = match
        words = [lattice.word(start + offset) for offset in range(plan.length)]
        return self._tracer.trace(unit, plan.steps, words)

    def marked(self, graph: str, lattice: Lattice) -> Lattice:
        """With the verb groups and the matches that this graph takes whole."""
        is_pattern = graph in self.compilation.program.runnable
        return self.runner.cascade(lattice).marked(graph) if is_pattern else lattice

    def probe(self, graph: str, lattice: Lattice, start: int) -> Probe:
        return Probe(self.runner.matcher, self.compilation.unit(graph), lattice.symbols, start)


def positions(lattice: Lattice) -> list[int]:
    return [p for p in range(len(lattice.symbols)) if lattice.word(p) is not BOUNDARY]


def written(lattice: Lattice, start: int, end: int) -> str:
    """The text of these tokens."""
    return " ".join(lattice.text[lattice.starts[start] : lattice.ends[end - 1]].split())


def ranked_readings(lattice: Lattice, position: int) -> str:
    readings = lattice.word(position).readings
    levels = lattice.alphabet.levels(lattice.symbols[position])
    return "; ".join(
        f"{name}: "
        + " ".join(str(r) for r, own in zip(readings, levels, strict=True) if own == rank)
        for rank, name in enumerate(LEVEL_NAMES)
        if rank in levels
    )
