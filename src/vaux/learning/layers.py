"""The layers of the tagger's network in real numbers, each with its gradient.

Activations are on the scale of the finished network, divided by `SCALE`.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from vaux.tagging.network import (
    LIMIT,
    WEIGHT_UNIT,
    Dense,
    Flags,
    Floats,
    Numbers,
    handed_on,
    travelling,
    turned,
)

SCALE = 16
TOP = np.float32(LIMIT / SCALE)
DECAY = 0.05
LARGEST = 127  # of a weight, once it is a whole number


class Adam:
    """One array of parameters, with Adam's moments. `unit` stands for 1 in the finished network."""

    def __init__(self, values: NDArray[np.floating], unit: int, *, is_weight: bool = True) -> None:
        self.values: Floats = values.astype(np.float32)
        self._mean = np.zeros_like(self.values)
        self._square = np.zeros_like(self.values)
        self._unit = unit
        self._is_weight = is_weight

    def step(self, gradient: Floats, rate: float, rows: Numbers | slice = slice(None)) -> None:
        mean = self._mean[rows] = 0.9 * self._mean[rows] + 0.1 * gradient
        square = self._square[rows] = 0.99 * self._square[rows] + 0.01 * gradient * gradient
        values = self.values[rows] * (1 - rate * DECAY * self._is_weight)
        values -= rate * mean / (np.sqrt(square) + 1e-4)
        if self._is_weight:
            values.clip(-LARGEST / self._unit, LARGEST / self._unit, out=values)
        self.values[rows] = values

    def whole(self) -> Floats:
        return np.rint(self.values * self._unit)


class Rectified:
    """A dense layer whose outputs are held between 0 and `top`."""

    def __init__(self, inputs: int, outputs: int, top: float, random: np.random.Generator) -> None:
        self._weights = Adam(random.normal(0, 0.7 / inputs**0.5, (inputs, outputs)), WEIGHT_UNIT)
        self._bias = Adam(np.zeros(outputs), SCALE, is_weight=False)
        self._top = top

    def forward(self, inputs: Floats, kept: Floats | None = None) -> Floats:
        values: Floats = inputs @ self._weights.values
        values += self._bias.values
        self._inputs, self._gate = inputs, ((values > 0) & (values < self._top)).astype(np.float32)
        values.clip(0, self._top, out=values)
        if kept is not None:
            values *= kept
            self._gate *= kept
        return values

    def backward(self, gradient: Floats, rate: float) -> Floats:
        local = gradient * self._gate
        below: Floats = local @ self._weights.values.T
        self._weights.step(self._inputs.T @ local, rate)
        self._bias.step(local.sum(axis=0), rate)
        return below

    def export(self) -> Dense:
        return Dense(self._weights.whole() / np.float32(WEIGHT_UNIT), self._bias.whole())


class Memory:
    """`vaux.tagging.network.recall`, with the layer that gives its marks and fades."""

    def __init__(self, width: int, channels: int, random: np.random.Generator) -> None:
        self.signals = Rectified(width, 2 * channels, float(TOP), random)

    def forward(self, vectors: Floats, is_boundary: Flags) -> Floats:
        marks, faded = travelling(self.signals.forward(vectors) * SCALE, is_boundary)
        marks += faded
        highest = np.maximum.accumulate(marks)
        self._is_raised, self._is_boundary = marks == highest, is_boundary
        return handed_on(highest - faded, is_boundary) / SCALE

    def backward(self, gradient: Floats, rate: float) -> Floats:
        """Until a channel is raised again, it depends on one mark and on each fade since."""
        tokens, channels = gradient.shape
        gradient[self._is_boundary] = 0
        later = np.zeros((tokens + 1, channels), np.float32)
        later[: tokens - 1] = turned(gradient)[:0:-1].cumsum(axis=0)[::-1]
        raised_at = np.full((tokens, channels), tokens, np.int32)
        places = np.arange(1, tokens, dtype=np.int32)[:, None]
        np.copyto(raised_at[:-1], places, where=self._is_raised[1:])
        next_raised = np.minimum.accumulate(raised_at[::-1])[::-1]
        run = later[:-1] - later.take(next_raised * channels + np.arange(channels))
        by_mark = run * self._is_raised
        signals = np.concatenate((turned(by_mark), turned(by_mark - run)), axis=1)
        signals[self._is_boundary] = 0
        return self.signals.backward(signals, rate)


class Convolution:
    """A layer over a window of tokens, and over a memory if it has channels."""

    def __init__(
        self,
        offsets: tuple[int, ...],
        channels: int,
        width: int,
        outputs: int,
        top: float,
        random: np.random.Generator,
    ) -> None:
        self.offsets = offsets
        self.dense = Rectified(len(offsets) * width + channels, outputs, top, random)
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

    def backward(self, gradient: Floats, rate: float) -> Floats:
        spread, width = self.dense.backward(gradient, rate), self._width
        tokens = len(spread)
        if self.memory:
            below = self.memory.backward(spread[:, len(self.offsets) * width :], rate)
        else:
            below = np.zeros((tokens, width), np.float32)
        for column, offset in enumerate(self.offsets):
            own = spread[:, column * width : (column + 1) * width]
            is_outside = self._window[:, column] == 0
            below[0] += own[is_outside].sum(axis=0)
            own[is_outside] = 0
            first, last = max(0, -offset), min(tokens, tokens - offset)
            if first < last:
                below[first + offset : last + offset] += own[first:last]
        return below
