"""Ranking: each reading of each token gets a level, from best to implausible."""

from __future__ import annotations

import math
from array import array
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
LEVELS_SHIFT = 63 - 2 * MOST_READINGS  # levels are the high bits of a 64-bit integer

# For each whole cost, how many of those it does not exceed.
_MET = np.array([sum(n <= UNIT * c for c in LEVEL_COSTS) for n in range(5 * UNIT)], np.float64)
UNRANKED = 4**MOST_READINGS - 1 << LEVELS_SHIFT  # every reading is best
_SHIFTS = 4.0 ** np.arange(MOST_READINGS) * 2**LEVELS_SHIFT
_BLOCK = 2048  # tokens at a time, so that the layers stay in the processor's cache


class _Kind(NamedTuple):
    """What the words of one ambiguity share."""

    cues: list[int]
    columns: bytes
    biases: bytes
    is_ambiguous: bool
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
        self._widest = 1
        # A row for each word. Adding a row to bytes is much quicker than adding one to an array.
        self._vectors, self._columns, self._biases, self._ambiguous = (
            bytearray() for _ in range(4)
        )

    def levels(self, numbers: Numbers) -> Numbers:
        """For each token, two bits for each reading: 3 less its level, so spare places are 0."""
        levels = np.empty(len(numbers), np.int64)
        levels.fill(3 << LEVELS_SHIFT)
        for rows, costs in self.costs(numbers):
            met = _MET.take(np.ceil(costs).astype(np.intp), mode="clip")
            levels[rows] = _SHIFTS[: len(costs)].dot(met)
        return levels

    def costs(self, numbers: Numbers) -> Iterator[tuple[Numbers, Floats]]:
        """Block by block: the ambiguous tokens, and a row of costs for each place of reading."""
        if len(self._ambiguous) < len(self._words):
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
        rows = np.frombuffer(self._ambiguous, np.bool_).take(numbers[start:end]).nonzero()[0]
        if not len(rows):
            return rows, np.zeros((self._widest, 0), np.float32)
        rows += start
        vectors = self._rows(self._vectors, np.float32, numbers)
        by_tag = self._network.hidden(vectors, numbers < BREAKS, rows).dot(self._tag_weights[:-1])
        words = numbers.take(rows)
        cells = self._rows(self._columns, np.int16, words)[:, : self._widest].T
        scores = by_tag.take(cells + np.arange(0, by_tag.size, by_tag.shape[1]))
        scores += self._rows(self._biases, np.float32, words)[:, : self._widest].T
        return rows, np.maximum.reduce(scores) - scores

    def _rows(self, table: bytearray, kind: type[np.generic], words: Numbers) -> NDArray[Any]:
        return np.frombuffer(table, kind).reshape(len(self._ambiguous), -1).take(words, axis=0)

    def _learn_words(self) -> None:
        known, classes, cue_row = self._ambiguities, self._classes, self._cue_rows.get
        while words := self._words[len(self._ambiguous) : len(self._ambiguous) + _BLOCK]:
            cues: list[int] = []
            firsts, kinds = [], []
            for word in words:
                seen = word.untagged or word
                shared = kind = known.get(seen.ambiguity) or self._learn_ambiguity(seen.ambiguity)
                if seen is not word:
                    kind = known.get(word.ambiguity) or self._learn_ambiguity(word.ambiguity)
                kinds.append(self._with_handicaps(kind, word) if kind.has_rivals else kind)
                firsts.append(len(cues))
                cues += shared.cues
                cues += filter(None, map(cue_row, word_cues(seen, classes)))
            _, columns, biases, ambiguous, _ = zip(*kinds, strict=True)
            sums = np.add.reduceat(self._network.embeddings.take(cues, axis=0), firsts)
            self._vectors += sums.tobytes()
            self._columns += b"".join(columns)
            self._biases += b"".join(biases)
            self._ambiguous += bytes(ambiguous)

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
        kind = self._ambiguities[ambiguity] = _Kind(
            [self._cue_rows.get(cue, 0) for cue in ambiguity_cues(tags)],
            np.array(columns, np.int16).tobytes(),
            self._tag_weights[-1].take(columns).tobytes(),
            len(tags) > 1,
            len(set(tags)) < len(tags),
        )
        return kind

    def _with_handicaps(self, kind: _Kind, word: Word) -> _Kind:
        """The network scores tags. Of two lemmas with one tag, the rarer is the less likely."""
        counts = [self._network.lemma_counts.get(lemma, 0) + 0.5 for lemma, _ in word.readings]
        tags, biases = word.ambiguity.tags, array("f", kind.biases)
        for place, count in enumerate(counts):
            most = max(other for tag, other in zip(tags, counts, strict=True) if tag == tags[place])
            biases[place] -= round(UNIT * math.log(most / count))
        return kind._replace(biases=biases.tobytes())
