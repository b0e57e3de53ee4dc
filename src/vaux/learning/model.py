"""The tagger's network in real numbers, with its gradients."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.learning.corpus import Corpus
from vaux.tagging.network import UNIT, WEIGHT_UNIT, Floats, Layer, Network, Numbers, neighbours
from vaux.tagging.vocabulary import BREAKS

SIDE_WEIGHT = 0.3
DECAY = 0.05


class Size(NamedTuple):
    width: int
    hidden: int
    offsets: tuple[tuple[int, ...], ...]
    dropout: float
    input_dropout: float


class Adam:
    """One array of parameters, with Adam's moments."""

    def __init__(self, values: NDArray[np.floating], decay: float = 0.0) -> None:
        self.values: Floats = values.astype(np.float32)
        self._mean = np.zeros_like(self.values)
        self._square = np.zeros_like(self.values)
        self._decay = decay

    def step(self, gradient: Floats, rate: float, rows: Numbers | slice = slice(None)) -> None:
        mean = self._mean[rows] = 0.9 * self._mean[rows] + 0.1 * gradient
        square = self._square[rows] = 0.99 * self._square[rows] + 0.01 * gradient * gradient
        values = self.values[rows]
        self.values[rows] = values - rate * (mean / (np.sqrt(square) + 1e-4) + self._decay * values)


class _Pass(NamedTuple):
    """What a layer's gradient needs from the way forward."""

    window: Numbers
    inputs: Floats
    gate: Floats


class Model:
    def __init__(self, corpus: Corpus, size: Size, random: np.random.Generator) -> None:
        self._corpus = corpus
        self._size = size
        self._random = random
        self._offsets = np.array([offset for layer in size.offsets for offset in layer])
        self._kept: Floats  # the dropout of the last input
        self._side_sizes = corpus.side.max(axis=0) + 1

        def weights(inputs: int, outputs: int) -> Adam:
            return Adam(random.normal(0, 0.7 / inputs**0.5, (inputs, outputs)), decay=DECAY)

        self._embeddings = Adam(random.normal(0, 0.03, (len(corpus.cues), size.width)), decay=DECAY)
        widths = [size.width] * (len(size.offsets) - 1) + [size.hidden]
        self._layers = [
            (weights(len(offsets) * size.width, width), Adam(np.zeros(width)))
            for offsets, width in zip(size.offsets, widths, strict=True)
        ]
        self._parts = Adam(np.zeros((len(corpus.parts), size.hidden + 1)), decay=DECAY)
        self._side = weights(size.hidden + 1, int(self._side_sizes.sum()))

    def predict(self, words: Numbers) -> Floats:
        """For each token, the probability of each of its readings."""
        hidden = self._forward(words, self._cues(words, noisy=False), None)
        return self._probabilities(words, hidden, self._corpus.tag_parts @ self._parts.values)

    def learn(
        self, words: Numbers, right: Numbers, side: Numbers, taught: Floats | None, rate: float
    ) -> None:
        """One step on a run of sentences.

        `right` has a bit for each right reading. `taught` gives a teacher's probabilities, which
        count for half on tokens that have right readings and for all on the others.
        """
        corpus, passes = self._corpus, list[_Pass]()
        cues = self._cues(words, noisy=True)
        hidden = self._forward(words, cues, passes)
        tag_weights = corpus.tag_parts @ self._parts.values
        predicted = self._probabilities(words, hidden, tag_weights)

        wanted = (predicted + 1e-9) * (right[:, None] >> np.arange(predicted.shape[1]) & 1)
        wanted /= wanted.sum(axis=1, keepdims=True) + 1e-30
        if taught is None:
            error = (predicted - wanted) * (right > 0)[:, None]
        else:
            error = predicted - np.where((right > 0)[:, None], (wanted + taught) / 2, taught)
        tags = corpus.word_tags[words]
        cells = np.arange(len(words))[:, None] * len(tag_weights) + np.maximum(tags, 0)
        summed = np.bincount(cells.ravel(), error.ravel(), len(words) * len(tag_weights))
        by_tag = summed.astype(np.float32).reshape(len(words), -1)
        by_label = self._side_error(hidden, side)

        gradient = (by_tag @ tag_weights + by_label @ self._side.values.T)[:, :-1]
        self._parts.step(corpus.tag_parts.T @ (by_tag.T @ hidden), rate)
        self._side.step(hidden.T @ by_label, rate)
        self._backward(gradient, passes, cues, rate)

    def export(self) -> Network:
        def rounded(values: Floats, unit: int, scale: int = 1) -> Floats:
            return (np.rint(values * unit) / scale).astype(np.float32)

        layers = [
            Layer(offsets, rounded(w.values, WEIGHT_UNIT, WEIGHT_UNIT), rounded(b.values, UNIT))
            for offsets, (w, b) in zip(self._size.offsets, self._layers, strict=True)
        ]
        parts = rounded(self._parts.values, WEIGHT_UNIT, WEIGHT_UNIT)
        parts[:, -1] = rounded(self._parts.values[:, -1], UNIT)
        corpus = self._corpus
        embeddings = rounded(self._embeddings.values, UNIT)
        embeddings[0] = 0
        return Network(corpus.cues, embeddings, layers, corpus.parts, parts, corpus.lemma_counts)

    def _cues(self, words: Numbers, noisy: bool) -> tuple[Numbers, Numbers]:
        """Each token's cues in one list, with the token that each belongs to."""
        rows = self._corpus.word_cues[words]
        kept = rows > 0
        if noisy:
            kept &= self._random.random(rows.shape, np.float32) < self._corpus.keep_rates[rows]
        kept[:, 0] = True
        return kept.nonzero()[0], rows[kept]

    def _forward(
        self, words: Numbers, cues: tuple[Numbers, Numbers], passes: list[_Pass] | None
    ) -> Floats:
        """The last layer's values, and a column of ones. With `passes`, units are dropped."""
        tokens, rows = cues
        vectors: Floats = _sum_runs(self._embeddings.values[rows], tokens)[1]
        if passes is not None:
            self._kept = self._dropout(vectors.shape, self._size.input_dropout)
            vectors *= self._kept
        windows = neighbours(words < BREAKS, self._offsets)
        splits = np.cumsum([len(offsets) for offsets in self._size.offsets])[:-1]
        for (weights, bias), window in zip(self._layers, np.hsplit(windows, splits), strict=True):
            inputs = vectors.take(window, axis=0).reshape(len(words), -1)
            values = inputs @ weights.values + bias.values
            gate = (values > 0).astype(np.float32)
            if passes is not None:
                gate *= self._dropout(gate.shape, self._size.dropout)
                passes.append(_Pass(window, inputs, gate))
            values *= gate
            if weights is not self._layers[-1][0]:
                vectors = vectors + values
        return np.column_stack((values, np.ones(len(words), np.float32)))

    def _backward(
        self, gradient: Floats, passes: list[_Pass], cues: tuple[Numbers, Numbers], rate: float
    ) -> None:
        below = np.zeros((len(gradient), self._size.width), np.float32)
        for (weights, bias), (window, inputs, gate) in zip(
            reversed(self._layers), reversed(passes), strict=True
        ):
            local = gradient * gate
            spread = (local @ weights.values.T).reshape(*window.shape, -1)
            weights.step(inputs.T @ local, rate)
            bias.step(local.sum(axis=0), rate)
            outside = below[0] + spread[window == 0].sum(axis=0)  # only row 0 is read twice
            for column in range(window.shape[1]):
                below[window[:, column]] += spread[:, column]
            below[0] = outside
            gradient = below
        below *= self._kept
        tokens, rows = cues
        order = rows.argsort(kind="stable")
        used, sums = _sum_runs(below[tokens[order]], rows[order])
        self._embeddings.step(sums, rate, used)

    def _dropout(self, shape: tuple[int, ...], rate: float) -> Floats:
        kept = self._random.integers(256, size=shape, dtype=np.uint8) >= round(256 * rate)
        return kept * np.float32(1 / (1 - rate))

    def _probabilities(self, words: Numbers, hidden: Floats, tag_weights: Floats) -> Floats:
        tags = self._corpus.word_tags[words]
        scores = np.take_along_axis(hidden @ tag_weights.T, tags, axis=1)
        return _softmax(np.where(tags < 0, np.float32(-1e9), scores))

    def _side_error(self, hidden: Floats, side: Numbers) -> Floats:
        rows = (side[:, 0] >= 0).nonzero()[0]
        error = np.zeros((len(hidden), self._side.values.shape[1]), np.float32)
        scores = np.hsplit(hidden[rows] @ self._side.values, self._side_sizes.cumsum()[:-1])
        tasks = [_softmax(task) for task in scores]
        for task, labels in zip(tasks, side[rows].T, strict=True):
            task[np.arange(len(rows)), labels] -= 1
        error[rows] = np.hstack(tasks) * SIDE_WEIGHT
        return error


def _softmax(scores: Floats) -> Floats:
    exponentials: Floats = np.exp(scores - scores.max(axis=1, keepdims=True))
    exponentials /= exponentials.sum(axis=1, keepdims=True)
    return exponentials


def _sum_runs(values: Floats, keys: Numbers) -> tuple[Numbers, Floats]:
    """The distinct keys of a sorted list, and the sum of the rows of each."""
    firsts = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[firsts], np.add.reduceat(values, firsts)
