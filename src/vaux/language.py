"""A language loaded from its files, through the store of compiled forms."""

from __future__ import annotations

import warnings
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from vaux import store
from vaux.engine.choice import CORE, PYTHON, chosen_engine
from vaux.engine.interface import Engine
from vaux.engine.program import Outline, Program, StoredProgram, store_program
from vaux.errors import VauxError, VauxWarning
from vaux.lexicon.lexicon import load_lexicon
from vaux.sources import Sources, is_shipped

if TYPE_CHECKING:  # numpy, which they need, is slow to import
    from vaux.engine.reference import ReferenceEngine
    from vaux.image.packing import UnsupportedError
    from vaux.tagging.network import Network


class Language:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.lexicon = load_lexicon(sources.lexicons)
        self._chosen = chosen_engine()
        self._files = sources.grammars + sources.lexicons
        for entry in self.lexicon.sections.get("rare"):
            why = not is_shipped(entry.place.file) and self.lexicon.dictionary.why_not_rare(entry)
            if why:
                warnings.warn(
                    f"{entry.place}: this has no effect: {why}", VauxWarning, stacklevel=4
                )

    @cached_property
    def network(self) -> Network | None:
        from vaux.tagging.archive import load_network

        return load_network(self.sources.tagger) if self.sources.tagger else None

    @cached_property
    def program(self) -> Program:
        return self.stored_program.restored()

    @cached_property
    def stored_program(self) -> StoredProgram:
        return StoredProgram(Outline(*self._stored.data[0]), self._stored.block)

    @property
    def idle(self) -> list[str]:
        """A message for each of the user's files and lists that changes no verb group."""
        messages = self._stored.data[1]
        return [f"{self._files[file].name}:{line}: {text}" for file, line, text in messages]

    def engine(self) -> Engine:
        """A new one, with empty caches."""
        if self._chosen == PYTHON or not self._image:
            return self.reference()
        from vaux.engine.native import CoreEngine
        from vaux.image.grammar import pattern_image

        return CoreEngine(
            self._image,
            pattern_image,
            self.lexicon,
            bool(self.sources.tagger),
            self._chosen == CORE,
        )

    def reference(self, program: Program | None = None) -> ReferenceEngine:
        from vaux.engine.reference import ReferenceEngine

        return ReferenceEngine(self.lexicon, self.network, program or self.program)

    @cached_property
    def _image(self) -> Any:
        """All the core's engines share it."""
        from vaux._core import load_image
        from vaux.image import build_image
        from vaux.image.characters import page_of
        from vaux.image.packing import UnsupportedError

        try:
            image = build_image(self.lexicon, self.sources.tagger, self.stored_program)
        except UnsupportedError as error:
            _ = self.network  # if it is the tagger that is damaged, this says so
            _warn_of_slowness(self._cause(error))
            return None
        try:
            return load_image(*image, page_of)
        except VauxError:
            _ = self.network
            raise

    def _cause(self, error: UnsupportedError) -> str:
        if not error.expression:
            return f"the compiled core cannot run {error}"
        lines = (line for source in reversed(self.sources.lexicons) for line in source.lines())
        place = next((f"{at}: " for text, at in lines if error.expression in text), "")
        return f"{place}the compiled core cannot run {error}, in the expression {error.expression}"

    @cached_property
    def _stored(self) -> store.Compiled:
        return store.fetch("grammar", self._files, self._compile)

    def _compile(self) -> store.Compiled:
        from vaux.grammar.compiler import Compilation  # rarely needed
        from vaux.grammar.idle import idle_files, unused_lists

        compiled = Compilation(self.sources, self.lexicon, reuses=True)
        # Files are stored by number: the same content may be found under another path.
        numbers = {s.name: number for number, s in enumerate(self._files) if not is_shipped(s.name)}
        idle = [*idle_files(compiled), *unused_lists(compiled)]
        messages = [(numbers[at.file], at.line, text) for at, text in idle if at.file in numbers]
        stored = store_program(compiled.program)
        return store.Compiled([stored.outline, messages], stored.bulk)


@cache  # a process says it once, however often it loads the language
def _warn_of_slowness(cause: str) -> None:
    from multiprocessing import parent_process

    if not parent_process():  # a worker's parent has said it
        message = f"{cause}; the Python engine runs this language instead, many times more slowly"
        warnings.warn(message, VauxWarning, stacklevel=2)
