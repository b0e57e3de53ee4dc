"""Giving a graph another name, so that a later file can have its own graph of the old name."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

from vaux.grammar.syntax import (
    Also,
    Atom,
    Captured,
    Choice,
    Context,
    Grammar,
    Node,
    Repeat,
    Sequence,
    WithRoles,
)


def move_aside(grammar: Grammar, name: str, files: Container[str]) -> None:
    """The calls in these files follow the graph to its new name."""
    new = f"Shipped{name}"
    while new in grammar.graphs:
        new += "_"

    def renamed(node: Node) -> Node:
        if isinstance(node, Sequence):
            return replace(node, items=tuple(map(renamed, node.items)))
        if isinstance(node, Choice):
            return replace(node, options=tuple(map(renamed, node.options)))
        if isinstance(node, Repeat | WithRoles | Captured | Context):
            return replace(node, item=renamed(node.item))
        if isinstance(node, Also):
            return replace(node, item=renamed(node.item), other=renamed(node.other))
        if isinstance(node, Atom) and node.kind == "call" and node.place.file in files:
            text, *arguments = (
                new if word == name else word for word in (node.text, *node.arguments)
            )
            return replace(node, text=text, arguments=tuple(arguments))
        return node

    grammar.graphs[new] = replace(grammar.graphs.pop(name), name=new)
    for graph in list(grammar.graphs.values()):
        grammar.graphs[graph.name] = replace(graph, body=renamed(graph.body))
    for old, (successor, place) in grammar.retired.items():
        grammar.retired[old] = new if successor == name else successor, place
