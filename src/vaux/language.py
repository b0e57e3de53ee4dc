"""A language loaded from its files, through the store of compiled forms."""

from __future__ import annotations

import warnings
from functools import cached_property
from typing import Any

from vaux import store
from vaux.engine.program import Program, restore_program, store_program
from vaux.engine.runner import Runner
from vaux.errors import VauxWarning
from vaux.lexicon.lexicon import load_lexicon
from vaux.sources import Sources, is_shipped
from vaux.tagging.archive import load_network
from vaux.tagging.network import Network


class Language:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.lexicon = load_lexicon(sources.lexicons)
        self._files = sources.grammars + sources.lexicons
        for entry in self.lexicon.sections.get("rare"):
            why = not is_shipped(entry.place.file) and self.lexicon.dictionary.why_not_rare(entry)
            if why:
                warnings.warn(
                    f"{entry.place}: this has no effect: {why}", VauxWarning, stacklevel=4
                )

    @cached_property
    def network(self) -> Network | None:
        return load_network(self.sources.tagger) if self.sources.tagger else None

    @cached_property
    def program(self) -> Program:
        return restore_program(self._stored[0])

    @property
    def idle(self) -> list[str]:
        """A message for each of the user's files and lists that changes no verb group."""
        return [f"{self._files[file].name}:{line}: {text}" for file, line, text in self._stored[1]]

    def runner(self, program: Program | None = None) -> Runner:
        return Runner(self.lexicon, self.network, program or self.program)

    @cached_property
    def _stored(self) -> Any:
        return store.fetch("grammar", self._files, self._compile).data

    def _compile(self) -> store.Compiled:
        from vaux.grammar.compiler import Compilation  # rarely needed
        from vaux.grammar.idle import idle_files, unused_lists

        compiled = Compilation(self.sources, self.lexicon, reuses=True)
        # Files are stored by number: the same content may be found under another path.
        own = {s.name: number for number, s in enumerate(self._files) if not is_shipped(s.name)}
        idle = [*idle_files(compiled), *unused_lists(compiled)]
        messages = [(own[at.file], at.line, text) for at, text in idle if at.file in own]
        return store.Compiled([store_program(compiled.program), messages])
