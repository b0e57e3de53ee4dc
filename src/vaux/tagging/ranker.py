"""Ranking: each reading of each token gets a level, from best to implausible."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.lexicon.tags import Tag
from vaux.tagging.cues import ambiguity_cues, tag_parts, word_cues
from vaux.tagging.network import UNIT, Floats, Network, Numbers
from vaux.tagging.vocabulary import BREAKS
from vaux.tagging.words import MOST_READINGS, Ambiguity, Word

# A reading's level is the number of these that its cost exceeds. A cost is the natural logarithm
# of how many times likelier the best reading is.
LEVEL_COSTS = (0.0, 2.0, 4.0)
LEVEL_BITS = 2 * MOST_READINGS

_THRESHOLDS = np.array(LEVEL_COSTS, np.float32)[:, None, None] * UNIT
UNRANKED = (1 << LEVEL_BITS) - 1  # every reading is best
_SHIFTS = 4.0 ** np.arange(MOST_READINGS)
_BLOCK = 1024  # tokens at a time, so that the layers stay in the processor's cache


def level(levels: int, reading: int) -> int:
    """Levels are stored upside down, so that spare places and the implausible are zeros."""
    return 3 - (levels >> 2 * reading & 3)


class _Kind(NamedTuple):
    """What the words of one ambiguity share."""

    vector: Floats
    columns: bytes
    has_rivals: bool  # two readings differ in their lemma alone


class Ranker:
    """Ranks the tokens of one vocabulary, whose list of words may grow between calls."""

    def __init__(self, network: Network, words: list[Word], classes: Mapping[str, str]) -> None:
        self._network = network
        self._words = words
        self._classes = classes
        self._cue_rows = {cue: row for row, cue in enumerate(network.cues)}
        self._part_rows = {part: row for row, part in enumerate(network.parts)}
        self._ambiguities: dict[Ambiguity, _Kind] = {}
        self._tag_columns: dict[Tag, int] = {}
        # Column 0 is for a word's spare places, and its bias keeps them from winning.
        self._tag_weights: Floats = np.zeros((network.part_weights.shape[1], 1), np.float32)
        self._tag_weights[-1] = -1e6
        self._known = 0
        self._widest = 1
        self._vectors: Floats = np.zeros((0, network.embeddings.shape[1]), np.float32)
        self._columns: NDArray[np.int16] = np.zeros((0, MOST_READINGS), np.int16)
        self._biases: Floats = np.zeros((0, MOST_READINGS), np.float32)
        self._ambiguous: NDArray[np.bool_] = np.zeros(0, np.bool_)

    def levels(self, numbers: Numbers) -> Numbers:
        """For each token, two bits for each reading."""
        levels = np.full(len(numbers), 3)
        for rows, costs in self.costs(numbers):
            met = (costs <= _THRESHOLDS).sum(axis=0, dtype=np.uint8)
            levels[rows] = _SHIFTS[: len(costs)] @ met.astype(np.float64)
        return levels

    def costs(self, numbers: Numbers) -> Iterator[tuple[Numbers, Floats]]:
        """Block by block: the ambiguous tokens, and a row of costs for each place of reading."""
        if self._known < len(self._words):
            self._learn_words()
        if len(numbers) <= _BLOCK:
            yield self._block(numbers, 0, len(numbers))
            return
        for start in range(0, len(numbers), _BLOCK):
            first = max(0, start - self._network.reach)
            padded = np.concatenate(
                ([0], numbers[first : start + _BLOCK + self._network.reach], [0])
            )
            rows, costs = self._block(padded, 1 + start - first, 1 + start - first + _BLOCK)
            yield rows + first - 1, costs

    def _block(self, numbers: Numbers, start: int, end: int) -> tuple[Numbers, Floats]:
        rows = self._ambiguous.take(numbers[start:end]).nonzero()[0] + start
        if not len(rows):
            return rows, np.zeros((self._widest, 0), np.float32)
        hidden = self._network.hidden(self._vectors.take(numbers, axis=0), numbers < BREAKS, rows)
        by_tag = hidden @ self._tag_weights[:-1]
        words = numbers.take(rows)
        cells = self._columns.take(words, axis=0)[:, : self._widest].T
        scores = by_tag.take(cells + np.arange(0, by_tag.size, by_tag.shape[1]))
        scores += self._biases.take(words, axis=0)[:, : self._widest].T
        return rows, scores.max(axis=0) - scores

    def _learn_words(self) -> None:
        words = self._words[self._known :]
        new = slice(self._known, len(self._words))
        if new.stop > len(self._vectors):
            self._vectors, self._columns, self._biases, self._ambiguous = (
                _enlarged(array, 2 * new.stop)
                for array in (self._vectors, self._columns, self._biases, self._ambiguous)
            )
        known, classes, cue_row = self._ambiguities, self._classes, self._cue_rows.get
        cues, kinds, vectors = [], [], []
        for word in words:
            seen = word.untagged or word
            shared = known.get(seen.ambiguity) or self._learn_ambiguity(seen.ambiguity)
            kinds.append(known.get(word.ambiguity) or self._learn_ambiguity(word.ambiguity))
            cues.append(list(filter(None, map(cue_row, word_cues(seen, classes)))) or [0])
            vectors.append(shared.vector)
        self._vectors[new] = _sums(self._network.embeddings, cues) + vectors
        columns = np.frombuffer(b"".join([kind.columns for kind in kinds]), np.int16)
        self._columns[new] = columns.reshape(len(words), -1)
        self._biases[new] = self._tag_weights[-1].take(self._columns[new])
        self._ambiguous[new] = self._columns[new, 1] > 0
        for number, kind in enumerate(kinds, new.start):
            if kind.has_rivals:
                handicaps = self._lemma_handicaps(self._words[number])
                self._biases[number, : len(handicaps)] -= handicaps
        self._known = new.stop

    def _learn_ambiguity(self, ambiguity: Ambiguity) -> _Kind:
        tags = ambiguity.tags
        for tag in tags:
            if tag not in self._tag_columns:
                self._tag_columns[tag] = len(self._tag_columns) + 1
                parts = [self._part_rows[p] for p in tag_parts(tag) if p in self._part_rows]
                column = self._network.part_weights[parts].sum(axis=0)
                self._tag_weights = np.column_stack((self._tag_weights, column))
        self._widest = max(self._widest, len(tags))
        columns = [self._tag_columns[tag] for tag in tags] + [0] * (MOST_READINGS - len(tags))
        rows = [self._cue_rows.get(cue, 0) for cue in ambiguity_cues(tags)]
        kind = self._ambiguities[ambiguity] = _Kind(
            self._network.embeddings[rows].sum(axis=0),
            np.array(columns, np.int16).tobytes(),
            len(set(tags)) < len(tags),
        )
        return kind

    def _lemma_handicaps(self, word: Word) -> list[int]:
        """The network scores tags. Of two lemmas with one tag, the rarer is the less likely."""
        counts = [self._network.lemma_counts.get(lemma, 0) + 0.5 for lemma, _ in word.readings]
        handicaps = []
        for reading, count in zip(word.readings, counts, strict=True):
            rivals = zip(word.readings, counts, strict=True)
            most = max(other for rival, other in rivals if rival.tag == reading.tag)
            handicaps.append(round(UNIT * math.log(most / count)))
        return handicaps


def _sums(embeddings: Floats, rows: list[list[int]]) -> Floats:
    """The sum of each list of rows. Row 0 is zero, and pads the shorter lists."""
    sums: Floats = np.zeros((len(rows), embeddings.shape[1]), np.float32)
    for start in range(0, len(rows), _BLOCK):
        padded = list(itertools.zip_longest(*rows[start : start + _BLOCK], fillvalue=0))
        sums[start : start + _BLOCK] = embeddings.take(padded, axis=0).sum(axis=0)
    return sums


def _enlarged(array: NDArray[Any], rows: int) -> NDArray[Any]:
    larger = np.zeros((rows, *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger
