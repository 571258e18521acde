"""Inference in a linear chain, from each word's tag scores and the scores of tag pairs."""

import numpy as np
from numpy.typing import NDArray

Scores = NDArray[np.float32]


def best_path(scores: Scores, transitions: Scores) -> list[int]:
    """Viterbi's algorithm; `transitions[a, b]` scores tag b after tag a."""
    best = scores.copy()
    for position in range(1, len(best)):
        best[position] += (best[position - 1, :, None] + transitions).max(axis=0)
    path = [int(best[-1].argmax())]
    for row in best[-2::-1]:
        path.append(int((row + transitions[:, path[-1]]).argmax()))
    return path[::-1]


def tag_probabilities(scores: Scores, transitions: Scores) -> NDArray[np.float64]:
    """The forward-backward algorithm."""
    local = np.exp(scores - scores.max(axis=1, keepdims=True), dtype=np.float64)
    step = np.exp(transitions, dtype=np.float64)
    forward, backward = local.copy(), np.ones_like(local)
    for position in range(1, len(local)):
        forward[position] *= forward[position - 1] @ step
        forward[position] /= forward[position].sum()
    for position in range(len(local) - 2, -1, -1):
        backward[position] = step @ (local[position + 1] * backward[position + 1])
        backward[position] /= backward[position].sum()
    joint = forward * backward
    probabilities: NDArray[np.float64] = joint / joint.sum(axis=1, keepdims=True)
    return probabilities
