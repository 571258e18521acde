"""One bidirectional LSTM layer over a padded batch, with its gradient.

Arrays are (time, sentence, feature). The two directions run side by side, the second over each
sentence reversed, so padding always comes last and needs no mask.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float32]
Integers: TypeAlias = NDArray[np.int64]


class LstmPass:
    """Runs the layer and keeps what `backward` needs. Gates: input, forget, output, candidate."""

    def __init__(
        self, inputs: Floats, lengths: Integers, entry: Floats, loop: Floats, bias: Floats
    ) -> None:
        steps, batch, _ = inputs.shape
        size = loop.shape[1]
        times = np.arange(steps)[:, None]
        self._reversal = np.where(times < lengths, lengths - 1 - times, times), np.arange(batch)
        self._entry, self._loop = entry, loop
        self._inputs = np.stack([inputs, inputs[self._reversal]]).reshape(2, steps * batch, -1)
        driven = (self._inputs @ entry).reshape(2, steps, batch, 4 * size)
        driven += bias[:, None, None]

        self._gates = np.empty((steps, 4, 2, batch, size), np.float32)
        self._cells = np.zeros((steps + 1, 2, batch, size), np.float32)
        self._states = np.zeros((2, steps + 1, batch, size), np.float32)
        for time in range(steps):
            total = self._states[:, time] @ loop
            total += driven[:, time]
            gates = self._gates[time]
            gates[:] = np.tanh(total, out=total).reshape(2, batch, 4, size).transpose(2, 0, 1, 3)
            gates[:3] += 1  # (1 + tanh) / 2 is a sigmoid, and numpy's tanh is the faster.
            gates[:3] *= 0.5
            cell = np.multiply(gates[1], self._cells[time], out=self._cells[time + 1])
            cell += gates[0] * gates[3]
            np.multiply(gates[2], np.tanh(cell), out=self._states[:, time + 1])
        forward, backward = self._states[:, 1:]
        self.outputs: Floats = np.concatenate([forward, backward[self._reversal]], axis=2)

    def backward(self, output_slope: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The loss's slope at the inputs and at the three weights, from that at the outputs."""
        steps, _, _, batch, size = self._gates.shape
        from_above = np.stack(
            [output_slope[..., :size], output_slope[..., size:][self._reversal]], axis=1
        )
        slopes = np.empty((2, steps, batch, 4, size), np.float32)
        state_slope = np.zeros((2, batch, size), np.float32)
        cell_slope = np.zeros_like(state_slope)
        loop_back = np.ascontiguousarray(self._loop.transpose(0, 2, 1))
        for time in reversed(range(steps)):
            gates = self._gates[time]
            squashed = np.tanh(self._cells[time + 1])
            state_slope += from_above[time]
            cell_slope += state_slope * gates[2] * (1 - squashed * squashed)
            local = 2 * gates * (1 - gates)
            local[0] *= cell_slope * gates[3]
            local[1] *= cell_slope * self._cells[time]
            local[2] *= state_slope * squashed
            local[3] = cell_slope * gates[0] * (1 - gates[3] * gates[3])
            slopes[:, time] = local.transpose(1, 2, 0, 3)
            cell_slope *= gates[1]
            state_slope = slopes[:, time].reshape(2, batch, -1) @ loop_back
        flat = slopes.reshape(2, steps * batch, -1)
        states = self._states[:, :-1].reshape(2, steps * batch, size)
        by_direction = (flat @ self._entry.transpose(0, 2, 1)).reshape(2, steps, batch, -1)
        return (
            by_direction[0] + by_direction[1][self._reversal],
            self._inputs.transpose(0, 2, 1) @ flat,
            states.transpose(0, 2, 1) @ flat,
            flat.sum(axis=1),
        )
