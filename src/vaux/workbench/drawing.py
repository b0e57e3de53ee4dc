"""Graphs drawn as Gross drew them: boxes of alternatives, shaded calls, outputs underneath."""

from __future__ import annotations

import subprocess
from dataclasses import replace
from html import escape
from typing import NamedTuple

from vaux.errors import VauxError
from vaux.grammar.automata import Positions
from vaux.grammar.expansion import Label, Leaf
from vaux.grammar.syntax import (
    Also,
    Atom,
    Choice,
    Context,
    Grammar,
    Graph,
    Node,
    Repeat,
    Sequence,
    WithRoles,
)

_MISSING = (
    "drawing needs Graphviz's `dot`; install it with `apt install graphviz`,"
    " `brew install graphviz` or `winget install graphviz`"
)


class Drawing(str):
    """An SVG picture."""

    def _repr_svg_(self) -> str:
        return str(self)


class _Line(NamedTuple):
    text: str
    kind: str  # call, context or plain
    under: str


def draw(grammar: Grammar, name: str) -> Drawing:
    try:
        source = _dot(grammar.graph(name)).encode()
        done = subprocess.run(["dot", "-Tsvg"], input=source, capture_output=True, check=True)
    except FileNotFoundError:
        raise VauxError(_MISSING) from None
    except subprocess.CalledProcessError as error:
        raise VauxError(f"Graphviz failed: {error.stderr.decode(errors='replace')}") from None
    picture = done.stdout.decode()
    return Drawing(picture[picture.index("<svg") :])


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
    assert isinstance(node, Repeat | WithRoles | Also)
    inner = (
        f"({written(node.item)})"
        if isinstance(node.item, Choice | Sequence)
        else written(node.item)
    )
    if isinstance(node, Also):
        return f"{inner} [{'not ' * node.negated}also {written(node.other)}]"
    if isinstance(node, WithRoles):
        return "/".join((inner, *node.roles))
    signs = {(0, 1): "?", (0, None): "*", (1, None): "+"}
    return inner + signs.get((node.least, node.most), f"{{{node.least},{node.most or ''}}}")


def _boxed(node: Node, lines: list[_Line], roles: str = "") -> Node:
    """The expression with one leaf for each line of a box; the leaf's kind is the line's number."""
    if isinstance(node, WithRoles):
        return _boxed(node.item, lines, "/" + "/".join(node.roles))
    if isinstance(node, Choice):
        return replace(node, options=tuple(_boxed(option, lines, roles) for option in node.options))
    if isinstance(node, Repeat) and node.least <= 1 and node.most in (1, None):
        return replace(node, item=_boxed(node.item, lines, roles))
    if isinstance(node, Sequence):
        items: list[Node] = []
        for item in node.items:
            if _is_output(item) and items and isinstance(items[-1], Leaf):
                lines[-1] = lines[-1]._replace(under=f"{lines[-1].under} {written(item)}".strip())
            else:
                items.append(_boxed(item, lines, roles))
        return replace(node, items=tuple(items))
    is_call = isinstance(node, Atom) and (node.kind in ("call", "list") or node.text[0] == "$")
    kind = "context" if isinstance(node, Context) else "call" if is_call else "plain"
    lines.append(
        _Line("<E>", kind, written(node)) if _is_output(node) else _Line(written(node), kind, roles)
    )
    return Leaf(node.place, Label(len(lines) - 1, None))  # type: ignore[arg-type]


def _is_output(node: Node) -> bool:
    return isinstance(node, Atom) and node.kind == "output"


def _dot(graph: Graph) -> str:
    lines: list[_Line] = []
    positions = Positions(_boxed(graph.body, lines), graph.place, classes=False)
    follow = [
        {*targets, *[-1] * (state in positions.finals)}
        for state, targets in enumerate(positions.follow)
    ]
    boxes: dict[object, list[int]] = {}
    for state, line in enumerate(lines, 1):  # lines with the same neighbours and output share a box
        sources = frozenset(source for source, targets in enumerate(follow) if state in targets)
        boxes.setdefault((sources, frozenset(follow[state]), line.under), []).append(state)
    first = {0: 0, -1: -1} | {state: box[0] for box in boxes.values() for state in box}
    title = graph.name + (f"({', '.join(graph.parameters)})" if graph.parameters else "")
    statements = [
        f'rankdir=LR; nodesep=0.16; ranksep=0.3; labeljust=l; labelloc=t; label="{title}"',
        'fontname="Helvetica-Bold"; node [shape=plain, fontname="Helvetica", fontsize=11]',
        'edge [arrowsize=0.5, color="#555555"]',
        '0 [shape=triangle, orientation=270, label="", width=0.2, height=0.2, '
        "style=filled, fillcolor=black]",
        '"-1" [shape=doublecircle, label="", width=0.14]',
    ]
    statements += [
        f"{box[0]} [label=<{_table([lines[s - 1] for s in box])}>]" for box in boxes.values()
    ]
    for source in sorted(set(first.values()) - {-1}):
        for target in sorted({first[state] for state in follow[source]}):
            ends = (
                f'"{state}"' + (f":box:{side}" if state > 0 else "")
                for state, side in ((source, "e"), (target, "w"))
            )
            statements.append(" -> ".join(ends))
    return "digraph {\n" + "\n".join(statements) + "\n}\n"


def _table(lines: list[_Line]) -> str:
    styles = {"call": ' bgcolor="#d9d9d9"', "context": ' bgcolor="#e6f2e0"', "plain": ""}
    rows = "".join(
        f'<tr><td align="left"{styles[n.kind]}>{escape(n.text)}</td></tr>' for n in lines
    )
    box = f'<table border="1" cellborder="0" cellspacing="0" cellpadding="3">{rows}</table>'
    output = f'<font point-size="9"><b>{escape(lines[0].under)}</b></font>'
    under = lines[0].under and f'<tr><td height="18">{output}</td></tr>'
    rows = f'<tr><td port="box">{box}</td></tr>{under}'
    return f'<table border="0" cellspacing="0" cellpadding="0">{rows}</table>'
