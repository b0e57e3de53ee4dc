"""The heads of the tagger's network in real numbers. Each gives its loss and its gradient."""

from __future__ import annotations

import numpy as np

from vaux.learning.corpus import Corpus
from vaux.learning.layers import SCALE, Limited, Module
from vaux.learning.optimizers import Adam
from vaux.tagging.archive import FORMAT_VERSION, PART_UNITS
from vaux.tagging.dense import Dense, Flags, Floats, Numbers
from vaux.tagging.links import FARTHEST, SCORE_UNIT, Pointer, distances
from vaux.tagging.network import UNIT

_PART_UNIT = PART_UNITS[FORMAT_VERSION]
_PRODUCT = np.float32(SCALE**2 / SCORE_UNIT)
_NEVER = np.float32(-60)


class Readings(Module):
    """A reading's score is the sum of those of its parts."""

    def __init__(self, corpus: Corpus, width: int, other_weight: float) -> None:
        """`other_weight` is that of a word that can be no verb."""
        self._corpus, self._other_weight = corpus, other_weight
        self._parts = Adam(np.zeros((len(corpus.parts), width)), _PART_UNIT * UNIT // SCALE)
        self._bias = Adam(np.zeros(len(corpus.parts)), UNIT, is_weight=False)

    def predict(self, hidden: Floats, words: Numbers) -> Floats:
        """For each token, the probability of each of its readings."""
        corpus = self._corpus
        columns = np.maximum(corpus.word_columns[words], 0)
        is_used = np.bincount(columns.ravel(), minlength=len(corpus.column_parts)) > 0
        parts = self._used = corpus.column_parts[is_used]
        self._cells = (is_used.cumsum() - 1)[columns] + len(parts) * np.arange(len(words))[:, None]
        table = hidden @ (parts @ self._parts.values).T + parts @ self._bias.values
        scores = table.take(self._cells) - corpus.word_handicaps[words]
        return softmax(np.where(corpus.word_columns[words] < 0, _NEVER, scores))

    def learn(
        self, hidden: Floats, words: Numbers, right: Numbers, taught: Floats
    ) -> tuple[float, Floats]:
        """`right` has a bit for each right reading. `taught` has a teacher's probabilities.

        A token that has both learns half from each.
        """
        predicted, parts = self.predict(hidden, words), self._used
        allowed = (predicted + 1e-9) * (right[:, None] >> np.arange(predicted.shape[1]) & 1 > 0)
        share = allowed.sum(axis=1, keepdims=True)
        wanted = allowed / (share + 1e-30) + taught
        mass = wanted.sum(axis=1, keepdims=True)
        weights = np.where(self._corpus.may_be_verb[words], 1, self._other_weight)[:, None]
        weights = weights / np.maximum(mass, 1)
        error = (predicted * mass - wanted) * weights
        summed = np.bincount(self._cells.ravel(), error.ravel(), len(words) * len(parts))
        by_column = summed.astype(hidden.dtype).reshape(len(words), -1)
        self._parts.gradient = parts.T @ (by_column.T @ hidden)
        self._bias.gradient = parts.T @ by_column.sum(axis=0)
        of_teacher = (taught * np.log(predicted)).sum(axis=1, keepdims=True)
        loss = -(weights * (np.log(np.where(share > 0, share, 1)) + of_teacher)).sum()
        return float(loss), by_column @ (parts @ self._parts.values)

    def export(self) -> Floats:
        return np.column_stack((self._parts.whole() / np.float32(_PART_UNIT), self._bias.whole()))


class Classes(Module):
    """Telling a token's class, such as its relation, serves only to teach the layers below."""

    def __init__(self, width: int, count: int, weight: float, random: np.random.Generator) -> None:
        self._weights, self._weight = (
            Adam(random.normal(0, 0.05, (width, max(count, 1))), 1),
            weight,
        )

    def learn(self, inputs: Floats, classes: Numbers) -> tuple[float, Floats]:
        loss, error = cross_entropy(inputs @ self._weights.values, classes, self._weight)
        self._weights.gradient = inputs.T @ error
        return loss, error @ self._weights.values.T


class Pointers(Module):
    """See `vaux.tagging.links`."""

    def __init__(
        self, inputs: int, width: int, weights: dict[str, float], random: np.random.Generator
    ) -> None:
        self._names, self._width = list(weights), width
        self._weights = np.array(list(weights.values()), np.float32)[:, None, None]
        self._projection = Limited(inputs, 2 * width * len(weights), random)
        near = -1.5 * np.log1p(np.abs(np.arange(-FARTHEST, FARTHEST + 1)))
        self._by_distance = Adam(np.tile(near, (len(weights), 1)), SCORE_UNIT, is_weight=False)

    def learn(self, states: Floats, is_token: Flags, chosen: Numbers) -> tuple[float, Floats]:
        """`states` is (sentence × place) × channel, and `chosen` pointer × sentence × place."""
        sides = self._projection.forward(states).reshape(*is_token.shape, -1, 2, self._width)
        queries, keys = np.ascontiguousarray(sides.transpose(3, 2, 0, 1, 4))
        steps = distances(is_token.shape[1])
        scores = queries @ keys.swapaxes(2, 3) * _PRODUCT
        scores += self._by_distance.values[:, None, steps]
        scores += (~is_token * 100 * _NEVER)[:, None]
        loss, error = cross_entropy(scores, chosen, self._weights)
        by_step = [
            np.bincount(steps.ravel(), row.ravel(), 2 * FARTHEST + 1) for row in error.sum(1)
        ]
        self._by_distance.gradient = np.array(by_step, states.dtype)
        error *= _PRODUCT
        below = np.stack((error @ keys, error.swapaxes(2, 3) @ queries)).transpose(2, 3, 1, 0, 4)
        return loss, self._projection.backward(below.reshape(len(states), -1))

    def export(self) -> dict[str, Pointer]:
        whole, count = self._projection.export(), len(self._names)
        columns = map(Dense, np.hsplit(whole.weights, count), np.split(whole.bias, count))
        return dict(zip(self._names, map(Pointer, columns, self._by_distance.whole()), strict=True))


def softmax(scores: Floats) -> Floats:
    exponentials: Floats = np.exp((scores - scores.max(axis=-1, keepdims=True)).clip(-40))
    exponentials /= exponentials.sum(axis=-1, keepdims=True)
    return exponentials


def cross_entropy(scores: Floats, right: Numbers, weight: float | Floats) -> tuple[float, Floats]:
    """With its gradient. Where `right` is -1, nothing is learned."""
    error, places = softmax(scores), right.clip(0)[..., None]
    shares = np.take_along_axis(error, places, -1)
    np.put_along_axis(error, places, shares - 1, -1)
    weights = ((right >= 0) * weight).astype(scores.dtype)[..., None]
    error *= weights
    return float(-(np.log(shares) * weights).sum()), error
