"""The tagger's network in real numbers: its loss, and a step of learning."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from vaux.learning.corpus import Corpus
from vaux.learning.layers import SCALE, TOP, Convolution, Linear
from vaux.learning.optimizers import Adam
from vaux.tagging.archive import FORMAT_VERSION, PART_UNITS
from vaux.tagging.network import CUE_UNIT, UNIT, Floats, Layer, Network, Numbers, neighbours

_PART_UNIT = PART_UNITS[FORMAT_VERSION]


class Size(NamedTuple):
    width: int
    inner: int  # the units of each layer but the last
    hidden: int  # and of the last
    layers: tuple[tuple[tuple[int, ...], int], ...]  # the offsets, and the channels of the memory
    dropout: float
    input_dropout: float
    relation_weight: float  # predicting each token's relation as well teaches some syntax
    other_weight: float = 1.0  # of a word that can be no verb


class Model:
    def __init__(self, corpus: Corpus, size: Size, random: np.random.Generator) -> None:
        self._corpus = corpus
        self._size = size
        self._random = random
        self._embeddings = Adam(
            random.normal(0, 0.03, (len(corpus.cues), size.width)), SCALE * CUE_UNIT
        )
        *inner, last = size.layers
        self._layers = [Convolution(*shape, size.width, size.inner, random) for shape in inner]
        self._outputs = [Linear(size.inner, size.width, random) for _ in inner]
        self._layers.append(Convolution(*last, size.width, size.hidden, random))
        self._offsets = np.array([offset for layer in self._layers for offset in layer.offsets])
        self._splits = np.cumsum([len(layer.offsets) for layer in self._layers])[:-1]
        parts = len(corpus.parts)
        self._parts = Adam(np.zeros((parts, size.hidden)), _PART_UNIT * UNIT // SCALE)
        self._part_bias = Adam(np.zeros(parts), UNIT, is_weight=False)
        relations = random.normal(0, 0.05, (size.hidden, len(corpus.relation_names)))
        self._relations = Adam(relations, 1)

    def predict(self, words: Numbers) -> Floats:
        """For each token, the probability of each of its readings."""
        hidden = self._forward(words, self._cues(words, noisy=False), noisy=False)
        return self._probabilities(words, hidden, *self._columns(words))

    def learn(
        self, words: Numbers, right: Numbers, relations: Numbers, taught: Floats, rate: float
    ) -> None:
        """One step on a run of sentences.

        `right` has a bit for each right reading. `taught` gives a teacher's probabilities, if any.
        A token that has both learns half from each.
        """
        cues = self._cues(words, noisy=True)
        hidden = self._forward(words, cues, noisy=True)
        parts, cells = self._columns(words)
        predicted = self._probabilities(words, hidden, parts, cells)

        wanted = (predicted + 1e-9) * (right[:, None] >> np.arange(predicted.shape[1]) & 1 > 0)
        wanted /= wanted.sum(axis=1, keepdims=True) + 1e-30
        wanted += taught
        mass = wanted.sum(axis=1, keepdims=True)
        error = (predicted * mass - wanted) / np.maximum(mass, 1)
        error[~self._corpus.may_be_verb[words]] *= self._size.other_weight
        summed = np.bincount(cells.ravel(), error.ravel(), len(words) * len(parts))
        by_column = summed.astype(np.float32).reshape(len(words), -1)

        gradient = by_column @ (parts @ self._parts.values)
        self._parts.step(parts.T @ (by_column.T @ hidden), rate)
        self._part_bias.step(parts.T @ by_column.sum(axis=0), rate)
        if self._size.relation_weight:
            gradient += self._learn_relations(hidden, relations, rate)
        self._backward(gradient, cues, rate)

    def export(self) -> Network:
        layers = [
            Layer(
                layer.offsets,
                layer.dense.export(),
                layer.memory.signals.export() if layer.memory else None,
                output.export() if output else None,
            )
            for layer, output in zip(self._layers, [*self._outputs, None], strict=True)
        ]
        parts = np.column_stack(
            (self._parts.whole() / np.float32(_PART_UNIT), self._part_bias.whole())
        )
        embeddings = self._embeddings.whole().astype(np.int8)
        embeddings[0] = 0
        corpus = self._corpus
        return Network(corpus.cues, embeddings, layers, corpus.parts, parts, corpus.lemma_counts)

    def _cues(self, words: Numbers, noisy: bool) -> tuple[Numbers, Numbers]:
        """Each token's cues in one list, with the token that each belongs to."""
        rows = self._corpus.word_cues[words]
        tokens, places = rows.nonzero()
        cues = rows[tokens, places]
        if noisy:
            kept = self._random.random(len(cues), np.float32) < self._corpus.keep_rates[cues]
            kept |= places == 0
            tokens, cues = tokens[kept], cues[kept]
        return tokens, cues

    def _forward(self, words: Numbers, cues: tuple[Numbers, Numbers], noisy: bool) -> Floats:
        tokens, rows = cues
        size, is_boundary = self._size, words == 0
        vectors = _sum_rows(self._embeddings.values, rows, tokens, len(words))
        self._gates = [(np.abs(vectors) < TOP).astype(np.float32)]
        vectors.clip(-TOP, TOP, out=vectors)
        if (kept := self._dropout(vectors.shape, noisy * size.input_dropout)) is not None:
            vectors *= kept
            self._gates[0] *= kept
        *windows, last = np.hsplit(neighbours(is_boundary, self._offsets), self._splits)
        for layer, output, window in zip(self._layers, self._outputs, windows, strict=False):
            kept = self._dropout((len(words), size.inner), noisy * size.dropout)
            found = layer.forward(vectors, is_boundary, window, kept)
            vectors = vectors + output.forward(found)
            self._gates.append((np.abs(vectors) < TOP).astype(np.float32))
            vectors.clip(-TOP, TOP, out=vectors)
        kept = self._dropout((len(words), size.hidden), noisy * size.dropout)
        return self._layers[-1].forward(vectors, is_boundary, last, kept)

    def _backward(self, gradient: Floats, cues: tuple[Numbers, Numbers], rate: float) -> None:
        gradient = self._layers[-1].backward(gradient, rate) * self._gates[-1]
        inner = zip(self._layers, self._outputs, self._gates, strict=False)
        for layer, output, gate in reversed(list(inner)):
            gradient += layer.backward(output.backward(gradient, rate), rate)
            gradient *= gate
        tokens, rows = cues
        used, places = np.unique(rows, return_inverse=True)
        self._embeddings.step(_sum_rows(gradient, tokens, places, len(used)), rate, used)

    def _dropout(self, shape: tuple[int, ...], rate: float) -> Floats | None:
        if not rate:
            return None
        kept = self._random.integers(256, size=shape, dtype=np.uint8) >= round(256 * rate)
        return kept * np.float32(1 / (1 - rate))

    def _columns(self, words: Numbers) -> tuple[Floats, Numbers]:
        """The parts of the columns that these words use, and each reading's cell in their table."""
        columns = np.maximum(self._corpus.word_columns[words], 0)
        is_used = np.bincount(columns.ravel(), minlength=len(self._corpus.column_parts)) > 0
        parts = self._corpus.column_parts[is_used]
        return parts, (is_used.cumsum() - 1)[columns] + len(parts) * np.arange(len(words))[:, None]

    def _probabilities(
        self, words: Numbers, hidden: Floats, parts: Floats, cells: Numbers
    ) -> Floats:
        table = hidden @ (parts @ self._parts.values).T + parts @ self._part_bias.values
        scores = table.take(cells) - self._corpus.word_handicaps[words]
        return _softmax(np.where(self._corpus.word_columns[words] < 0, np.float32(-60), scores))

    def _learn_relations(self, hidden: Floats, relations: Numbers, rate: float) -> Floats:
        error = _softmax(hidden @ self._relations.values)
        error[np.arange(len(error)), relations] -= 1
        error *= (relations >= 0)[:, None] * np.float32(self._size.relation_weight)
        gradient: Floats = error @ self._relations.values.T
        self._relations.step(hidden.T @ error, rate)
        return gradient


def _softmax(scores: Floats) -> Floats:
    exponentials: Floats = np.exp((scores - scores.max(axis=1, keepdims=True)).clip(-40))
    exponentials /= exponentials.sum(axis=1, keepdims=True)
    return exponentials


def _sum_rows(values: Floats, rows: Numbers, targets: Numbers, count: int) -> Floats:
    """For each target, the sum of the rows of `values` that go to it."""
    order = targets.argsort(kind="stable")
    targets = targets[order]
    firsts = np.flatnonzero(np.diff(targets, prepend=-1))
    sums = np.zeros((count, values.shape[1]), np.float32)
    sums[targets[firsts]] = np.add.reduceat(values.take(rows[order], axis=0), firsts)
    return sums
