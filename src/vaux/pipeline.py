"""A language's runner, shared safely between threads and sent cheaply to other processes."""

from __future__ import annotations

import bisect
import gc
import itertools
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from vaux.engine.builder import build_groups
from vaux.engine.lattice import Lattice
from vaux.engine.matcher import Match
from vaux.engine.runner import Runner
from vaux.groups import VerbGroup
from vaux.language import Language
from vaux.passages.cutting import PASSAGE, whole_sentences
from vaux.passages.passage import Passage
from vaux.sources import Additions, with_shipped
from vaux.tagging.tagged import TaggedWord

_LONG_TEXT = 10_000
_FROZEN_BY_PYTHON = 1000  # some versions start with a few hundred
_BETWEEN = "\n\n"  # a paragraph break, which nothing sees across


class Pipeline:
    def __init__(self, additions: Additions, structural_only: bool = False) -> None:
        self.additions = additions
        self._structural_only = structural_only
        self.language = Language(with_shipped(additions))
        self._runner = self.language.runner()
        self._lock = threading.RLock()

    def groups(self, text: str, tagged: Sequence[TaggedWord] | None = None) -> list[VerbGroup]:
        if tagged is not None or len(text) <= PASSAGE:
            return self._groups(text, 0, tagged)
        with _collector_paused(len(text)):
            # Passage by passage, the working memory stays in the processor's cache.
            passages = whole_sentences(text, self.language.lexicon)
            return [group for origin, part in passages for group in self._groups(part, origin)]

    def _groups(
        self, text: str, origin: int, tagged: Sequence[TaggedWord] | None = None
    ) -> list[VerbGroup]:
        with self._lock:
            runner = self._fresh_runner()
            scanned = runner.vocabulary.scan(text) if tagged is None else runner.tagged.scan(tagged)
            lattice = runner.lattice(text, scanned)
            return self._built(lattice, runner.matcher.matches(lattice.symbols), -origin)

    def batch(self, passages: Sequence[Passage]) -> list[list[VerbGroup]]:
        """The groups of each passage. Short passages are much faster together than one by one."""
        if any(passage.tagged is not None for passage in passages):
            return [self.groups(passage.text, passage.tagged) for passage in passages]
        text = _BETWEEN.join(passage.text for passage in passages)
        with self.runner(len(text)) as runner:
            lattice = runner.read(text)
            matches = runner.matcher.matches(lattice.symbols)
            starts = [lattice.starts[start] for start, _ in matches]
            edges = [0, *itertools.accumulate(len(p.text) + len(_BETWEEN) for p in passages)]
            cuts = [bisect.bisect_left(starts, edge) for edge in edges]
            return [
                self._built(lattice, matches[first:last], edge - passage.origin)
                for passage, edge, first, last in zip(passages, edges, cuts, cuts[1:], strict=False)
            ]

    def _built(self, lattice: Lattice, matches: list[Match], origin: int) -> list[VerbGroup]:
        groups = build_groups(lattice, matches, origin)
        return [g for g in groups if g.basis == "structural"] if self._structural_only else groups

    @contextmanager
    def runner(self, characters: int = 0) -> Iterator[Runner]:
        """The runner, for this thread alone."""
        with self._lock, _collector_paused(characters):
            yield self._fresh_runner()

    def _fresh_runner(self) -> Runner:
        if self._runner.is_full:
            self._runner = self.language.runner()
            gc.collect()  # the automaton has cycles
        return self._runner

    def __reduce__(self) -> tuple[Any, ...]:
        return shared_pipeline, (self.additions, self._structural_only)


@contextmanager
def _collector_paused(characters: int) -> Iterator[None]:
    """A long text makes many objects and no garbage. Looking for some takes a third of the time."""
    pause = characters > _LONG_TEXT and gc.isenabled()
    if pause:
        gc.disable()
    try:
        yield
    finally:
        if pause:
            if gc.get_freeze_count() <= _FROZEN_BY_PYTHON:  # leave the caller's frozen objects be
                gc.freeze()  # together these make the new objects old without visiting them
                gc.unfreeze()
            gc.enable()


@lru_cache(maxsize=8)
def shared_pipeline(additions: Additions, structural_only: bool = False) -> Pipeline:
    """One for each process, so that a worker keeps its caches from task to task."""
    return Pipeline(additions, structural_only)
