"""The layers of the tagger's network in real numbers, each with its gradient.

Activations are on the scale of the finished network, divided by `SCALE`.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from vaux.learning.optimizers import Adam, Muon, Parameters
from vaux.tagging.dense import LIMIT, WEIGHT_UNIT, Dense, Flags, Floats, Numbers
from vaux.tagging.network import handed_on, travelling, turned

SCALE = 16
TOP = np.float32(LIMIT / SCALE)


class Module:
    def parameters(self) -> Iterator[Parameters]:
        """Its own, and those of its parts."""
        for value in vars(self).values():
            for part in value if isinstance(value, list) else [value]:
                if isinstance(part, Parameters):
                    yield part
                elif isinstance(part, Module):
                    yield from part.parameters()


class Linear(Module):
    def __init__(
        self, inputs: int, outputs: int, random: np.random.Generator, gain: float = 0.7
    ) -> None:
        self._weights = Muon(random.normal(0, gain / inputs**0.5, (inputs, outputs)), WEIGHT_UNIT)
        self._bias = Adam(np.zeros(outputs), SCALE, is_weight=False)

    def forward(self, inputs: Floats) -> Floats:
        self._inputs = inputs
        values: Floats = inputs @ self._weights.values
        values += self._bias.values
        return values

    def backward(self, gradient: Floats) -> Floats:
        self._weights.gradient = self._inputs.T @ gradient
        self._bias.gradient = gradient.sum(axis=0)
        below: Floats = gradient @ self._weights.values.T
        return below

    def export(self) -> Dense:
        return Dense(self._weights.whole() / np.float32(WEIGHT_UNIT), self._bias.whole())


class Limited(Linear):
    """Its outputs are held within the limit, and those that `kept` does not keep are 0."""

    least = -TOP

    def forward(self, inputs: Floats, kept: Floats | None = None) -> Floats:
        values = super().forward(inputs)
        self._gate = ((values > self.least) & (values < TOP)).astype(np.float32)
        values.clip(self.least, TOP, out=values)
        if kept is not None:
            values *= kept
            self._gate *= kept
        return values

    def backward(self, gradient: Floats) -> Floats:
        return super().backward(gradient * self._gate)


class Rectified(Limited):
    least = np.float32(0)


class Memory(Module):
    """`vaux.tagging.network.recall`, with the layer that gives its marks and fades."""

    def __init__(self, width: int, channels: int, random: np.random.Generator) -> None:
        self.signals = Rectified(width, 2 * channels, random)

    def forward(self, vectors: Floats, is_boundary: Flags) -> Floats:
        marks, faded = travelling(self.signals.forward(vectors) * SCALE, is_boundary)
        marks += faded
        highest = np.maximum.accumulate(marks)
        self._is_raised, self._is_boundary = marks == highest, is_boundary
        return handed_on(highest - faded, is_boundary) / np.float32(SCALE)

    def backward(self, gradient: Floats) -> Floats:
        """Until a channel is raised again, it depends on one mark and on each fade since."""
        tokens, channels = gradient.shape
        gradient[self._is_boundary] = 0
        later = np.zeros((tokens + 1, channels), gradient.dtype)
        later[: tokens - 1] = turned(gradient)[:0:-1].cumsum(axis=0)[::-1]
        raised_at = np.full((tokens, channels), tokens, np.int32)
        places = np.arange(1, tokens, dtype=np.int32)[:, None]
        np.copyto(raised_at[:-1], places, where=self._is_raised[1:])
        next_raised = np.minimum.accumulate(raised_at[::-1])[::-1]
        run = later[:-1] - later.take(next_raised * channels + np.arange(channels))
        by_mark = run * self._is_raised
        signals = np.concatenate((turned(by_mark), turned(by_mark - run)), axis=1)
        signals[self._is_boundary] = 0
        return self.signals.backward(signals)


class Convolution(Module):
    """A layer over a window of tokens, and over a memory if it has channels."""

    def __init__(
        self,
        offsets: tuple[int, ...],
        channels: int,
        width: int,
        outputs: int,
        random: np.random.Generator,
    ) -> None:
        self.offsets = offsets
        self.dense = Rectified(len(offsets) * width + channels, outputs, random)
        self.memory = Memory(width, channels, random) if channels else None
        self._width = width

    def forward(
        self, vectors: Floats, is_boundary: Flags, window: Numbers, kept: Floats | None
    ) -> Floats:
        self._window = window
        inputs = vectors.take(window, axis=0).reshape(len(vectors), -1)
        if self.memory:
            inputs = np.concatenate((inputs, self.memory.forward(vectors, is_boundary)), axis=1)
        return self.dense.forward(inputs, kept)

    def backward(self, gradient: Floats) -> Floats:
        spread, width = self.dense.backward(gradient), self._width
        tokens = len(spread)
        if self.memory:
            below = self.memory.backward(spread[:, len(self.offsets) * width :])
        else:
            below = np.zeros((tokens, width), spread.dtype)
        for column, offset in enumerate(self.offsets):
            at_offset = spread[:, column * width : (column + 1) * width]
            is_outside = self._window[:, column] == 0
            below[0] += at_offset[is_outside].sum(axis=0)
            at_offset[is_outside] = 0
            first, last = max(0, -offset), min(tokens, tokens - offset)
            if first < last:
                below[first + offset : last + offset] += at_offset[first:last]
        return below
