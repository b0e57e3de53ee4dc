"""Unitex's boxes as graphs of our notation. A box where paths meet becomes a graph of its own."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from vaux.errors import Place, SourceError
from vaux.unitex.grf import (
    CONTEXT_CLOSER,
    CONTEXT_OPENERS,
    END,
    MATCH_START,
    START,
    Box,
    Graphs,
    Item,
    called_path,
)

# Writes a box's line, which is no call, in the notation. It also gets the box's output.
LineWriter = Callable[[list[Item], str, Place], str]

CUT = "\x01"  # the output that stands for Unitex's $*
_MOST_NESTING = 12


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def output_of(text: str) -> str:
    return f"{{{quoted(text)}}}" if text else ""


class Translation:
    def __init__(self, graphs: Graphs, write_line: LineWriter) -> None:
        self.names: dict[Path, str] = {}
        for path in graphs:
            plain = unicodedata.normalize("NFKD", path.stem).encode("ascii", "ignore").decode()
            name = re.sub(r"\W", "_", plain[:1].upper() + plain[1:])
            name = name if name[:1].isalpha() else f"G{name}"
            self.names[path] = (
                name if name not in self.names.values() else f"{name}_v{len(self.names)}"
            )
        self._write_line = write_line
        self.statements: list[tuple[str, Place]] = []
        for path, boxes in graphs.items():
            self._path, self._boxes = path, boxes
            self._entries = Counter(target for box in boxes.values() for target in set(box.targets))
            self._waiting = [START]
            for number in self._waiting:
                body = self._from(number, 0)
                self.statements.append(
                    (f"graph {self._name(number)} = {body}", boxes[number].place)
                )

    def _name(self, number: int) -> str:
        return self.names[self._path] + (f"_{number}" if number != START else "")

    def _from(self, number: int, depth: int) -> str:
        """The paths from this box to the end of the graph, or of the context that it is in."""
        box = self._boxes[number]
        if number == END or box.mark == CONTEXT_CLOSER:
            return "<E>"
        if box.mark in CONTEXT_OPENERS:
            inside = self._any_of(box.targets, depth)
            context = f"[{'not ' * ('!' in box.mark)}before {inside}]"
            return (
                f"{context} {self._any_of(self._boxes[self._closer(number)].targets, depth, True)}"
            )
        lines = [self._line(line, box) or "<E>" for line in box.lines]
        own = lines[0] if len(lines) == 1 else f"({' | '.join(lines)})"
        parts = [part for part in (own, self._any_of(box.targets, depth)) if part != "<E>"]
        return " ".join(parts) or "<E>"

    def _any_of(self, targets: list[int], depth: int, by_name: bool = False) -> str:
        options = []
        for target in dict.fromkeys(targets):
            is_end = target == END or self._boxes[target].mark == CONTEXT_CLOSER
            is_alone = self._entries[target] == 1 and target != START and depth < _MOST_NESTING
            if is_end or (is_alone and not by_name):
                options.append(self._from(target, depth + 1))
            else:
                self._waiting += [target] * (target not in self._waiting)
                options.append(self._name(target))
        if not options:
            return "[not before <E>]"  # a path that leads nowhere
        return options[0] if len(options) == 1 else f"({' | '.join(options)})"

    def _line(self, items: list[Item], box: Box) -> str:
        if box.mark == MATCH_START:
            return self._write_line([], CUT, box.place)
        if items and items[0].kind == "call":
            called = self.names[called_path(self._path, items[0].text)]
            return f"{output_of(box.output)} {called}".strip()
        return self._write_line(items, box.output, box.place)

    def _closer(self, opener: int) -> int:
        waiting = [(target, 0) for target in self._boxes[opener].targets]
        for number, depth in waiting:
            box = self._boxes[number]
            if box.mark == CONTEXT_CLOSER and not depth:
                return number
            depth += (box.mark in CONTEXT_OPENERS) - (box.mark == CONTEXT_CLOSER)
            waiting += [(t, depth) for t in box.targets if (t, depth) not in waiting and depth < 9]
        raise SourceError("this context is never closed by $]", self._boxes[opener].place)
