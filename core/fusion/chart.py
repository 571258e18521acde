"""How likely each span is to be a bracket, summed over every tree of the sentence.

A tree is any set of spans that do not cross and that holds the whole sentence; its weight is the
exponential of its spans' summed scores. Nothing is binarised, so each tree is counted once.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.learning.compiling import compiled
from bracketlab.core.model import Constraints, Span, crosses

Chart: TypeAlias = NDArray[np.float64]
"""Indexed by a span's start and end."""

_CERTAIN = 1e4
_NEGLIGIBLE, _NEGLIGIBLE_LOG = 1e-12, -30.0
WORTH_KEEPING = 0.45
"""A bracket raises expected F1 if its probability is over half of that F1."""


@compiled()
def span_marginals(scores: Chart) -> Chart:
    """Inside-outside, in logarithms on the way up and in probabilities on the way down.

    `scores` and the result are (words + 1, words + 1), indexed by start and end. A row of siblings
    is its first child and then the rest, so each way to divide a span is derived exactly once.
    """
    length = len(scores) - 1
    child = np.zeros(scores.shape)  # The span as one child: a bracket, or a bare word.
    several = np.zeros(scores.shape)  # As two children or more.
    siblings = np.zeros(scores.shape)  # As either.
    for start in range(length):
        child[start, start + 1] = np.logaddexp(0.0, scores[start, start + 1])
        siblings[start, start + 1] = child[start, start + 1]
    for width in range(2, length + 1):
        for start in range(length - width + 1):
            end = start + width
            peak = -np.inf
            for split in range(start + 1, end):
                peak = max(peak, child[start, split] + siblings[split, end])
            total = 0.0
            for split in range(start + 1, end):
                gap = child[start, split] + siblings[split, end] - peak
                if gap > _NEGLIGIBLE_LOG:
                    total += np.exp(gap)
            several[start, end] = peak + np.log(total)
            child[start, end] = several[start, end] + scores[start, end]
            siblings[start, end] = np.logaddexp(several[start, end], child[start, end])

    marginals = np.zeros(scores.shape)
    as_siblings = np.zeros(scores.shape)
    marginals[0, length] = 1.0
    for width in range(length, 1, -1):
        for start in range(length - width + 1):
            end = start + width
            divided = marginals[start, end] + as_siblings[start, end]
            marginals[start, end] += as_siblings[start, end] * np.exp(
                child[start, end] - siblings[start, end]
            )
            if divided > _NEGLIGIBLE:
                for split in range(start + 1, end):
                    gap = child[start, split] + siblings[split, end] - several[start, end]
                    share = divided * np.exp(gap)
                    marginals[start, split] += share
                    as_siblings[split, end] += share
    if length > 1:
        for start in range(length):
            marginals[start, start + 1] = np.exp(scores[start, start + 1] - child[start, start + 1])
    return marginals


def constrained(scores: Chart, constraints: Constraints) -> Chart:
    scores = scores.copy()
    for span in constraints.forbidden:
        scores[span] = -_CERTAIN
    for span in constraints.required:
        scores[span] = _CERTAIN
    return scores


def parts_parentheses(words: Sequence[str]) -> NDArray[np.bool_]:
    """By start and end: whether the span holds just one of a pair of round or square brackets."""
    innermost = np.zeros(len(words) + 1, np.int64)  # Which pair each gap lies in.
    opened = []
    for at, word in enumerate(words):
        if word in ("(", "["):
            opened.append(at)
        elif opened and words[opened[-1]] + word in ("()", "[]"):
            gaps = innermost[opened.pop() + 1 : at + 1]
            gaps[gaps == 0] = at
    parted: NDArray[np.bool_] = innermost[:, None] != innermost
    return parted


def likely_spans(marginals: Chart) -> list[Span]:
    """The spans to bracket for the best expected F1, likeliest first."""
    starts, ends = np.nonzero(marginals > WORTH_KEEPING)
    order = np.argsort(-marginals[starts, ends], kind="stable")
    kept: list[Span] = []
    for span in zip(starts[order].tolist(), ends[order].tolist(), strict=True):
        # Two spans that cross cannot both be likelier than not.
        if marginals[span] > 0.501 or not any(crosses(span, other) for other in kept):
            kept.append(span)
    return kept
