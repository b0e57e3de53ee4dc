"""A group's subject, object and agent: what a graph captured, or else the tagger's choice."""

from __future__ import annotations

import bisect
import itertools
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from vaux.engine.lattice import Lattice
from vaux.tagging.dense import Floats
from vaux.tagging.links import AGENT, ANTECEDENT, LEFT, OBJECT, POINTERS, RIGHT, SUBJECT, parts


class Stretch(NamedTuple):
    """A phrase, by the positions of its tokens."""

    head: int
    first: int
    last: int
    antecedent: Stretch | None = None


class Linker:
    def __init__(self, lattice: Lattice) -> None:
        self._lattice = lattice
        self._ranker = lattice.ranker
        sentences = (range(a + 1, b) for a, b in itertools.pairwise(lattice.boundaries))
        self._parts = [whole[p.start : p.stop] for whole in sentences for p in parts(len(whole))]
        self._scores = lru_cache(len(POINTERS))(self._scores_in)

    def arguments(
        self, first_verb: int, last_verb: int, is_passive: bool, captured: Mapping[str, range]
    ) -> list[Stretch | None]:
        """The subject, the object and the agent. No word is the head of the first and another."""
        subject = self._argument(SUBJECT, first_verb, captured.get(SUBJECT), None)
        taken = subject.head if subject else None
        found = [subject, self._argument(OBJECT, last_verb, captured.get(OBJECT), taken), None]
        if is_passive or AGENT in captured:
            found[-1] = self._argument(AGENT, last_verb, captured.get(AGENT), taken)
        return found

    def ranking(self, name: str, position: int) -> dict[int, float]:
        """The score of each token that this one may choose."""
        if not self._ranker or not self._ranker.links:
            return {}
        part = self._parts[bisect.bisect(self._parts, position, key=lambda p: p.start) - 1]
        return dict(
            zip(part, self._scores(part, name)[position - part.start].tolist(), strict=True)
        )

    def _scores_in(self, part: range, name: str) -> Floats:
        assert self._ranker and self._ranker.links
        scores: Floats = self._ranker.links.scores(name, self._states[part][None])[0]
        return scores

    @cached_property
    def _states(self) -> dict[range, Floats]:
        """Sentences of one length are read much faster together."""
        by_length, states = defaultdict(list), dict[range, Floats]()
        for part in self._parts:
            by_length[len(part)].append(part)
        assert self._ranker and self._ranker.links
        for alike in by_length.values():
            words = [list(map(self._lattice.word, part)) for part in alike]
            states |= zip(alike, self._ranker.links.states(self._ranker.read(words)), strict=True)
        return states

    def _best(
        self, name: str, position: int, least: int = 0, most: float = np.inf, but: int | None = None
    ) -> int | None:
        """Of two that score alike, the earlier."""
        scores = self.ranking(name, position)
        allowed = (at for at in scores if least <= at <= most and at != but)
        return max(allowed, key=scores.__getitem__, default=None)

    def _argument(
        self, role: str, verb: int, captured: range | None, taken: int | None
    ) -> Stretch | None:
        if captured:
            first, last = captured[0], captured[-1]
            head = self._best(role, verb, first, last) or last
        else:
            head = self._best(role, verb, but=None if taken == verb else taken) or verb
            if head == verb:
                return None
            # A phrase does not reach over its verb.
            first = self._best(LEFT, head, verb + 1 if verb < head else 0, head) or head
            last = self._best(RIGHT, head, head, verb - 1 if verb > head else np.inf) or head
        is_near = head in self.ranking(role, verb)  # a capture may lie in another part
        before = first - 1 - (role == AGENT)
        return Stretch(head, first, last, self._antecedent(head, before) if is_near else None)

    def _antecedent(self, pronoun: int, last: int) -> Stretch | None:
        """It ends before the relative clause and any comma."""
        head = self._best(ANTECEDENT, pronoun, most=pronoun) or pronoun
        if head > last:
            return None
        while last > head and not self._lattice.word(last).form[0].isalnum():
            last -= 1
        return Stretch(head, self._best(LEFT, head, most=head) or head, last)
