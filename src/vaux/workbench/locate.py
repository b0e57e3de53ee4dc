"""Any graph run alone, as a pattern."""

from __future__ import annotations

from collections.abc import Sequence

from vaux.errors import VauxError, suggestion
from vaux.graph import Graph
from vaux.groups import Match
from vaux.passages.cutting import whole_sentences
from vaux.passages.found import Found
from vaux.passages.passage import Passage
from vaux.pipeline import Pipeline, shared_pipeline
from vaux.sources import Additions

_ANONYMOUS = "Pattern_"


def with_pattern(additions: Additions, graph: Graph) -> tuple[Additions, str]:
    """The files and the name by which a graph's name, or any expression, can be run."""
    if graph.expression.isidentifier() and "A" <= graph.expression[0] <= "Z":
        return additions, graph.expression
    return additions._replace(grammars=(*additions.grammars, graph.define(_ANONYMOUS))), _ANONYMOUS


class Locator:
    def __init__(self, additions: Additions, graph: Graph) -> None:
        additions, self._name = with_pattern(additions, graph)
        self.pipeline = shared_pipeline(additions)
        _check(self.pipeline, self._name)
        self.captures = self.pipeline.patterns[self._name].captures

    def __call__(self, text: str) -> list[Match]:
        parts = whole_sentences(text, self.pipeline.language.lexicon)
        found = (self.batch([Passage(part, origin=origin)]) for origin, part in parts)
        return [match for [own] in found for match in own.matches]

    def batch(self, passages: Sequence[Passage]) -> list[Found]:
        return self.pipeline.batch(passages, [self._name], has_groups=False)


def _check(pipeline: Pipeline, name: str) -> None:
    from vaux.grammar.parser import parse_grammar

    runnable = pipeline.language.program.runnable
    if name in runnable:
        return
    graph = parse_grammar(pipeline.language.sources.grammars).graphs.get(name)
    if graph is None:
        raise VauxError(f"the grammar has no graph {name}{suggestion(name, runnable)}")
    if graph.parameters:
        raise VauxError(f"{name} has parameters; expected {name}({', '.join(graph.parameters)})")
    raise VauxError("a match cannot take a boundary; write [after <BOUNDARY>]")
