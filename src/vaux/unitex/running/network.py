"""Boxes as nodes that each do one thing, and that know the tokens with which they can go on."""

from __future__ import annotations

from collections import defaultdict
from enum import Enum, auto
from pathlib import Path
from typing import Any

from vaux.errors import Place, SourceError
from vaux.unitex import grf
from vaux.unitex.grf import Box, Graphs, Item, Line
from vaux.unitex.outputs import WEIGHT, Output
from vaux.unitex.running.classes import ANYTHING, ENDS, Classes

_PREPROCESSING = ("<^>", "<PNC>")
_WHOLE_TOKENS = ("NB", "FIRST", "SDIC", "CDIC", "TDIC")


class Do(Enum):
    NOTHING = auto()
    TOKEN = auto()
    CALL = auto()
    RETURN = auto()
    CONTEXT = auto()
    NEGATIVE_CONTEXT = auto()
    CUT = auto()
    VARIABLE = auto()
    GLUE = auto()
    SPACE = auto()
    TEXT_START = auto()
    TEXT_END = auto()
    # The morphological mode reads letters.
    ENTER = auto()
    LEAVE = auto()
    SPELLING = auto()
    LETTER = auto()
    ENTRY = auto()


_SIGNS = {"glue": Do.GLUE, "space": Do.SPACE, "{^}": Do.TEXT_START, "{$}": Do.TEXT_END}
_MARKS = {
    grf.CONTEXT_CLOSER: Do.RETURN,
    grf.MATCH_START: Do.CUT,
    grf.LETTERS_OPENER: Do.ENTER,
    grf.LETTERS_CLOSER: Do.LEAVE,
    **dict(zip(grf.CONTEXT_OPENERS, (Do.CONTEXT, Do.NEGATIVE_CONTEXT), strict=True)),
}


class Node:
    __slots__ = ("action", "firsts", "next", "onward", "output", "place", "value")

    def __init__(self, action: Do, place: Place, value: Any = None, output: Output = ()) -> None:
        self.action, self.place, self.value, self.output = action, place, value, output
        self.next: list[Node] = []
        self.firsts = 0  # the classes that a path from here can read first
        self.onward: dict[int, list[Node]] = {}  # by spot, the next nodes that can read it


# A file, a box, and whether the morphological mode is on: at the graph's call, and at the box.
Key = tuple[Path, int, bool, bool]


class Network:
    def __init__(self, graphs: Graphs, classes: Classes) -> None:
        self._graphs, self._classes = graphs, classes
        self.losses = dict(graphs.losses)
        self.captures: dict[str, None] = {}
        self.written: dict[str, None] = {}  # the variables that take outputs
        self.has_weights = False
        self._nodes: list[Node] = []
        self._boxes: dict[Key, Node] = {}
        self._waiting: list[Key] = []
        self._singles: dict[int, tuple[tuple[Item, ...], list[Line]]] = {}
        self.start = self._box((graphs.main, grf.START, False, False))
        for key in self._waiting:
            self._fill(key)
        self._find_firsts()

    def _node(self, action: Do, place: Place, value: Any = None, output: Output = ()) -> Node:
        self._nodes.append(Node(action, place, value, output))
        return self._nodes[-1]

    def _box(self, key: Key) -> Node:
        if key not in self._boxes:
            self._boxes[key] = self._node(Do.NOTHING, self._graphs[key[0]][key[1]].place)
            self._waiting.append(key)
        return self._boxes[key]

    def _fill(self, key: Key) -> None:
        file, number, was_spelling, is_spelling = key
        node, boxes = self._boxes[key], self._graphs[file]
        box = boxes[number]

        def following(targets: list[int], spelling: bool = is_spelling) -> list[Node]:
            return [self._box((file, target, was_spelling, spelling)) for target in targets]

        if number == grf.END:
            if is_spelling != was_spelling:
                raise SourceError("the morphological mode is never closed by $>", box.place)
            node.action = Do.RETURN
        elif variable := grf.VARIABLE.fullmatch(box.mark):
            bar, name, bracket = variable.groups()
            node.action, node.value = Do.VARIABLE, (name, bool(bar), bracket == "(")
            node.next = following(box.targets)
            (self.written if bar else self.captures)[name] = None
        elif box.mark:
            node.action = _MARKS[box.mark]
            if is_spelling != (node.action is Do.LEAVE) or was_spelling:
                where = "in the morphological mode" if is_spelling else "without a $< before it"
                raise SourceError(f"{box.mark} cannot stand {where}", box.place)
            if box.mark in grf.CONTEXT_OPENERS:
                node.value = self._node(Do.NOTHING, box.place)
                node.value.next = following(box.targets)
                closers = grf.context_closers(boxes, number)
                node.next = following(
                    [target for closer in closers for target in boxes[closer].targets]
                )
            elif node.action is not Do.RETURN:
                node.next = following(box.targets, node.action is Do.ENTER)
        else:
            self.has_weights |= any(piece.kind == WEIGHT for piece in box.output)
            self._fill_lines(node, box, file, is_spelling, following(box.targets))

    def _fill_lines(
        self, node: Node, box: Box, file: Path, is_spelling: bool, targets: list[Node]
    ) -> None:
        """The lines that are one token become one class."""
        singles, lines = ((), list(box.lines)) if is_spelling else self._split(box)
        firsts = []
        if singles:
            bit = self._classes.bit(singles, box.place)
            firsts.append(self._node(Do.TOKEN, box.place, bit, box.output))
            firsts[0].next = targets
        for line in lines:
            row = [self._item(item, box.place, file, is_spelling) for item in line]
            row = row or [self._node(Do.NOTHING, box.place)]
            row[0].output = () if row[0].action is Do.CALL else box.output
            for step, after in zip(row, [*([step] for step in row[1:]), targets], strict=True):
                step.next = after
            firsts.append(row[0])
        node.next = firsts
        if len(firsts) == 1:
            [only] = firsts
            node.action, node.value, node.output, node.next = (
                only.action, only.value, only.output, only.next,
            )  # fmt: skip

    def _split(self, box: Box) -> tuple[tuple[Item, ...], list[Line]]:
        if id(box.lines) not in self._singles:  # boxes with the same content share their lines
            singles, lines = [], []
            for line in box.lines:
                if len(line) == 1 and _is_token(line[0]):
                    singles.append(line[0])
                else:
                    lines.append(line)
                for text in (item.text for item in line if item.text in _PREPROCESSING):
                    loss = f"{text} is for Unitex's preprocessing; as in Locate, it matches nothing"
                    self.losses.setdefault(loss, box.place)
            self._singles[id(box.lines)] = tuple(singles), lines
        return self._singles[id(box.lines)]

    def _item(self, item: Item, place: Place, file: Path, is_spelling: bool) -> Node:
        if item.kind == "call":
            key = self._graphs.called(file, item.text), grf.START, is_spelling, is_spelling
            return self._node(Do.CALL, place, self._box(key))
        if not _is_token(item):
            action = _SIGNS[item.text if item.kind == "tag" else item.kind]
            return self._node(Do.NOTHING if is_spelling and action is Do.GLUE else action, place)
        if not is_spelling:
            return self._node(Do.TOKEN, place, self._classes.bit((item,), place))
        if item.kind != "mask":
            return self._node(Do.SPELLING, place, (item, self._classes.initial_bit(item.text)))
        test = self._classes.test(item, place)
        if test.mask.meta in _WHOLE_TOKENS:
            raise SourceError(f"{item.text} cannot stand in the morphological mode", place)
        return self._node(Do.ENTRY if test.mask.meta in ("", "DIC") else Do.LETTER, place, test)

    def _find_firsts(self) -> None:
        dependents = defaultdict(list)
        for node in self._nodes:
            if node.action is not Do.TOKEN:
                for other in [*node.next, *[node.value] * (node.action is Do.CALL)]:
                    dependents[other].append(node)
        waiting = dict.fromkeys(self._nodes)
        while waiting:
            node, _ = waiting.popitem()
            if (firsts := _firsts(node)) != node.firsts:
                node.firsts = firsts
                waiting.update(dict.fromkeys(dependents[node]))


def _is_token(item: Item) -> bool:
    return item.kind in ("word", "exact", "mask") or (
        item.kind == "tag" and item.text not in _SIGNS
    )


def _firsts(node: Node) -> int:
    if node.action is Do.TOKEN:
        return int(node.value)
    if node.action is Do.RETURN:
        return ENDS
    if node.action is Do.SPELLING:
        return int(node.value[1])
    if node.action in (Do.LETTER, Do.ENTRY):
        return ANYTHING
    later = 0
    for other in node.next:
        later |= other.firsts
    if node.action is not Do.CALL:
        return later | ANYTHING if node.action is Do.SPACE and later & ENDS else later
    inner: int = node.value.firsts
    return inner & ~ENDS | later if inner & ENDS else inner
