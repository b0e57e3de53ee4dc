"""Unitex's boxes as graphs of our notation. A box where paths meet becomes a graph of its own."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from vaux.errors import Place, SourceError
from vaux.unitex import grf
from vaux.unitex.grf import END, START, VARIABLE, Box, Graphs, Line, context_closers

# Writes a box's line, which is no call, in the notation.
LineWriter = Callable[[Line, Box], str]

_MOST_NESTING = 12
_NOWHERE = "[not before <E>]"


class Stretch(NamedTuple):
    """Where the paths stop: at the end of the graph, of a context or of a variable."""

    stop: int = END
    in_context: bool = False


class Translation:
    def __init__(self, graphs: Graphs, write_line: LineWriter, losses: dict[str, Place]) -> None:
        self._graphs, self._write_line, self._losses = graphs, write_line, losses
        self.names: dict[str, None] = {}
        self._of_file = {path: self._new_name(_plain(path)) for path in graphs}
        self.statements: list[str] = []
        self.captures: set[str] = set()
        for path, boxes in graphs.items():
            self._path, self._boxes = path, boxes
            self._entries = Counter(target for box in boxes.values() for target in box.targets)
            self._useful: dict[int, set[int]] = {}
            self._parts = {(START, Stretch()): self._of_file[path]}
            self._waiting = list(self._parts)
            for part in self._waiting:
                self.statements.append(f"graph {self._parts[part]} = {self._from(*part, 0)}")

    def _new_name(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self.names:
            name = f"{wanted}_v{(number := number + 1)}"
        self.names[name] = None
        return name

    def _from(self, number: int, stretch: Stretch, depth: int) -> str:
        box = self._boxes[number]
        if number == stretch.stop:
            return "<E>"
        if box.mark in grf.CONTEXT_OPENERS:
            opener = f"[{'not ' * ('!' in box.mark)}before "
            closers = context_closers(self._boxes, number)
            inside = _choice([self._any_of(box.targets, Stretch(c, True), depth) for c in closers])
            after = [target for closer in closers for target in self._boxes[closer].targets]
            return _sequence(f"{opener}{inside}]", self._any_of(after, stretch, _MOST_NESTING))
        if closers := self._variable_closers(number, stretch):
            return _choice([self._capture(box, closer, stretch, depth) for closer in closers])
        if box.mark:
            self._lose_mark(box)
        lines = [self._line(line, box) or "<E>" for line in box.lines]
        return _sequence(_choice(lines), self._any_of(box.targets, stretch, depth))

    def _capture(self, opener: Box, closer: int, stretch: Stretch, depth: int) -> str:
        self.captures.add(name := opener.mark[1:-1])
        inside = self._any_of(opener.targets, Stretch(closer), depth + 1)
        after = self._any_of(self._boxes[closer].targets, stretch, depth + 1, closer)
        return _sequence(f"({inside})/:{name}", after)

    def _variable_closers(self, number: int, stretch: Stretch) -> list[int]:
        """None, unless the box opens a variable that every path closes inside this stretch."""
        variable = VARIABLE.fullmatch(self._boxes[number].mark)
        if not variable or variable[1] or variable[3] == ")" or stretch.in_context:
            return []
        useful, waiting, closers = self._leading_to(stretch.stop), [number], []
        for reached in waiting:
            if reached == stretch.stop:
                return []
            if self._boxes[reached].mark == f"${variable[2]})":
                closers.append(reached)
            else:
                waiting += [
                    t for t in self._boxes[reached].targets if t in useful and t not in waiting
                ]
        return closers

    def _lose_mark(self, box: Box) -> None:
        if box.mark in (grf.LETTERS_OPENER, grf.LETTERS_CLOSER):
            message = f"Unitex's morphological mode ({box.mark}) has no counterpart"
            raise SourceError(f"{message}; `vaux grammar locate` runs it", box.place)
        if box.mark == grf.MATCH_START:
            loss = "the left context $* becomes part of the match; use [after …]"
        elif box.mark.startswith("$|"):
            loss = "outputs are written where they stand, and not kept in output variables"
        elif box.mark.endswith("("):
            loss = f"{box.mark} is no capture: it is in a context, or its brackets do not nest"
        else:
            return
        self._losses.setdefault(loss, box.place)

    def _any_of(self, targets: list[int], stretch: Stretch, depth: int, source: int = START) -> str:
        """Boxes are written out where only one path comes, and so only once."""
        options = []
        is_single = depth < _MOST_NESTING and self._entries[source] <= 1
        for target in filter(self._leading_to(stretch.stop).__contains__, dict.fromkeys(targets)):
            is_alone = is_single and self._entries[target] == 1 and target != START
            if target == stretch.stop or is_alone:
                options.append(self._from(target, stretch, depth + 1))
                continue
            if (target, stretch) not in self._parts:
                self._parts[target, stretch] = self._new_name(
                    f"{self._of_file[self._path]}_{target}"
                )
                self._waiting.append((target, stretch))
            options.append(self._parts[target, stretch])
        return _choice(options)

    def _leading_to(self, stop: int) -> set[int]:
        """The boxes from which a path comes to this one before any other that has its mark."""
        if stop not in self._useful:
            mark = self._boxes[stop].mark if VARIABLE.fullmatch(self._boxes[stop].mark) else None
            sources: dict[int, list[int]] = {}
            for number, box in self._boxes.items():
                for target in box.targets if box.mark != mark else ():
                    sources.setdefault(target, []).append(number)
            useful, waiting = {stop}, [stop]
            for number in waiting:
                waiting += (new := set(sources.get(number, ())) - useful)
                useful |= new
            self._useful[stop] = useful
        return self._useful[stop]

    def _line(self, line: Line, box: Box) -> str:
        if line and line[0].kind == "call":
            return self._of_file[self._graphs.called(self._path, line[0].text)]
        return self._write_line(line, box)


def _plain(path: Path) -> str:
    letters = unicodedata.normalize("NFKD", path.stem).encode("ascii", "ignore").decode()
    name = re.sub(r"\W", "_", letters[:1].upper() + letters[1:])
    return name if name[:1].isalpha() else f"G{name}"


def _choice(options: list[str]) -> str:
    options = list(dict.fromkeys(options))
    return f"({' | '.join(options)})" if len(options) > 1 else options[0] if options else _NOWHERE


def _sequence(*parts: str) -> str:
    return " ".join(part for part in parts if part != "<E>") or "<E>"
