"""Graphs run alone as patterns, each after the verb groups and the graphs that its masks name."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from vaux.engine.builder import build_groups
from vaux.engine.captures import Mark, Piece, Taking
from vaux.engine.lattice import Lattice
from vaux.engine.matcher import Match, Matcher
from vaux.engine.plans import Plan
from vaux.engine.program import CALL, CONTEXT, OPEN, OUTPUT, TOKEN, Program, reachable_arcs
from vaux.engine.spans import FIRST, LAST, LAYERS, MIDDLE, ONLY, SpanTest, span_test
from vaux.groups import VerbGroup


class Pattern(NamedTuple):
    """What a graph needs and gives when it runs alone."""

    entry: int
    tests: dict[int, SpanTest]  # by their bits
    captures: tuple[str, ...]  # with those of the graphs whose matches it takes


class Patterns(dict[str, Pattern]):
    def __init__(self, program: Program) -> None:
        self._program = program

    @cached_property
    def _span_tests(self) -> dict[int, SpanTest]:
        index = self._program.tests
        named = ((index.sets[bits], span_test(name)) for name, bits in index.properties.items())
        return {bit: test for bit, test in named if test}

    def __missing__(self, name: str) -> Pattern:
        program, entry = self._program, self._program.runnable[name]
        arcs = reachable_arcs(program, [entry], (CALL, CONTEXT))
        bits = {1 << value for kind, value, _, _ in arcs if kind == TOKEN}
        tests = {bit: test for bit, test in self._span_tests.items() if bit in bits}
        names: list[str] = []
        for kind, value, _, _ in reachable_arcs(program, [entry], (CALL,)):
            if kind == OUTPUT:
                names += (own for item, own in program.outputs[value][0] if item == OPEN)
            elif kind == TOKEN and (test := tests.get(1 << value)) and test.graph:
                names += self[test.graph].captures
        self[name] = Pattern(entry, tests, tuple(dict.fromkeys(names)))
        return self[name]


class _Span(NamedTuple):
    taking: Taking
    group: VerbGroup | None = None


class Cascade:
    """The stages of one text. Each runs once, in time linear in the text."""

    def __init__(self, matcher: Matcher, patterns: Patterns, lattice: Lattice) -> None:
        """No graph may have marked the lattice's tokens as taken yet."""
        self._matcher = matcher
        self._patterns = patterns
        self._lattice = lattice
        self._layers: dict[str, dict[tuple[int, int], _Span]] = {}

    def marked(self, name: str) -> Lattice:
        """A copy of the lattice, with the properties that this graph tests."""
        properties: dict[int, int] = {}
        for bit, test in self._patterns[name].tests.items():
            rests = test.further_words()
            for (layer, start), (taking, group) in self._spans(test.graph).items():
                if layer == test.layer and (not group or test.describes(group, rests)):
                    for position in _positions(test.place, start, taking.end):
                        properties[position] = properties.get(position, 0) | bit
        symbols = list(self._lattice.symbols)
        for position, bits in properties.items():
            symbols[position] = self._lattice.alphabet.with_tests(symbols[position], bits)
        return replace(self._lattice, symbols=symbols)

    def run(self, name: str) -> list[Taking]:
        lattice = self.marked(name)
        matches = self._matcher.scan(self._patterns[name].entry, list(lattice.symbols))
        return [self.taking(name, lattice, match) for match in matches]

    def taking(self, name: str, lattice: Lattice, match: Match) -> Taking:
        """What a match of this graph, in its marked lattice, has read and written."""
        start, plan = match
        tests, own = self._patterns[name].tests, iter(plan.marks)
        pieces: list[Piece] = []
        marks: list[Mark] = []
        mark = next(own, None)
        for position, bit in enumerate([*plan.bits, 0], start):
            while mark and start + mark[0] == position:
                marks.append(Mark(position, *mark[1:]))
                mark = next(own, None)
            test = tests.get(bit)
            if test and test.place in (ONLY, FIRST):
                inner = self._spans(test.graph)[test.layer, position].taking
                pieces += inner.pieces
                marks += inner.marks
            elif bit and not test:
                pieces.append(Piece(position, lattice.best_lemma(position, bit)))
        return Taking(start, start + plan.length, pieces, marks)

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
        lattice = replace(self._lattice, symbols=list(self._lattice.symbols))
        matches = self._matcher.matches(lattice.symbols)
        extents = sorted(_extent(start, plan) for start, plan in matches if plan.chain)
        return [
            _Span(Taking(start, end, [Piece(start, group.lemma)], []), group)
            for (start, end), group in zip(extents, build_groups(lattice, matches), strict=True)
        ]


def _extent(start: int, plan: Plan) -> tuple[int, int]:
    return start + plan.own[0], start + plan.own[-1] + 1


def _positions(place: str, start: int, end: int) -> range:
    if end - start == 1:
        return range(start, end if place == ONLY else start)
    ranges = {FIRST: (start, start + 1), MIDDLE: (start + 1, end - 1), LAST: (end - 1, end)}
    return range(*ranges.get(place, (0, 0)))
