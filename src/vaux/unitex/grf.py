"""Reading `.grf` files: boxes, their lines and outputs, and the graphs that they call."""

from __future__ import annotations

import os.path
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from vaux.errors import Place, SourceError
from vaux.sources import read_source
from vaux.unitex.alphabet import Alphabet
from vaux.unitex.files import unescaped, unitex_lines
from vaux.unitex.outputs import Output, parse_output

START, END = 0, 1
CONTEXT_OPENERS, CONTEXT_CLOSER, MATCH_START = ("$[", "$!["), "$]", "$*"
LETTERS_OPENER, LETTERS_CLOSER = "$<", "$>"  # of the morphological mode
VARIABLE = re.compile(r"\$(\|?)(\w+)([()])")  # with a bar, it takes outputs instead of text
MOST_REPEATS = 100

_MARKS = (*CONTEXT_OPENERS, CONTEXT_CLOSER, MATCH_START, LETTERS_OPENER, LETTERS_CLOSER)
_BOX = re.compile(r's?"(.*)"\s+-?\d+\s+-?\d+\s+(\d{1,6})((?:\s+\d{1,6})*)\s*')
_QUOTED = r'"(?:[^"\\]|\\.)*"'
# In the file, \" is a quotation mark that opens or closes exact words, and \\\" is the sign itself.
_SIGN, _MARK = r'\\\\\\"', r'\\"'
_INPUT = re.compile(rf'(?:{_SIGN}|{_MARK}(?:{_SIGN}|\\[^"]|[^\\])*{_MARK}|<<.+?>>|\\.|[^/])*')
_FILTER = r"<<.+?>>(?:_[fb]+_)?"
_RANGE = re.compile(r"\$\[(\d{0,6})(,?)(\d{0,6})\]\$")
_MOST_CONTEXTS = 9


class Item(NamedTuple):
    """A word, exact word, mask, tag or call, or else `#` or an obligatory space."""

    kind: str
    text: str
    filter: str = ""  # of a mask


Line = tuple[Item, ...]


class Box(NamedTuple):
    mark: str  # if the box is the edge of a context, of a variable or of the morphological mode
    lines: tuple[Line, ...]
    output: Output
    targets: list[int]
    place: Place


Boxes = dict[int, Box]


class Graphs(dict[Path, Boxes]):
    """A graph and all that it calls. Boxes that no path reaches are comments, and left out."""

    def __init__(self, path: Path, alphabet: Alphabet) -> None:
        super().__init__()
        self.main = Path(os.path.normpath(path))
        self.losses: dict[str, Place] = {}
        self._tokens = alphabet.tokens
        self._items = re.compile(
            rf"""(?P<quoted>{_QUOTED}) | (?P<filter>{_FILTER})
            | (?P<mask>(?P<plain><(?:[^>\\]|\\.)+>)(?:{_FILTER})?) | (?P<tag>\{{(?:[^}}\\]|\\.)+\}})
            | (?P<word>\\.|{alphabet.letter}+|.)""",
            re.VERBOSE,
        )
        self._lines: dict[str, tuple[Line, ...]] = {}
        self._called: dict[tuple[Path, str], Path] = {}
        waiting = [self.main]
        for file in waiting:
            if file not in self:
                self[file] = self._read(file)
                waiting += self._callees(file)

    def called(self, caller: Path, name: str) -> Path:
        return self._called[caller, name]

    def _callees(self, file: Path) -> Iterator[Path]:
        for box in self[file].values():
            for name in (line[0].text for line in box.lines if line and line[0].kind == "call"):
                if box.output:
                    self.losses.setdefault("Unitex ignores the output of a call", box.place)
                if (file, name) not in self._called:
                    self._called[file, name] = _subgraph(file, name, box.place)
                    yield self._called[file, name]

    def _read(self, path: Path) -> Boxes:
        rows = _rows(path)
        boxes: Boxes = {END: Box("", ((),), (), [], rows[END][1])}
        copies = len(rows)
        waiting = [START]
        for number in waiting:
            if number in boxes:
                continue
            line, place = rows[number]
            match = _BOX.fullmatch(line)
            targets = [int(target) for target in match[3].split()] if match else []
            if not match or len(targets) != int(match[2]) or max(targets, default=0) >= len(rows):
                raise SourceError('expected "content" x y n, and the numbers of n boxes', place)
            box, counts = self._box(match[1], list(dict.fromkeys(targets)), place)
            boxes[number] = box
            if counts:
                boxes |= _repeated(box, number, copies, *counts)
                copies += MOST_REPEATS + 1
            waiting += box.targets
        return boxes

    def _box(
        self, content: str, targets: list[int], place: Place
    ) -> tuple[Box, tuple[int, int | None] | None]:
        """The box, and how often it may stand in a row if it says so."""
        if content in _MARKS or VARIABLE.fullmatch(content):
            return Box(content, ((),), (), targets, place), None
        head = _INPUT.match(content)
        assert head
        if not head[0] or not targets:
            return Box("", (), (), [], place), None
        if head[0] not in self._lines:
            self._lines[head[0]] = self._parse(head[0])
        output, counts = unescaped(content[head.end() + 1 :]), None
        if match := _RANGE.match(output):
            output, counts = output[match.end() :], _counts(match, place)
        return Box("", self._lines[head[0]], parse_output(output, place), targets, place), counts

    def _parse(self, content: str) -> tuple[Line, ...]:
        content = re.sub(f"({_SIGN})|{_MARK}", lambda match: '\\"' if match[1] else '"', content)
        lines: list[list[Item]] = [[]]
        position = 0
        while match := self._items.match(content, position):
            kind, text, position = match.lastgroup or "", match[0], match.end()
            if text == "+":
                lines += [[]] if position < len(content) else []
            elif text == ":" and not lines[-1] and (name := content[position:].partition("+")[0]):
                lines[-1].append(Item("call", name.strip()))
                position += len(name)
            elif kind == "quoted":
                tokens = self._tokens(unescaped(text[1:-1]))
                lines[-1] += [
                    Item("space" if token.isspace() else "exact", token) for token in tokens
                ]
            elif kind == "filter":
                lines[-1].append(Item("mask", "<TOKEN>", text))
            elif kind == "mask" and text != "<E>":
                lines[-1].append(Item(kind, match["plain"], text[len(match["plain"]) :]))
            elif kind == "tag" or text == "#":
                lines[-1].append(Item("glue" if text == "#" else kind, text))
            elif kind == "word" and text != " ":
                lines[-1].append(Item("space" if text == "\\ " else kind, unescaped(text)))
        return tuple(map(tuple, lines))


def context_closers(boxes: Boxes, opener: int) -> list[int]:
    waiting, closers = [(target, 0) for target in boxes[opener].targets], []
    seen = set(waiting)
    for number, depth in waiting:
        box = boxes[number]
        if box.mark == CONTEXT_CLOSER and not depth:
            closers.append(number)
        elif depth < _MOST_CONTEXTS:
            depth += (box.mark in CONTEXT_OPENERS) - (box.mark == CONTEXT_CLOSER)
            new = [(target, depth) for target in box.targets if (target, depth) not in seen]
            seen.update(new)
            waiting += new
    if not closers:
        raise SourceError("this context is never closed by $]", boxes[opener].place)
    return closers


def _rows(path: Path) -> list[tuple[str, Place]]:
    lines = list(unitex_lines(read_source(path)))
    header = next((n for n, (line, _) in enumerate(lines) if line.strip() == "#"), len(lines))
    if header + 1 >= len(lines) or not re.fullmatch(r"\s*\d{1,6}\s*", lines[header + 1][0]):
        place = lines[min(header + 1, len(lines) - 1)][1]
        raise SourceError("expected a header that ends in #, then the number of boxes", place)
    count, rows = int(lines[header + 1][0]), lines[header + 2 :]
    if not 2 <= count <= len(rows):
        raise SourceError(f"expected {max(count, 2)} boxes, one a line", lines[header + 1][1])
    return rows[:count]


def _subgraph(caller: Path, name: str, place: Place) -> Path:
    """A colon separates folders. Graphs drawn on Windows may spell a file in another case."""
    if name.startswith(":"):
        raise SourceError(f"a graph repository (:{name}) is not supported; give a path", place)
    file = re.sub(r"[:\\]+", "/", name).removesuffix(".grf") + ".grf"
    path = Path(os.path.normpath(caller.parent / file))
    if "\0" not in name and len(name.encode(errors="replace")) <= 200 and path.parent.is_dir():
        if path.is_file():
            return path
        for other in sorted(path.parent.iterdir()):
            if other.name.lower() == path.name.lower() and other.is_file():
                return other
    raise SourceError(f"the subgraph {name} is not at {path}", place)


def _counts(match: re.Match[str], place: Place) -> tuple[int, int | None]:
    least = int(match[1] or 1)
    most = least if not match[2] else int(match[3]) if match[3] else None
    if max(least, most or 0) > MOST_REPEATS or (most is not None and most < max(least, 1)):
        message = f"expected a range such as $[2,3]$, up to {MOST_REPEATS}, found {match[0]}"
        raise SourceError(message, place)
    return least, most


def _repeated(box: Box, number: int, first: int, least: int, most: int | None) -> Boxes:
    """An empty box in this one's place, and a row of copies from the number `first` on."""
    last = first + (most or max(least, 1)) - 1
    boxes = {number: Box("", ((),), (), [first, *box.targets * (not least)], box.place)}
    for copy in range(first, last + 1):
        onward = [copy + 1] if copy < last else [copy] * (most is None)
        boxes[copy] = box._replace(targets=onward + box.targets * (copy - first + 1 >= least))
    return boxes
