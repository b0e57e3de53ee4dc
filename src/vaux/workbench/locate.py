"""Any graph run alone, as a pattern."""

from __future__ import annotations

from collections.abc import Iterator

from vaux.engine.plans import Plan
from vaux.errors import VauxError, suggestion
from vaux.graph import Graph
from vaux.groups import Match
from vaux.pipeline import Pipeline, shared_pipeline

_ANONYMOUS = "Located_"


class Locator:
    def __init__(self, pipeline: Pipeline, graph: Graph) -> None:
        runnable, name = pipeline.language.program.runnable, graph.expression
        if name not in runnable:
            if (
                name.isidentifier()
                and "A" <= name[0] <= "Z"
                and name not in dict(pipeline.language.program.units)
            ):
                raise VauxError(f"the grammar has no graph {name}{suggestion(name, runnable)}")
            additions = pipeline.additions
            grammars = (*additions.grammars, graph.define(name := _ANONYMOUS))
            pipeline = shared_pipeline(additions._replace(grammars=grammars))
        if name not in pipeline.language.program.runnable:
            raise VauxError("a match cannot take a boundary; write [after <BOUNDARY>]")
        self._pipeline = pipeline
        self._entry = pipeline.language.program.runnable[name]

    def __call__(self, text: str) -> list[Match]:
        with self._pipeline.runner() as runner:
            lattice = runner.read(text)
            found = runner.matcher.scan(self._entry, lattice.symbols)
        spans = list(zip(lattice.starts, lattice.ends, strict=True))
        return [match_of(text, spans[start : start + plan.length], plan) for start, plan in found]


def match_of(text: str, spans: list[tuple[int, int]], plan: Plan) -> Match:
    """An output stands before the next word if the match has one, and else at its end."""

    def pieces() -> Iterator[str]:
        position = spans[0][0]
        for offset, output in plan.texts:
            place = spans[offset][0] if offset < len(spans) else spans[-1][1]
            yield text[position:place] + output
            position = place
        yield text[position : spans[-1][1]]

    start, end = spans[0][0], spans[-1][1]
    return Match(text[start:end], start, end, "".join(pieces()))
