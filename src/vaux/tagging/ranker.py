"""Ranking: each reading of each token gets a level, from best to implausible."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Tag
from vaux.tagging.cues import (
    ambiguity_cues,
    handicaps,
    lemma_part,
    rival_lemmas,
    tag_parts,
    word_cues,
)
from vaux.tagging.dense import Floats, Numbers
from vaux.tagging.network import UNIT, Network
from vaux.tagging.words import BOUNDARY, MOST_READINGS, Word

# A reading's level is the number of these that its cost exceeds. A cost is the natural logarithm
# of how many times likelier the best reading is.
LEVEL_THRESHOLDS = (0.0, 2.0, 4.0)
_SPARE_COST = 1000.0  # more than the network can make up
_BLOCK = 2048  # tokens at a time, which bounds the memory


class _Known(NamedTuple):
    """A row for each word, and in the last two a column for each place of reading."""

    vectors: Floats
    columns: Numbers  # of the scores
    biases: Floats  # minus infinity where the word has no reading


class Ranker:
    """Ranks the tokens of one vocabulary, whose list of words may grow between calls."""

    def __init__(self, network: Network, words: list[Word], lexicon: Lexicon) -> None:
        self._network, self._words, self._lexicon = network, words, lexicon
        self.links = network.links
        self._cue_rows = {cue: row for row, cue in enumerate(network.cues)}
        self._part_rows = {part: row for row, part in enumerate(network.parts)}
        self._shared_cues = cache(ambiguity_cues)
        self._columns: dict[tuple[Tag, str], int] = {}  # with any rival lemma
        self._weights = np.zeros((0, network.part_weights.shape[1]), np.float32)  # then the bias
        self._known, self._count = self._learned(words[:1]), 1

    def levels(self, numbers: Numbers) -> list[int]:
        """For each token, its readings' levels as digits in base 4, the lowest first."""
        levels = np.zeros(len(numbers), np.int64)
        for rows, costs in self.costs(numbers):
            digits = np.searchsorted(UNIT * np.array(LEVEL_THRESHOLDS), costs) * np.isfinite(costs)
            levels[rows] = (4 ** np.arange(len(costs), dtype=np.int64)).dot(digits)
        return list(levels.tolist())

    def costs(self, numbers: Numbers) -> Iterator[tuple[Numbers, Floats]]:
        """Block by block: the ambiguous tokens, and a row of costs for each place of reading."""
        self._learn_new_words()
        edges, reach = np.flatnonzero(numbers == 0), self._network.reach
        for start in range(0, len(numbers), _BLOCK):
            # A block needs the rest of its first and last sentences, as far as the network sees.
            end = min(start + _BLOCK, len(numbers))
            first = max(start - reach, edges[edges.searchsorted(start, "right") - 1])
            last = min(end + reach, edges[edges.searchsorted(end - 1)] + 1)
            rows = start + np.flatnonzero(np.isfinite(self._known.biases[numbers[start:end], 1]))
            if len(rows):
                padded = np.concatenate(([0], numbers[first:last], [0]))
                yield rows, self._costs(padded, rows - first + 1)

    def read(self, sentences: list[list[Word]]) -> Floats:
        """Sentence × token: the vectors that the links stand on, for sentences of one length."""
        words = [word for sentence in sentences for word in (BOUNDARY, *sentence)] + [BOUNDARY]
        is_boundary = np.array([word is BOUNDARY for word in words])
        vectors = self._network.read(self._vectors(words), is_boundary)
        return vectors[:-1].reshape(len(sentences), -1, vectors.shape[1])[:, 1:]

    def _vectors(self, words: list[Word]) -> Floats:
        cues = [self._cues(word.untagged or word) for word in words]
        firsts = [0, *itertools.accumulate(map(len, cues[:-1]))]
        return self._network.vectors(list(itertools.chain(*cues)), firsts)

    def _costs(self, numbers: Numbers, rows: Numbers) -> Floats:
        vectors, columns, biases = self._known
        hidden = self._network.hidden(vectors[numbers], numbers == 0, rows)
        by_column, words = hidden.dot(self._weights[:, :-1].T), numbers[rows]
        scores = np.take_along_axis(by_column, columns[words], axis=1) + biases[words]
        costs: Floats = scores.max(axis=1, keepdims=True) - scores
        return costs.T

    def _learn_new_words(self) -> None:
        while words := self._words[self._count : self._count + _BLOCK]:
            first, self._count = self._count, self._count + len(words)
            if self._count > len(self._known.vectors):
                larger = (
                    np.resize(array, (2 * self._count, array.shape[1])) for array in self._known
                )
                self._known = _Known._make(larger)
            table: Any
            for table, rows in zip(self._known, self._learned(words), strict=True):
                table[first : self._count] = rows

    def _learned(self, words: list[Word]) -> _Known:
        columns = np.zeros((len(words), MOST_READINGS), np.int64)
        costs = np.full(columns.shape, np.inf, np.float32)
        for row, word in enumerate(words):
            lemmas = rival_lemmas(word, self._lexicon.verb_categories)
            penalties = handicaps(word, self._network.lemma_counts)
            penalties[len(penalties) - word.spare :] = [_SPARE_COST] * word.spare
            columns[row, : len(penalties)] = list(map(self._column, word.tags, lemmas))
            costs[row, : len(penalties)] = [round(UNIT * cost) for cost in penalties]
        return _Known(self._vectors(words), columns, self._weights[columns, -1] - costs)

    def _cues(self, word: Word) -> list[int]:
        """Row 0 stands for a cue of the tags that the tagger does not know."""
        shared = [self._cue_rows.get(cue, 0) for cue in self._shared_cues(word.tags)]
        of_word = map(self._cue_rows.get, word_cues(word, self._lexicon.classes))
        return [*shared, *filter(None, of_word)]

    def _column(self, tag: Tag, lemma: str) -> int:
        if (tag, lemma) not in self._columns:
            self._columns[tag, lemma] = len(self._weights)
            parts = tag_parts(tag) + [lemma_part(lemma)] * bool(lemma)
            rows = [self._part_rows[part] for part in parts if part in self._part_rows]
            self._weights = np.vstack((self._weights, self._network.part_weights[rows].sum(axis=0)))
        return self._columns[tag, lemma]
