"""The tagger's network.

A word's vector is the sum of the embeddings of its cues. Each layer looks at a few neighbours,
and through its memory at the rest of the clause, and adds what it finds to the vector.

Every value is a whole number held in a float, and sums stay below 2**24. The arithmetic is thus
exact, and a sentence's result depends neither on the batch nor on the machine.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.tagging.dense import LIMIT, Dense, Flags, Floats, Numbers, rounded
from vaux.tagging.links import Links

UNIT = 32  # the whole number that stands for a cost of 1
CUE_UNIT = 4  # embeddings are this much finer than the vectors that they add up to
_ZERO = np.float32(0)


class Layer(NamedTuple):
    """Its inputs are the tokens at these offsets, then what is remembered from either side."""

    offsets: tuple[int, ...]
    dense: Dense
    memory: Dense | None = None  # gives each token's marks, then its fades; see `recall`
    output: Dense | None = None  # turns what the layer finds into a change of the vector


@dataclass
class Network:
    cues: list[str]
    embeddings: NDArray[np.signedinteger]
    layers: list[Layer]  # all but the last add to their input; the last feeds the scores
    parts: list[str]
    part_weights: Floats  # a row for each part of a reading; its last column is the bias
    lemma_counts: dict[str, int]
    limit: float = LIMIT  # taggers of format 1 have none
    cue_unit: int = CUE_UNIT
    links: Links | None = None  # taggers before format 3 have none

    def __post_init__(self) -> None:
        self.offsets = np.array([offset for layer in self.layers for offset in layer.offsets])
        self.reach = sum(
            max(*map(abs, layer.offsets), LIMIT if layer.memory else 0) for layer in self.layers
        )
        self._limit = np.float32(self.limit)

    @property
    def multiply_adds(self) -> int:
        """What the layers cost for one token."""
        dense = (part for layer in self.layers for part in layer[1:] if part)
        return sum(part.weights.size for part in dense)

    def vectors(self, cues: list[int], firsts: list[int]) -> Floats:
        """A vector for each run of cues."""
        sums = np.add.reduceat(self.embeddings.take(cues, axis=0).astype(np.float32), firsts)
        return np.rint(sums / self.cue_unit).clip(-self._limit, self._limit)

    def hidden(self, vectors: Floats, is_boundary: Flags, rows: Numbers) -> Floats:
        """The last layer's values at these rows. The first and last vectors are boundaries."""
        last = self._windows(is_boundary)[-1]
        return self._apply(
            self.layers[-1], self.read(vectors, is_boundary), is_boundary, last, rows
        )

    def read(self, vectors: Floats, is_boundary: Flags) -> Floats:
        """The vectors as all but the last layer change them, in place."""
        for layer, window in zip(self.layers[:-1], self._windows(is_boundary), strict=False):
            found = self._apply(layer, vectors, is_boundary, window, slice(None))
            vectors += rounded(layer.output, found) if layer.output else found
            vectors.clip(-self._limit, self._limit, out=vectors)
        return vectors

    def _apply(
        self,
        layer: Layer,
        vectors: Floats,
        is_boundary: Flags,
        window: Numbers,
        rows: Numbers | slice,
    ) -> Floats:
        window = window[rows]
        inputs = vectors.take(window, axis=0).reshape(len(window), -1)
        if layer.memory:
            signals = self._rectified(layer.memory, vectors)
            inputs = np.concatenate((inputs, recall(signals, is_boundary)[rows]), axis=1)
        return self._rectified(layer.dense, inputs)

    def _rectified(self, dense: Dense, inputs: Floats) -> Floats:
        values = rounded(dense, inputs)
        return values.clip(_ZERO, self._limit, out=values)

    def _windows(self, is_boundary: Flags) -> list[Numbers]:
        """For each layer, the rows that each token sees."""
        window = neighbours(is_boundary, self.offsets)
        ends = itertools.accumulate(len(layer.offsets) for layer in self.layers)
        return [window[:, start:end].copy() for start, end in itertools.pairwise([0, *ends])]


def neighbours(is_boundary: Flags, offsets: Numbers) -> Numbers:
    """For each token, the rows at these offsets, or row 0, a boundary, beyond its sentence."""
    sentence = is_boundary.cumsum()
    others = np.where(is_boundary, -1, sentence)
    sentence[is_boundary] = -2
    window: Numbers = offsets[:, None] + np.arange(len(sentence))
    window *= others.take(window, mode="clip") == sentence
    return window.T


def recall(signals: Floats, is_boundary: Flags) -> Floats:
    """What each token is told of those before it, and of those after it.

    Each channel of a memory is carried along the sentence, half of them from either end. At a
    token it fades, by at least 1, and is raised to the token's mark:

        memory = max(memory - 1 - fade, mark)

    So a channel can say "a finite verb came before", and forget it at "that" or "and".
    """
    marks, faded = travelling(signals, is_boundary)
    return handed_on(np.maximum.accumulate(marks + faded) - faded, is_boundary)


def travelling(signals: Floats, is_boundary: Flags) -> tuple[Floats, Floats]:
    """The marks and the running sums of the fades, each channel in the order of its travel."""
    channels = signals.shape[1] // 2
    marks, fades = signals[:, :channels], signals[:, channels:] + 1
    marks[is_boundary] = 0
    fades[is_boundary] = LIMIT
    return turned(marks), turned(fades).cumsum(axis=0)


def handed_on(memory: Floats, is_boundary: Flags) -> Floats:
    """For each token, the memory as it arrives. A boundary is the same in every sentence."""
    arriving = np.zeros_like(memory)
    arriving[1:] = memory[:-1]
    arriving = turned(arriving)
    arriving[is_boundary] = 0
    return arriving


def turned(channels: Floats) -> Floats:
    """With the second half of the channels running backwards."""
    half = channels.shape[1] // 2
    return np.concatenate((channels[:, :half], channels[::-1, half:]), axis=1)
