"""The recurrent layer of `vaux.tagging.links` in real numbers, with its gradient."""

from __future__ import annotations

import numpy as np

from vaux.learning.layers import SCALE, TOP, Linear, Module
from vaux.learning.optimizers import Muon
from vaux.tagging.dense import WEIGHT_UNIT, Dense, Flags, Floats
from vaux.tagging.links import GATE_UNIT

_SLOPE = np.float32(SCALE / GATE_UNIT)  # of a gate


class Recurrent(Module):
    """Both directions run side by side. Their arrays are step × direction × sentence × channel."""

    def __init__(self, inputs: int, width: int, random: np.random.Generator) -> None:
        self._width = width
        self._inputs = Linear(inputs, 6 * width, random, gain=1.5)
        shape = width, 3 * width
        self._loops = [Muon(random.normal(0, 1 / width**0.5, shape), WEIGHT_UNIT) for _ in range(2)]

    def forward(self, vectors: Floats, is_token: Flags) -> Floats:
        """A state stays 0 over the padding that its direction meets first."""
        self._is_token = is_token
        signals = self._by_step(self._inputs.forward(vectors) * is_token.reshape(-1, 1))
        loops, width = np.stack([loop.values for loop in self._loops]), self._width
        shape = (len(signals) + 1, *signals.shape[1:3], width)
        cells, states = self._cells, self._states = np.zeros((2, *shape), signals.dtype)
        for step, signal in enumerate(signals):
            signal += states[step] @ loops
            signal.clip(-TOP, TOP, out=signal)
            gates = signal[..., width:] * _SLOPE + 0.5
            cells[step + 1] = cells[step] + (signal[..., :width] - cells[step]) * gates[..., :width]
            np.multiply(cells[step + 1], gates[..., width:], out=states[step + 1])
        self._signals = signals
        return self._by_token(states[1:])

    def backward(self, gradient: Floats) -> Floats:
        signals, cells, width = self._signals, self._cells, self._width
        candidates, taking, giving = np.split(signals, 3, axis=3)
        taking, giving = taking * _SLOPE + 0.5, giving * _SLOPE + 0.5
        # What each signal does to the cell, or the last to the state. It becomes their gradient.
        effects = np.concatenate(
            (taking, (candidates - cells[:-1]) * _SLOPE, cells[1:] * _SLOPE), 3
        )
        effects *= np.abs(signals) < TOP
        keeping, of_states = 1 - taking, self._by_step(gradient)
        loops = np.stack([loop.values.T for loop in self._loops])
        of_cell = carried = np.zeros_like(cells[0])
        for step in reversed(range(len(signals))):
            of_state, effect = of_states[step] + carried, effects[step]
            of_cell = of_cell + of_state * giving[step]
            effect[..., :width] *= of_cell
            effect[..., width : 2 * width] *= of_cell
            effect[..., 2 * width :] *= of_state
            of_cell *= keeping[step]
            carried = effect @ loops
        for side, loop in enumerate(self._loops):
            earlier = self._states[:-1, side].reshape(-1, width)
            loop.gradient = earlier.T @ effects[:, side].reshape(-1, 3 * width)
        return self._inputs.backward(self._by_token(effects) * self._is_token.reshape(-1, 1))

    def export(self) -> tuple[Dense, Dense]:
        weights, bias = self._inputs.export()
        forward, backward = (
            Dense(np.vstack((columns, loop.whole() / np.float32(WEIGHT_UNIT))), half)
            for columns, half, loop in zip(
                np.hsplit(weights, 2), np.split(bias, 2), self._loops, strict=True
            )
        )
        return forward, backward

    def _by_step(self, rows: Floats) -> Floats:
        sides = rows.reshape(*self._is_token.shape, 2, -1).transpose(1, 2, 0, 3)
        return np.stack((sides[:, 0], sides[::-1, 1]), axis=1)

    def _by_token(self, steps: Floats) -> Floats:
        sides = np.stack((steps[:, 0].swapaxes(0, 1), steps[::-1, 1].swapaxes(0, 1)), axis=2)
        return sides.reshape(self._is_token.size, -1)
