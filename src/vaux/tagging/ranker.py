"""Ranking: each reading of each token gets a level, from best to implausible."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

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
_SPARE_COST = 1000.0  # more than the network can make up
_BLOCK = 2048  # tokens at a time, so that the layers stay in the processor's cache


class _Kind(NamedTuple):
    """What the words of one ambiguity share."""

    cues: list[int]
    columns: bytes
    biases: bytes
    is_ambiguous: bool
    has_rivals: bool  # two of its lemmas are verbs, or have the same tag


class Ranker:
    """Ranks the tokens of one vocabulary, whose list of words may grow between calls."""

    def __init__(self, network: Network, words: list[Word], lexicon: Lexicon) -> None:
        self._network = network
        self._words = words
        self._classes = lexicon.classes
        self._verbs = lexicon.verb_categories
        self._cue_rows = {cue: row for row, cue in enumerate(network.cues)}
        self._part_rows = {part: row for row, part in enumerate(network.parts)}
        self._ambiguities: dict[Ambiguity, _Kind] = {}
        self._tag_columns: dict[tuple[Tag, int | None], int] = {}  # with the part for a lemma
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
        edges, reach = (numbers < BREAKS).nonzero()[0], self._network.reach
        for start in range(0, len(numbers), _BLOCK):
            # A block needs the rest of its first and last sentences, as far as the network sees.
            end = min(start + _BLOCK, len(numbers))
            first = max(start - reach, edges[edges.searchsorted(start, "right") - 1])
            last = min(end + reach, edges[edges.searchsorted(end - 1)] + 1)
            padded = np.concatenate(([0], numbers[first:last], [0]))
            rows, costs = self._block(padded, 1 + start - first, 1 + end - first)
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
                kinds.append(self._own(kind, word) if kind.has_rivals or word.spare else kind)
                firsts.append(len(cues))
                cues += shared.cues
                cues += filter(None, map(cue_row, word_cues(seen, classes)))
            _, columns, biases, ambiguous, _ = zip(*kinds, strict=True)
            self._vectors += self._network.vectors(cues, firsts).tobytes()
            self._columns += b"".join(columns)
            self._biases += b"".join(biases)
            self._ambiguous += bytes(ambiguous)

    def _learn_ambiguity(self, ambiguity: Ambiguity) -> _Kind:
        tags = ambiguity.tags
        self._widest = max(self._widest, len(tags))
        pairs = zip(ambiguity.lemma_of, tags, strict=True)
        verbs = {lemma for lemma, tag in pairs if tag.category in self._verbs}
        kind = self._ambiguities[ambiguity] = _Kind(
            [self._cue_rows.get(cue, 0) for cue in ambiguity_cues(tags)],
            *self._scoring([self._column(tag, None) for tag in tags], ()),
            len(tags) > 1,
            len(set(tags)) < len(tags) or len(verbs) > 1,
        )
        return kind

    def _own(self, kind: _Kind, word: Word) -> _Kind:
        """For a word whose readings are not scored by their tags alone."""
        parts = map(self._part_rows.get, map(lemma_part, rival_lemmas(word, self._verbs)))
        own = list(map(self._column, word.ambiguity.tags, parts))
        costs = handicaps(word, self._network.lemma_counts)
        costs[len(costs) - word.spare :] = [_SPARE_COST] * word.spare
        columns, biases = self._scoring(own, costs)
        return kind._replace(columns=columns, biases=biases)

    def _scoring(self, columns: list[int], costs: Sequence[float]) -> tuple[bytes, bytes]:
        """A word's row of columns and its row of biases."""
        padded = np.array(columns + [0] * (MOST_READINGS - len(columns)), np.int16)
        biases = self._tag_weights[-1].take(padded)
        biases[: len(costs)] -= [round(UNIT * cost) for cost in costs]
        return padded.tobytes(), biases.tobytes()

    def _column(self, tag: Tag, lemma: int | None) -> int:
        if (tag, lemma) not in self._tag_columns:
            self._tag_columns[tag, lemma] = len(self._tag_columns) + 1
            parts = (*map(self._part_rows.get, tag_parts(tag)), lemma)
            column = self._network.part_weights[[p for p in parts if p is not None]].sum(axis=0)
            self._tag_weights = np.column_stack((self._tag_weights, column))
        return self._tag_columns[tag, lemma]
