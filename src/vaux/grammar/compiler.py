"""From a language's sources to its program."""

from __future__ import annotations

from functools import cached_property

from vaux import store
from vaux.engine.program import Program
from vaux.errors import SourceError
from vaux.grammar.expansion import Callee, Expander
from vaux.grammar.linker import link
from vaux.grammar.masks import Lists
from vaux.grammar.parser import parse_grammar
from vaux.grammar.patterns import check_cascades, check_quotes
from vaux.grammar.recursion import boundaries_taken, check_calls
from vaux.grammar.stored import NOWHERE, stored_units, unchanged_units
from vaux.grammar.units import Unit, build_units
from vaux.lexicon.lexicon import Lexicon, load_lexicon
from vaux.sources import Additions, Sources, shipped_languages, with_shipped


class Compilation:
    """A compiled grammar, with the stages between its source and its program."""

    def __init__(self, sources: Sources, lexicon: Lexicon, reuses: bool = False) -> None:
        """With `reuses`, shipped units that no file changes come from the store, without places."""
        self.lexicon, self.sections = lexicon, lexicon.sections
        self.grammar = parse_grammar(sources.grammars)
        self.expander = Expander(self.grammar, lexicon, Lists(self.sections))
        graphs = self.grammar.graphs
        # Graphs that nothing calls are compiled too, so that their mistakes are reported.
        self._runnable = [name for name, graph in graphs.items() if not graph.parameters]
        self._main = lexicon.settings["main"].split()
        try:
            self._compile(self._unchanged(sources.lang) if reuses else None)
        except SourceError as error:
            if error.place != NOWHERE:
                raise
            self._compile(None)

    def _unchanged(self, lang: str) -> dict[Callee, Unit]:
        if lang not in shipped_languages():
            return {}
        shipped = with_shipped(Additions(lang))

        def build() -> store.Compiled:
            whole = Compilation(shipped, load_lexicon(shipped.lexicons))
            return stored_units(whole.units, whole.expander.cuts)

        return unchanged_units(shipped, build, self.grammar, self.sections, self.lexicon)

    def _compile(self, known: dict[Callee, Unit] | None) -> None:
        self.units = build_units(self.grammar, self.expander, self._runnable, known)
        check_calls(self.units)
        check_quotes(self.units)
        numbers = {name: number for number, name in enumerate(self._runnable)}
        check_cascades(self.units, numbers, [name for name in self._main if name in numbers])
        self._edged = boundaries_taken(self.units)
        for name in filter(numbers.__contains__, self._main):
            self.entry(name)
        self._linked, self.values = link(self.units)

    def unit(self, name: str) -> int:
        """The number of a graph that can run by itself."""
        graph = self.grammar.graph(name)
        if graph.parameters:
            raise SourceError(f"{name} has parameters and cannot run alone", graph.place)
        return self._runnable.index(name)

    def entry(self, name: str) -> int:
        """The number of a graph that can search a text."""
        if place := self._edged.get(self.unit(name)):
            raise SourceError("a match cannot take a boundary; write [after <BOUNDARY>]", place)
        return self.unit(name)

    @cached_property
    def program(self) -> Program:
        runnable = {
            name: unit for unit, name in enumerate(self._runnable) if unit not in self._edged
        }
        entries = [self.entry(name) for name in self._main]
        return self._linked._replace(entries=entries, runnable=runnable)
