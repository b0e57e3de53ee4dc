"""The public way in."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterable
from functools import cache

from vaux.engine.builder import build_groups
from vaux.errors import WrongTypeError
from vaux.groups import VerbGroup
from vaux.language import Language
from vaux.sources import PathLike, find_sources, unknown_language


class Lemmatizer:
    """Finds the verb groups of one language, with the user's own grammars and lexicons if given."""

    def __init__(
        self,
        lang: str = "en",
        *,
        grammars: Iterable[PathLike] = (),
        lexicons: Iterable[PathLike] = (),
    ) -> None:
        if not isinstance(lang, str):
            raise unknown_language(lang)
        sources = find_sources(lang, _paths(grammars, "grammars"), _paths(lexicons, "lexicons"))
        self._language = Language(sources)
        self._runner = self._language.runner()
        self._lock = threading.Lock()

    @property
    def lang(self) -> str:
        return self._language.sources.lang

    def lemmatize(self, text: str) -> list[VerbGroup]:
        """The verb groups of a text, in order of start."""
        _check_text(text)
        with self._lock:
            if self._runner.is_full:
                self._runner = self._language.runner()
            lattice = self._runner.read(text)
            return build_groups(lattice, self._runner.matcher.matches(lattice.symbols))

    def __repr__(self) -> str:
        return f"Lemmatizer({self.lang!r})"


def lemmatize(text: str, lang: str = "en") -> list[VerbGroup]:
    """The verb groups of a text, in order of start."""
    if not isinstance(lang, str):
        raise unknown_language(lang)
    return _shipped(lang).lemmatize(text)


@cache
def _shipped(lang: str) -> Lemmatizer:
    return Lemmatizer(lang)


def _check_text(text: object) -> None:
    if not isinstance(text, str):
        hint = "; decode it first" if isinstance(text, bytes | bytearray) else ""
        raise WrongTypeError(f"expected the text as a str, not {type(text).__name__}{hint}")


def _paths(paths: object, name: str) -> list[PathLike]:
    listed = [paths] if isinstance(paths, str | os.PathLike) else paths
    found = list(listed) if isinstance(listed, Iterable) else [listed]
    for path in found:
        if not isinstance(path, str | os.PathLike):
            kind = type(path).__name__
            raise WrongTypeError(f"expected {name} as paths of files or folders, not {kind}")
    return found
