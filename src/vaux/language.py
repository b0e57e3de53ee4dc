"""A language loaded from its files, through the store of compiled forms."""

from __future__ import annotations

from functools import cached_property

from vaux import store
from vaux.engine.program import Program, restore_program, store_program
from vaux.engine.runner import Runner
from vaux.lexicon.lexicon import load_lexicon
from vaux.sources import Sources
from vaux.tagging.archive import load_network
from vaux.tagging.network import Network


class Language:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.lexicon = load_lexicon(sources.lexicons)

    @cached_property
    def network(self) -> Network | None:
        return load_network(self.sources.tagger) if self.sources.tagger else None

    @cached_property
    def program(self) -> Program:
        files = self.sources.grammars + self.sources.lexicons
        return restore_program(store.fetch("grammar", files, self._compile).data)

    def runner(self, program: Program | None = None) -> Runner:
        return Runner(self.lexicon, self.network, program or self.program)

    def _compile(self) -> store.Compiled:
        from vaux.grammar.compiler import Compilation  # slow to import, and rarely needed

        return store.Compiled(store_program(Compilation(self.sources, self.lexicon).program))
