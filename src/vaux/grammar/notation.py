"""A part of a graph, written back in the notation."""

from __future__ import annotations

from vaux.grammar.syntax import (
    Also,
    Atom,
    Captured,
    Choice,
    Context,
    Node,
    Repeat,
    Sequence,
    WithRoles,
)


def written(node: Node) -> str:
    """A part of a graph in the notation."""
    if isinstance(node, Atom):
        arguments = f"({', '.join(node.arguments)})" if node.arguments else ""
        return {"mask": "<%s>", "output": "{%s}", "quoted": '"%s"'}.get(
            node.kind, "%s"
        ) % node.text + arguments
    if isinstance(node, Context):
        side = "after" if node.backward else "before"
        return f"[{'not ' * node.negated}{side} {written(node.item)}]"
    if isinstance(node, Choice):
        return " | ".join(map(written, node.options))
    if isinstance(node, Sequence):
        return " ".join(
            f"({written(n)})" if isinstance(n, Choice) else written(n) for n in node.items
        )
    assert isinstance(node, Repeat | WithRoles | Captured | Also)
    inner = (
        f"({written(node.item)})"
        if isinstance(node.item, Choice | Sequence)
        else written(node.item)
    )
    if isinstance(node, Also):
        return f"{inner} [{'not ' * node.negated}also {written(node.other)}]"
    if isinstance(node, Captured):
        return f"{inner}/:{node.name}"
    if isinstance(node, WithRoles):
        return "/".join((inner, *node.roles))
    signs = {(0, 1): "?", (0, None): "*", (1, None): "+"}
    return inner + signs.get((node.least, node.most), f"{{{node.least},{node.most or ''}}}")
