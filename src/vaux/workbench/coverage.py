"""The branches that no example takes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from vaux.errors import Place
from vaux.grammar.parser import alternatives
from vaux.grammar.syntax import (
    Also,
    Atom,
    Captured,
    Choice,
    Context,
    Grammar,
    Graph,
    Node,
    WithRoles,
    children,
    descendants,
)
from vaux.workbench.bench import Bench
from vaux.workbench.examples import Outcome


class Coverage:
    """A branch is an alternative, or the whole of a graph that has none.

    The plain words of one choice count as one branch, as the entries of a list do. A context is
    one step: neither what stands inside its brackets is counted, nor a graph that reads the
    sentence's edge, which only a context can call, nor a retired one. A word with its [also …] is
    one step too, with the graphs that it calls.
    """

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._taken: set[Place] = set()

    def add(self, graph: Graph, outcome: Outcome) -> None:
        unit = self._bench.compilation.unit(graph.name)
        for match in outcome.matches:
            self._taken.update(
                t.leaf.place for t in self._bench.trace(unit, outcome.lattice, match)
            )

    def missed(self, graphs: Iterable[Graph]) -> list[tuple[str, Place]]:
        compilation = self._bench.compilation
        edged = {
            n for n, g in compilation.grammar.graphs.items() if not g.parameters
        } - compilation.program.runnable.keys()
        skipped = (
            edged
            | _templates_of_contexts(compilation.grammar)
            | compilation.grammar.retired.keys()
            | {
                use.removeprefix("graph ")
                for unit in compilation.units
                for use in unit.uses - {f"graph {unit.callee.name}"}
            }
        )
        return [
            (graph.name, place)
            for graph in graphs
            if graph.name not in skipped
            for place in self._missed(Choice(graph.place, alternatives(graph.body)))
        ]

    def _missed(self, node: Node) -> Iterator[Place]:
        branches = [[child] for child in children(node)]
        if isinstance(node, Context | Also):
            return
        if isinstance(node, Choice):
            words = [option for option in node.options if _is_word(option)]
            branches = [words] * bool(words) + [[o] for o in node.options if not _is_word(o)]
        for branch in branches:
            places = [n.place for top in branch for n in descendants(top) if _is_step(n)]
            if isinstance(node, Choice) and places and self._taken.isdisjoint(places):
                yield min(places)
            else:
                yield from self._missed(branch[0])


def _templates_of_contexts(grammar: Grammar) -> set[str]:
    """A template has no examples of its own, so none can take one that only contexts call."""
    nodes = [node for graph in grammar.graphs.values() for node in descendants(graph.body)]
    calls = [node for node in nodes if isinstance(node, Atom) and node.arguments]
    inside = {
        id(inner) for node in nodes if isinstance(node, Context) for inner in descendants(node)
    }
    return {call.text for call in calls} - {call.text for call in calls if id(call) not in inside}


def _is_word(node: Node) -> bool:
    while isinstance(node, WithRoles | Captured):
        node = node.item
    return isinstance(node, Atom) and node.kind in ("word", "quoted") and "$" not in node.text


def _is_step(node: Node) -> bool:
    return isinstance(node, Context | Also) or (isinstance(node, Atom) and node.text != "E")
