"""A language's runner, shared safely between threads and sent cheaply to other processes."""

from __future__ import annotations

import bisect
import itertools
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np

from vaux.engine.builder import build_groups
from vaux.engine.captures import match_of
from vaux.engine.lattice import Lattice
from vaux.engine.matcher import Match
from vaux.engine.runner import Runner
from vaux.groups import VerbGroup
from vaux.language import Language
from vaux.passages.cutting import PASSAGE, whole_sentences
from vaux.passages.found import Found
from vaux.passages.passage import Passage
from vaux.sources import Additions, with_shipped
from vaux.tagging.tagged import TaggedWord
from vaux.tagging.vocabulary import Scanned

_BETWEEN = "\n\n"  # a paragraph break, which nothing sees across


class Pipeline:
    def __init__(self, additions: Additions, structural_only: bool = False) -> None:
        self.additions = additions
        self.structural_only = structural_only
        self.language = Language(with_shipped(additions))
        self._runner = self.language.runner()
        self._lock = threading.RLock()
        self._process = os.getpid()

    def groups(self, text: str, tagged: Sequence[TaggedWord] | None = None) -> list[VerbGroup]:
        if tagged is not None or len(text) <= PASSAGE:
            return self._groups(text, 0, tagged)
        # Passage by passage, the working memory stays in the processor's cache.
        passages = whole_sentences(text, self.language.lexicon)
        return [group for origin, part in passages for group in self._groups(part, origin)]

    def _groups(
        self, text: str, origin: int, tagged: Sequence[TaggedWord] | None = None
    ) -> list[VerbGroup]:
        with self.runner() as runner:
            scanned = runner.vocabulary.scan(text) if tagged is None else runner.tagged.scan(tagged)
            lattice = runner.lattice(text, scanned)
            return self._built(lattice, runner.matcher.matches(lattice.symbols), -origin)

    def scanned(self, passage: Passage) -> Scanned:
        with self.runner() as runner:
            return _scanned(runner, [passage], [0])

    def batch(
        self, passages: Sequence[Passage], patterns: Sequence[str] = (), has_groups: bool = True
    ) -> list[Found]:
        """Short passages are much faster together than one by one.

        `patterns` are the names of graphs to run alone as well.
        """
        runs = itertools.groupby(passages, key=lambda passage: passage.tagged is None)
        return [found for _, run in runs for found in self._batch(list(run), patterns, has_groups)]

    def _batch(
        self, passages: list[Passage], patterns: Sequence[str], has_groups: bool
    ) -> list[Found]:
        edges = [0, *itertools.accumulate(len(p.text) + len(_BETWEEN) for p in passages)]
        with self.runner() as runner:
            scanned = _scanned(runner, passages, edges)
            lattice = runner.lattice(_BETWEEN.join(p.text for p in passages), scanned)
            cascade = runner.cascade(lattice)
            located = sorted(
                (
                    (own, runner.patterns[name].captures)
                    for name in patterns
                    for own in cascade.run(name)
                ),
                key=lambda pair: pair[0].start,
            )
            firsts = [lattice.starts[taking.start] for taking, _ in located]
            matches = runner.matcher.matches(lattice.symbols) if has_groups else []
            starts = [lattice.starts[start] for start, _ in matches]
            cuts = scanned.ends.searchsorted(edges).tolist()
            found = []
            for number, passage in enumerate(passages):
                edge, end = edges[number : number + 2]
                own = matches[bisect.bisect_left(starts, edge) : bisect.bisect_left(starts, end)]
                groups = self._built(lattice, own, edge - passage.origin)
                tokens = Scanned(*(array[cuts[number] : cuts[number + 1]] for array in scanned))
                taken = located[bisect.bisect_left(firsts, edge) : bisect.bisect_left(firsts, end)]
                alone = [match_of(lattice, *pair, edge - passage.origin) for pair in taken]
                found.append(Found(passage, groups, _moved(tokens, -edge), alone))
            return found

    def _built(self, lattice: Lattice, matches: list[Match], origin: int) -> list[VerbGroup]:
        groups = build_groups(lattice, matches, origin)
        return [g for g in groups if g.basis == "structural"] if self.structural_only else groups

    @contextmanager
    def runner(self) -> Iterator[Runner]:
        """The runner, for this thread alone."""
        if self._process != os.getpid():
            self._leave_parent()
        with self._lock:
            if self._runner.is_full:
                self._runner = self.language.runner()
            yield self._runner

    def _leave_parent(self) -> None:
        """If another thread had the runner when this process was forked, it never gives it back."""
        self._process = os.getpid()
        if self._lock.acquire(blocking=False):
            self._lock.release()
        else:
            self._runner, self._lock = self.language.runner(), threading.RLock()

    def __reduce__(self) -> tuple[Any, ...]:
        return shared_pipeline, (self.additions, self.structural_only)


def _scanned(runner: Runner, passages: list[Passage], edges: list[int]) -> Scanned:
    """The tokens of passages that are all tagged, or all not, and start at these offsets."""
    if passages[0].tagged is None:
        return runner.vocabulary.scan(_BETWEEN.join(passage.prose for passage in passages))
    each = (runner.tagged.scan(passage.tagged or ()) for passage in passages)
    return Scanned(*map(np.concatenate, zip(*map(_moved, each, edges), strict=True)))


def _moved(scanned: Scanned, distance: int) -> Scanned:
    return Scanned(scanned.numbers, scanned.starts + distance, scanned.ends + distance)


@lru_cache(maxsize=8)
def shared_pipeline(additions: Additions, structural_only: bool = False) -> Pipeline:
    """One for each process, so that a worker keeps its caches from task to task."""
    return Pipeline(additions, structural_only)
