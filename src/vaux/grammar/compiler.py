"""From graphs to one finite-state program: each graph is minimized, then the calls are linked."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import NamedTuple, TypeVar, cast

from vaux.engine.program import (
    CALL,
    CONTEXT,
    GAP,
    OUTPUT,
    Arc,
    Instance,
    Lookaround,
    Output,
    Program,
    Test,
    Unit,
    inner_roles,
)
from vaux.errors import Place, SourceError, VauxError, suggestion
from vaux.grammar.automata import MOST_STATES, Positions, TooManyStatesError, minimize
from vaux.grammar.expansion import Callee, Expander, Leaf
from vaux.grammar.masks import Lists
from vaux.grammar.parser import parse_grammar
from vaux.grammar.recursion import Call, check_recursion
from vaux.grammar.syntax import Grammar
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.sections import read_sections
from vaux.sources import Sources

MOST_UNITS = 20_000
MOST_INSTANCES = 200_000

T = TypeVar("T", bound=Hashable)


class _Site(NamedTuple):
    """A call inside a unit."""

    unit: int
    roles: tuple[str, ...]
    resume: int | None  # None for a tail call
    place: Place


def compile_sources(sources: Sources, lexicon: Lexicon) -> Program:
    compiler = Compiler(
        parse_grammar(sources.grammars), lexicon, Lists(read_sections(sources.lexicons))
    )
    return compiler.compile(lexicon.settings["main"].split())


class Compiler:
    def __init__(self, grammar: Grammar, lexicon: Lexicon, lists: Lists) -> None:
        self.grammar = grammar
        self.expander = Expander(grammar, lexicon, lists)
        self.callees: list[tuple[Callee, Place]] = []
        self._unit_numbers: dict[Callee, int] = {}
        self._units: list[Unit] = []
        self._sites: list[list[_Site]] = []
        self._calls: list[Call] = []
        self._boundaries: dict[int, Place] = {}
        self._tests: dict[Test, int] = {}
        self._outputs: dict[Output, int] = {}
        self._contexts: dict[tuple[int, bool, bool], int] = {}

    def compile(self, entries: Iterable[str]) -> Program:
        """The program that starts at these graphs. Mistakes in the other graphs are reported too."""
        graphs = self.grammar.graphs
        roots = []
        for name in entries:
            if name not in graphs:
                raise VauxError(f"the grammar has no graph {name}{suggestion(name, graphs)}")
            if graphs[name].parameters:
                raise SourceError(f"{name} has parameters and cannot run alone", graphs[name].place)
            roots.append(self._unit_number(Callee(name), graphs[name].place))
        for graph in graphs.values():
            if not graph.parameters:
                self._unit_number(Callee(graph.name), graph.place)
        while len(self._units) < len(self.callees):
            self._build(*self.callees[len(self._units)])
        check_recursion(self._units, self._calls)
        self._check_boundaries(roots)
        return self._link(roots)

    def _unit_number(self, callee: Callee, place: Place) -> int:
        number = _number(self._unit_numbers, callee)
        if number == len(self.callees):
            if number >= MOST_UNITS:
                raise SourceError(f"the templates expand to more than {MOST_UNITS:,} graphs", place)
            graph = self.grammar.graphs.get(callee.name)
            self.callees.append((callee, graph.place if graph else place))
        return number

    def _build(self, callee: Callee, place: Place) -> None:
        leaves, automaton = Positions(self.expander.body(callee), place).numbered()
        if callee.name:  # a list is already a tree of classes
            try:
                automaton = minimize(automaton)
            except TooManyStatesError:
                message = f"the graph {callee.name} needs more than {MOST_STATES:,} states"
                raise SourceError(message, place) from None
        finals = set(automaton.finals)
        last = {state for state in finals if not automaton.arcs[state]}
        self._sites.append([])
        values = [self._value(leaf) for leaf in leaves]
        arcs = [
            [self._arc(leaves[n], values[n], source, target, target in last) for n, target in state]
            for source, state in enumerate(automaton.arcs)
        ]
        self._units.append(Unit(callee.name, sorted(finals), arcs))

    def _value(self, leaf: Leaf) -> int:
        kind, value, _, _ = leaf.label
        if isinstance(value, Test):
            if value.property == "BOUNDARY" and not value.negated:
                self._boundaries[len(self._units)] = leaf.place
            return _number(self._tests, value)
        if kind == OUTPUT:
            return _number(self._outputs, cast(Output, value))
        return self._unit_number(cast(Callee, value), leaf.place)

    def _arc(self, leaf: Leaf, value: int, source: int, target: int, is_last: bool) -> Arc:
        kind, callee, roles, negated = leaf.label
        if kind in (CALL, CONTEXT):
            self._calls.append(
                Call(len(self._units), source, target, kind, value, is_last, leaf.place)
            )
        if kind == CALL:
            self._sites[-1].append(_Site(value, roles, None if is_last else target, leaf.place))
            value = len(self._sites[-1]) - 1
        elif kind == CONTEXT:
            value = _number(self._contexts, (value, cast(Callee, callee).backward, negated))
        return Arc(kind, value, roles, target)

    def _check_boundaries(self, roots: list[int]) -> None:
        """A context may see the edge of the sentence, but a match may not cross it."""
        units, seen = list(roots), set(roots)
        for unit in units:
            if unit in self._boundaries:
                message = "a match cannot take a boundary; write [after <BOUNDARY>]"
                raise SourceError(message, self._boundaries[unit])
            called = {site.unit for site in self._sites[unit]} - seen
            units += sorted(called)
            seen |= called

    def _link(self, roots: list[int]) -> Program:
        """A tail call keeps its caller's way out, so that recursion closes into a loop."""
        numbers: dict[tuple[int, int, int, tuple[str, ...]], int] = {}
        instances: list[Instance] = []

        def enter(unit: int, caller: int, resume: int, roles: tuple[str, ...]) -> int:
            number = _number(numbers, (unit, caller, resume, roles))
            if number == len(instances):
                instances.append(Instance(unit, caller, resume, roles, []))
            return number

        entries = [enter(unit, -1, 0, ()) for unit in roots]
        contexts = [Lookaround(enter(unit, -1, 0, GAP), *rest) for unit, *rest in self._contexts]
        for number, instance in enumerate(instances):  # the list grows as we go
            for site in self._sites[instance.unit]:
                if len(instances) > MOST_INSTANCES:
                    message = f"the calls expand to more than {MOST_INSTANCES:,} copies of graphs"
                    raise SourceError(message, site.place)
                way_out = (instance.caller, instance.resume)
                if site.resume is not None:
                    way_out = (number, site.resume)
                roles = inner_roles(instance.roles, site.roles)
                instance.calls.append(enter(site.unit, *way_out, roles))
        tests, outputs = list(self._tests), list(self._outputs)
        return Program(tests, outputs, list(self._units), instances, contexts, entries)


def _number(numbers: dict[T, int], item: T) -> int:
    return numbers.setdefault(item, len(numbers))
