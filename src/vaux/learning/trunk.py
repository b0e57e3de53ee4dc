"""The embeddings and the layers that all the tagger's heads stand on, in real numbers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.learning.corpus import Corpus
from vaux.learning.layers import SCALE, TOP, Convolution, Linear, Module
from vaux.learning.optimizers import Adam
from vaux.tagging.dense import Floats, Numbers
from vaux.tagging.network import CUE_UNIT, Layer, neighbours


class Size(NamedTuple):
    width: int
    inner: int  # the units of each layer but the last
    hidden: int  # and of the last
    layers: tuple[tuple[tuple[int, ...], int], ...]  # the offsets, and the channels of the memory
    dropout: float
    input_dropout: float
    relation_weight: float  # predicting each token's relation as well teaches some syntax
    other_weight: float = 1.0  # of a word that can be no verb
    recurrent: tuple[int, ...] = ()  # the width of each direction of the layers that link
    pointer: int = 32  # the width of a query and of a key
    link_dropout: float = 0.0


class Trunk(Module):
    def __init__(self, corpus: Corpus, size: Size, random: np.random.Generator) -> None:
        self._corpus, self._size, self._random = corpus, size, random
        self._embeddings = Adam(
            random.normal(0, 0.03, (len(corpus.cues), size.width)), SCALE * CUE_UNIT
        )
        *inner, last = size.layers
        self._layers = [Convolution(*shape, size.width, size.inner, random) for shape in inner]
        self._outputs = [Linear(size.inner, size.width, random) for _ in inner]
        self._layers.append(Convolution(*last, size.width, size.hidden, random))
        self._offsets = np.array([offset for layer in self._layers for offset in layer.offsets])
        self._splits = np.cumsum([len(layer.offsets) for layer in self._layers])[:-1]

    def forward(self, words: Numbers, noisy: bool) -> tuple[Floats, Floats]:
        """Each token's vector as it comes to the last layer, and that layer's values."""
        tokens, rows = self._cues = self._cues_of(words, noisy)
        size, is_boundary, random = self._size, words == 0, self._random
        vectors = _sum_rows(self._embeddings.values, rows, tokens, len(words))
        self._gates = [(np.abs(vectors) < TOP).astype(np.float32)]
        vectors.clip(-TOP, TOP, out=vectors)
        if (kept := dropout(vectors.shape, noisy * size.input_dropout, random)) is not None:
            vectors *= kept
            self._gates[0] *= kept
        *windows, last = np.hsplit(neighbours(is_boundary, self._offsets), self._splits)
        for layer, output, window in zip(self._layers, self._outputs, windows, strict=False):
            kept = dropout((len(words), size.inner), noisy * size.dropout, random)
            vectors = vectors + output.forward(layer.forward(vectors, is_boundary, window, kept))
            self._gates.append((np.abs(vectors) < TOP).astype(np.float32))
            vectors.clip(-TOP, TOP, out=vectors)
        kept = dropout((len(words), size.hidden), noisy * size.dropout, random)
        return vectors, self._layers[-1].forward(vectors, is_boundary, last, kept)

    def backward(self, of_vectors: Floats, of_hidden: Floats) -> None:
        gradient = (of_vectors + self._layers[-1].backward(of_hidden)) * self._gates[-1]
        inner = zip(self._layers, self._outputs, self._gates, strict=False)
        for layer, output, gate in reversed(list(inner)):
            gradient += layer.backward(output.backward(gradient))
            gradient *= gate
        tokens, rows = self._cues
        used, places = np.unique(rows, return_inverse=True)
        self._embeddings.rows = used
        self._embeddings.gradient = _sum_rows(gradient, tokens, places, len(used))

    def export(self) -> tuple[NDArray[np.int8], list[Layer]]:
        layers = [
            Layer(
                layer.offsets,
                layer.dense.export(),
                layer.memory.signals.export() if layer.memory else None,
                output.export() if output else None,
            )
            for layer, output in zip(self._layers, [*self._outputs, None], strict=True)
        ]
        embeddings = self._embeddings.whole().astype(np.int8)
        embeddings[0] = 0
        return embeddings, layers

    def _cues_of(self, words: Numbers, noisy: bool) -> tuple[Numbers, Numbers]:
        """Each token's cues in one list, with the token that each belongs to."""
        rows = self._corpus.word_cues[words]
        tokens, places = rows.nonzero()
        cues = rows[tokens, places]
        if noisy:
            kept = self._random.random(len(cues), np.float32) < self._corpus.keep_rates[cues]
            kept |= places == 0
            tokens, cues = tokens[kept], cues[kept]
        return tokens, cues


def dropout(shape: tuple[int, ...], rate: float, random: np.random.Generator) -> Floats | None:
    if not rate:
        return None
    kept = random.integers(256, size=shape, dtype=np.uint8) >= round(256 * rate)
    return kept * np.float32(1 / (1 - rate))


def _sum_rows(values: Floats, rows: Numbers, targets: Numbers, count: int) -> Floats:
    """For each target, the sum of the rows of `values` that go to it."""
    order = targets.argsort(kind="stable")
    targets = targets[order]
    firsts = np.flatnonzero(np.diff(targets, prepend=-1))
    sums = np.zeros((count, values.shape[1]), values.dtype)
    sums[targets[firsts]] = np.add.reduceat(values.take(rows[order], axis=0), firsts)
    return sums
