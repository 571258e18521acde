"""Fitting a CRF's weights: AdaGrad on the log-likelihood, with features dropped at random.

Dropping features makes endings and neighbours learn what the word itself would otherwise explain,
which is what counts on words that were never seen.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from bracketlab.core.model import Progress
from bracketlab.core.tagging.chain import Scores
from bracketlab.core.tagging.features import ABSENT, Keys

_EPOCHS = 12
_RATE = 0.2
_DROPOUT = 0.3
_NEGLIGIBLE_ERROR = 0.004
_SENTENCES_A_REPORT = 2_000


def fit(
    rows: Keys,
    gold: NDArray[np.int32],
    bounds: NDArray[np.int64],
    shape: tuple[int, int],
    progress: Progress,
) -> tuple[Scores, Scores]:
    """Weights (features by tags) and transitions. Sentence i is `bounds[i]` to `bounds[i + 1]`."""
    random = np.random.default_rng(0)
    weights, squares = np.zeros(shape, np.float32), np.zeros(shape, np.float32)
    transitions, transition_squares = np.zeros((2, shape[1], shape[1]), np.float32)
    for epoch in range(_EPOCHS):
        kept = rows * (random.integers(256, size=rows.shape, dtype=np.uint8) >= 256 * _DROPOUT)
        order = random.permutation(len(bounds) - 1)
        rate = _RATE * min(1, 2 * (1 - epoch / _EPOCHS))
        for first in range(0, len(order), _SENTENCES_A_REPORT):
            progress("Training the tagger", (epoch + first / len(order)) / _EPOCHS)
            batch = order[first : first + _SENTENCES_A_REPORT]
            _learn(
                kept, gold, bounds, batch, rate, weights, squares, transitions, transition_squares
            )
    weights *= 1 - _DROPOUT
    return weights, transitions


@njit(cache=True, fastmath=True, nogil=True)
def _learn(
    rows: Keys,
    gold: NDArray[np.int32],
    bounds: NDArray[np.int64],
    batch: NDArray[np.int64],
    rate: float,
    weights: Scores,
    squares: Scores,
    transitions: Scores,
    transition_squares: Scores,
) -> None:
    tags = len(transitions)
    step = np.exp(transitions)
    for sentence in batch:
        start, end = bounds[sentence], bounds[sentence + 1]
        errors, pair_errors = _expectations(_potentials(rows[start:end], weights), step)
        for position in range(start, end):
            errors[position - start, gold[position]] -= 1
            if position > start:
                pair_errors[gold[position - 1], gold[position]] -= 1
            for tag in range(tags):
                error = errors[position - start, tag]
                if abs(error) > _NEGLIGIBLE_ERROR:
                    for row in rows[position]:
                        if row != ABSENT:
                            squares[row, tag] += error * error
                            weights[row, tag] -= rate * error / np.sqrt(squares[row, tag] + 0.1)
        for before in range(tags):
            for tag in range(tags):
                error = pair_errors[before, tag]
                if abs(error) > _NEGLIGIBLE_ERROR:
                    transition_squares[before, tag] += error * error
                    change = rate * error / np.sqrt(transition_squares[before, tag] + 0.1)
                    transitions[before, tag] -= change
                    step[before, tag] = np.exp(transitions[before, tag])


@njit(cache=True, fastmath=True)
def _potentials(rows: Keys, weights: Scores) -> Scores:
    local = np.zeros((len(rows), weights.shape[1]), np.float32)
    for position in range(len(rows)):
        scores = local[position]
        for row in rows[position]:
            for tag in range(len(scores)):
                scores[tag] += weights[row, tag]
        highest = scores.max()
        for tag in range(len(scores)):
            scores[tag] = np.exp(max(scores[tag] - highest, -30))
    return local


@njit(cache=True, fastmath=True)
def _expectations(local: Scores, step: Scores) -> tuple[Scores, Scores]:
    """Forward-backward: each word's tag probabilities, and the expected count of each tag pair."""
    length, tags = local.shape
    forward = np.zeros_like(local)
    totals = np.ones(length, np.float32)
    for position in range(length):
        here = forward[position]
        for before in range(tags):
            mass = forward[position - 1, before] if position else 0
            if mass > 1e-7:
                for tag in range(tags):
                    here[tag] += mass * step[before, tag]
        for tag in range(tags):
            here[tag] = local[position, tag] * (here[tag] if position else 1)
        totals[position] = here.sum()
        for tag in range(tags):
            here[tag] /= totals[position]
    pairs = np.zeros_like(step)
    backward, ahead = np.ones(tags, np.float32), np.empty(tags, np.float32)
    for position in range(length - 1, 0, -1):
        for tag in range(tags):
            ahead[tag] = local[position, tag] * backward[tag] / totals[position]
        for before in range(tags):
            mass = forward[position - 1, before]
            total = np.float32(0)
            if mass > 1e-7:
                for tag in range(tags):
                    onward = step[before, tag] * ahead[tag]
                    pairs[before, tag] += mass * onward
                    total += onward
            backward[before] = total
            forward[position - 1, before] = mass * total
    return forward, pairs
