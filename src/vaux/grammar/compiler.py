"""From a language's sources to its program."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from vaux import store
from vaux.engine.program import OPEN, Outline, Program, capture_names
from vaux.errors import SourceError, VauxError
from vaux.grammar.expansion import Callee, Expander
from vaux.grammar.linker import link
from vaux.grammar.masks import Lists
from vaux.grammar.parser import parse_grammar
from vaux.grammar.patterns import check_cascades, check_quotes, stages
from vaux.grammar.recursion import boundaries_taken, check_calls
from vaux.grammar.stored import NOWHERE, stored_units, unchanged_units
from vaux.grammar.syntax import Atom, Grammar, descendants
from vaux.grammar.units import Unit, build_units
from vaux.lexicon.lexicon import Lexicon, load_lexicon
from vaux.sources import Additions, Source, Sources, shipped_languages, with_shipped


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
            self._compile(_shipped_units(sources.lang, self.grammar, lexicon) if reuses else None)
        except SourceError as error:
            if error.place != NOWHERE:
                raise
            self._compile(None)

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
        captures = capture_names(self._linked, entries)
        return self._linked._replace(entries=entries, runnable=runnable, captures=captures)


class PatternCompiler:
    """Compiles further graphs of a language into a program that has only what they need."""

    def __init__(self, sources: Sources, lexicon: Lexicon, outline: Outline) -> None:
        self._lang, self._lexicon = sources.lang, lexicon
        items = (item for items, _ in outline.outputs for item in items)
        self._captures = {name for kind, name in items if kind == OPEN}
        self.grammar = parse_grammar(sources.grammars)

    def compile(self, definitions: list[Source]) -> Program:
        graphs = parse_grammar(definitions).graphs
        grammar = replace(self.grammar, graphs=self.grammar.graphs | graphs)
        nodes = (node for graph in graphs.values() for node in descendants(graph.body))
        atoms = (node for node in nodes if isinstance(node, Atom))
        has_calls = any(atom.kind == "call" or atom.text.startswith("=") for atom in atoms)
        try:
            return self._program(grammar, list(graphs), self._shipped if has_calls else {})
        except SourceError as error:
            if error.place != NOWHERE:
                raise
            return self._program(grammar, list(graphs), {})

    @cached_property
    def _shipped(self) -> dict[Callee, Unit]:
        return _shipped_units(self._lang, self.grammar, self._lexicon)

    def _program(self, grammar: Grammar, names: list[str], known: dict[Callee, Unit]) -> Program:
        expander = Expander(grammar, self._lexicon, Lists(self._lexicon.sections))
        roots: list[str] = []
        needed = names
        while needed != roots:  # the graphs whose matches they take run alone too
            roots = needed
            units = build_units(grammar, expander, roots, known)
            earlier = (graph for graph, _ in stages(units, range(len(units))) if graph)
            needed = list(dict.fromkeys([*roots, *earlier]))
        numbers = {root: number for number, root in enumerate(roots)}
        check_calls(units)
        check_quotes(units, self._captures)
        check_cascades(units, numbers, [])
        if boundaries_taken(units).keys() & range(len(names)):
            raise VauxError("a match cannot take a boundary; write [after <BOUNDARY>]")
        return link(units)[0]._replace(runnable=numbers)


def _shipped_units(lang: str, grammar: Grammar, lexicon: Lexicon) -> dict[Callee, Unit]:
    """From the store, those that the user's files do not change."""
    if lang not in shipped_languages():
        return {}
    shipped = with_shipped(Additions(lang))

    def build() -> store.Compiled:
        whole = Compilation(shipped, load_lexicon(shipped.lexicons))
        return stored_units(whole.units, whole.expander.cuts)

    return unchanged_units(shipped, build, grammar, lexicon.sections, lexicon)
