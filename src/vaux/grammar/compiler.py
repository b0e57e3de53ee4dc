"""From a language's sources to its program."""

from __future__ import annotations

from functools import cached_property

from vaux.engine.program import Program
from vaux.errors import SourceError
from vaux.grammar.expansion import Expander
from vaux.grammar.linker import link
from vaux.grammar.masks import Lists
from vaux.grammar.parser import parse_grammar
from vaux.grammar.patterns import check_cascades, check_quotes
from vaux.grammar.recursion import boundary_taken, check_calls
from vaux.grammar.units import build_units
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.sections import read_sections
from vaux.sources import Sources


class Compilation:
    """A compiled grammar, with the stages between its source and its program."""

    def __init__(self, sources: Sources, lexicon: Lexicon) -> None:
        self.grammar = parse_grammar(sources.grammars)
        self.sections = read_sections(sources.lexicons)
        self.lists = Lists(self.sections)
        self.expander = Expander(self.grammar, lexicon, self.lists)
        graphs = self.grammar.graphs
        # Graphs that nothing calls are compiled too, so that their mistakes are reported.
        self._runnable = [name for name, graph in graphs.items() if not graph.parameters]
        self.units = build_units(self.grammar, self.expander, self._runnable)
        self._main = lexicon.settings["main"].split()
        check_calls(self.units)
        check_quotes(self.units)
        numbers = {name: number for number, name in enumerate(self._runnable)}
        check_cascades(self.units, numbers, [name for name in self._main if name in numbers])
        self._linked, self.values = link(self.units)

    def unit(self, name: str) -> int:
        """The number of a graph that can run by itself."""
        graph = self.grammar.graph(name)
        if graph.parameters:
            raise SourceError(f"{name} has parameters and cannot run alone", graph.place)
        return self._runnable.index(name)

    def entry(self, name: str) -> int:
        """The number of a graph that can search a text."""
        if place := boundary_taken(self.units, self.unit(name)):
            raise SourceError("a match cannot take a boundary; write [after <BOUNDARY>]", place)
        return self.unit(name)

    @cached_property
    def program(self) -> Program:
        runnable = {
            name: unit
            for unit, name in enumerate(self._runnable)
            if not boundary_taken(self.units, unit)
        }
        entries = [self.entry(name) for name in self._main]
        return self._linked._replace(entries=entries, runnable=runnable)
