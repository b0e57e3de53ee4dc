"""Reading `.grf` files: boxes, their lines and outputs, and the graphs that they call."""

from __future__ import annotations

import os.path
import re
from pathlib import Path
from typing import NamedTuple

from vaux.errors import Place, SourceError
from vaux.sources import read_source
from vaux.unitex.delaf import unescaped, unitex_lines

START, END = 0, 1
CONTEXT_OPENERS, CONTEXT_CLOSER, MATCH_START = ("$[", "$!["), "$]", "$*"
TOKEN = re.compile(r"\{S\}|\{STOP\}|[^\W\d_]+|\s+|.", re.DOTALL)

_BOX = re.compile(r's?"(.*)"\s+-?\d+\s+-?\d+\s+(\d{1,6})((?:\s+\d{1,6})*)\s*')
_ITEM = re.compile(
    r"""(?P<quoted>"(?:[^"\\]|\\.)*") | (?P<filter><<.+?>>(?:_[fb]+_)?)
    | (?P<mask><(?:[^>\\]|\\.)+>)
    | (?P<tag>\{(?:[^}\\]|\\.)+\}) | (?P<escaped>\\.) | (?P<letters>[^\W\d_]+) | (?P<sign>.)""",
    re.VERBOSE,
)
_REFUSED = {
    r"\$[<>]": "morphological mode",
    r"\$\|?\w+[()]": "variables",
}


class Item(NamedTuple):
    """A word, exact word, mask, filter, tag or call, or else `#` or an obligatory space."""

    kind: str
    text: str


class Box(NamedTuple):
    mark: str  # of a context, if the box is one
    lines: list[list[Item]]
    output: str
    targets: list[int]
    place: Place


Graphs = dict[Path, dict[int, Box]]


def read_graphs(path: Path) -> Graphs:
    """The graph and all that it calls. Boxes that no path reaches are comments, and left out."""
    graphs: Graphs = {}
    waiting = [path]
    for file in waiting:
        graphs[file] = _read_boxes(file)
        for box in graphs[file].values():
            for name in (item.text for line in box.lines for item in line if item.kind == "call"):
                called = called_path(file, name)
                if "\0" in name or len(name) > 200 or not called.is_file():
                    raise SourceError(f"the subgraph {name} is not at {called}", box.place)
                if called not in waiting:
                    waiting.append(called)
    return graphs


def called_path(caller: Path, name: str) -> Path:
    """A colon separates folders."""
    return Path(
        os.path.normpath(caller.parent / (name.replace(":", "/").removesuffix(".grf") + ".grf"))
    )


def _read_boxes(path: Path) -> dict[int, Box]:
    lines = list(unitex_lines(read_source(path)))
    header = next((n for n, (line, _) in enumerate(lines) if line.strip() == "#"), len(lines))
    if header + 1 >= len(lines) or not re.fullmatch(r"\s*\d{1,6}\s*", lines[header + 1][0]):
        place = lines[min(header + 1, len(lines) - 1)][1]
        raise SourceError("expected a header that ends in #, then the number of boxes", place)
    count, rows = int(lines[header + 1][0]), lines[header + 2 :]
    if not 2 <= count <= len(rows):
        raise SourceError(f"expected {max(count, 2)} boxes, one a line", lines[header + 1][1])
    boxes: dict[int, Box] = {}
    waiting = [START]
    for number in waiting:
        line, place = rows[number]
        match = _BOX.fullmatch(line)
        targets = [int(target) for target in match[3].split()] if match else []
        if not match or len(targets) != int(match[2]) or max(targets, default=0) >= count:
            raise SourceError('expected "content" x y n, and the numbers of n boxes', place)
        content = (
            ""
            if number == END
            else re.sub(r'\\\\\\"|\\"', lambda m: m[0][-2:] if len(m[0]) == 4 else '"', match[1])
        )
        boxes[number] = _box(content, [] if number == END else targets, place)
        waiting += [
            target for target in dict.fromkeys(boxes[number].targets) if target not in waiting
        ]
    return boxes


def _box(content: str, targets: list[int], place: Place) -> Box:
    for pattern, feature in _REFUSED.items():
        if re.fullmatch(pattern, content):
            raise SourceError(f"Unitex's {feature} ({content}) cannot be carried over", place)
    if content in (*CONTEXT_OPENERS, CONTEXT_CLOSER, MATCH_START):
        return Box(content, [[]], "", targets, place)
    lines: list[list[Item]] = [[]]
    position, output = 0, ""
    while match := _ITEM.match(content, position):
        kind, text, position = match.lastgroup or "", match[0], match.end()
        if text == "/":
            output = content[position:]
            break
        if text == "+":
            lines.append([])
        elif text == ":" and not lines[-1] and (name := re.match(r"[^+/]+", content[position:])):
            lines[-1].append(Item("call", name[0].strip()))
            position += name.end()
        elif kind == "quoted":
            tokens = TOKEN.findall(unescaped(text[1:-1]))
            lines[-1] += [Item("space" if token.isspace() else "exact", token) for token in tokens]
        elif kind in ("filter", "mask", "tag"):
            lines[-1].append(Item(kind, text))
        elif text == "#":
            lines[-1].append(Item("glue", text))
        elif not text.isspace():
            lines[-1].append(Item("space" if text[-1].isspace() else "word", unescaped(text)))
    if variable := re.search(r"(?<!\\)\$(\{\d+\}|[\w.=]+)\$", output):
        feature = "weights" if variable[1][0] == "{" else "variables"
        raise SourceError(f"Unitex's {feature} ({variable[0]}) cannot be carried over", place)
    return Box("", lines, unescaped(output), targets, place)
