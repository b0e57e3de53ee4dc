"""Graphs run alone as patterns, each after the verb groups and the graphs that its masks name."""

from __future__ import annotations

from typing import NamedTuple

from vaux.engine.captures import Mark, Piece, Taking
from vaux.engine.interface import Path, RankedText
from vaux.engine.program import (
    CALL,
    CLOSE,
    CONTEXT,
    MARKS,
    OPEN,
    OUTPUT,
    TOKEN,
    Program,
    StoredProgram,
    reachable_arcs,
)
from vaux.engine.spans import FIRST, LAST, LAYERS, MIDDLE, ONLY, SpanTest, span_test
from vaux.groups import VerbGroup


class Pattern(NamedTuple):
    """What a graph needs and gives when it runs alone."""

    entry: int
    tests: dict[int, SpanTest]  # by their numbers
    captures: tuple[str, ...]  # with those of the graphs whose matches it takes


class Patterns(dict[str, Pattern]):
    """The graphs of one program, by their names."""

    def __init__(self, program: Program | StoredProgram) -> None:
        """A stored program is a pattern's own, and any other is the language's."""
        self._program = program
        self.separate = program if isinstance(program, StoredProgram) else None
        self.outputs = (program.outline if isinstance(program, StoredProgram) else program).outputs

    def __missing__(self, name: str) -> Pattern:
        program = self._program if isinstance(self._program, Program) else self._program.restored()
        entry = program.runnable[name]
        arcs = reachable_arcs(program, [entry], (CALL, CONTEXT))
        used = {value for kind, value, _, _ in arcs if kind == TOKEN}
        tests = {number: test for number, test in _span_tests(program).items() if number in used}
        names: list[str] = []
        for kind, value, _, _ in reachable_arcs(program, [entry], (CALL,)):
            if kind == OUTPUT:
                names += (capture for item, capture in program.outputs[value][0] if item == OPEN)
            elif kind == TOKEN and (test := tests.get(value)) and test.graph:
                names += self[test.graph].captures
        self[name] = Pattern(entry, tests, tuple(dict.fromkeys(names)))
        return self[name]


def _span_tests(program: Program) -> dict[int, SpanTest]:
    index = program.tests
    named = ((index.sets[bits], span_test(name)) for name, bits in index.properties.items())
    return {bit.bit_length() - 1: test for bit, test in named if test}


class _Span(NamedTuple):
    taking: Taking
    group: VerbGroup | None = None


class Cascade:
    """The stages of one text. Each runs once, in time linear in the text."""

    def __init__(self, patterns: Patterns, ranked: RankedText, text: str, origin: int = 0) -> None:
        """`origin` is added to the offsets of the verb groups."""
        self._origin = origin
        self._patterns, self._ranked, self._text = patterns, ranked, text
        self._layers: dict[str, dict[tuple[int, int], _Span]] = {}

    def marks(self, name: str) -> list[tuple[int, int]]:
        """The positions of the tokens that pass this graph's tests of spans, with those tests."""
        marks = []
        for number, test in self._patterns[name].tests.items():
            rests = test.further_words()
            for (layer, start), (taking, group) in self._spans(test.graph).items():
                if layer == test.layer and (not group or test.describes(group, rests)):
                    marks += [(at, number) for at in _positions(test.place, start, taking.end)]
        return marks

    def run(self, name: str) -> list[Taking]:
        entry, marks = self._patterns[name].entry, self.marks(name)
        paths = self._ranked.paths(entry, marks, self._patterns.separate)
        return [self.taking(name, path) for path in paths]

    def taking(self, name: str, path: Path) -> Taking:
        """What a match of this graph has read and written."""
        tests, outputs = self._patterns[name].tests, self._patterns.outputs
        marks = [
            Mark(path.start + offset, kind, value)
            for offset, output in path.outputs
            for kind, value in outputs[max(output, ~output)][0]
            if kind in (MARKS if output >= 0 else (OPEN, CLOSE))  # a gap writes nothing
        ]
        order = [(mark.position, 0) for mark in marks]
        pieces: list[Piece] = []
        for position, test in enumerate(map(tests.get, path.tests), path.start):
            if not test:
                pieces.append(Piece(position, path.lemmas[position - path.start]))
            elif test.place in (ONLY, FIRST):
                inner = self._spans(test.graph)[test.layer, position].taking
                pieces += inner.pieces
                marks += inner.marks
                order += [(position, 1)] * len(inner.marks)
        marks = [marks[index] for index in sorted(range(len(marks)), key=order.__getitem__)]
        return Taking(path.start, path.start + len(path.tests), pieces, marks)

    def _spans(self, graph: str) -> dict[tuple[int, int], _Span]:
        """By their layers and starts."""
        if graph not in self._layers:
            layers, ends = {}, [0] * LAYERS
            for span in map(_Span, self.run(graph)) if graph else self._groups():
                start = span.taking.start
                for layer in [layer for layer in range(LAYERS) if ends[layer] <= start][:1]:
                    layers[layer, start], ends[layer] = span, span.taking.end
            self._layers[graph] = layers
        return self._layers[graph]

    def _groups(self) -> list[_Span]:
        groups = self._ranked.groups(self._text, self._origin)
        return [
            _Span(Taking(start, end, [Piece(start, group.lemma, group)], []), group)
            for (start, end), group in zip(groups.extents, groups, strict=True)
        ]


def _positions(place: str, start: int, end: int) -> range:
    if end - start == 1:
        return range(start, end if place == ONLY else start)
    ranges = {FIRST: (start, start + 1), MIDDLE: (start + 1, end - 1), LAST: (end - 1, end)}
    return range(*ranges.get(place, (0, 0)))
