"""How far a corpus F1 can be trusted: the bootstrap, over sentences."""

from collections.abc import Sequence
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.scoring.scores import Score

RESAMPLES = 1_000
FEWEST_SENTENCES = 10
"""With fewer, resamples are so alike that the bootstrap claims a certainty it does not have."""
_NORMAL_95 = 1.96
_DRAWS_AT_ONCE = 200_000


class Interval(NamedTuple):
    """95%: for a score, the middle of the resamples."""

    low: float
    high: float


class Difference(NamedTuple):
    """Corpus F1 of a second system minus that of a first, on the sentences that both scored."""

    points: float
    sentences: int
    interval: Interval | None
    p_value: float | None
    """Two-sided. None, like the interval, where there are too few sentences."""


def confidence_interval(score: Score) -> Interval | None:
    """None where there are too few sentences."""
    return Bootstrap([score]).interval(score)


def paired_bootstrap(first: Score, second: Score) -> Difference:
    """Both must be scores against the same gold trees."""
    return Bootstrap([]).difference(first, second)


def f1_intervals(matched: NDArray[Any], brackets: NDArray[Any]) -> list[Interval]:
    """From counts of (systems, sentences); `brackets` are gold's and the system's together.

    Empty where there are too few sentences.
    """
    if np.count_nonzero(brackets.any(axis=0)) < FEWEST_SENTENCES:
        return []
    return [_middle(row) for row in _resampled_counts(np.vstack([200.0 * matched, brackets]))]


def share_interval(outcomes: Sequence[bool]) -> Interval | None:
    """Of the percentage of sentences that succeed; None where there are too few.

    It is Wilson's interval, since the bootstrap would claim certainty at 0% and at 100%.
    """
    if (size := len(outcomes)) < FEWEST_SENTENCES:
        return None
    share, pull = sum(outcomes) / size, _NORMAL_95**2 / size
    middle, reach = share + pull / 2, sqrt(pull * (share * (1 - share) + pull / 4))
    low, high = (round(100 * end / (1 + pull), 9) for end in (middle - reach, middle + reach))
    return Interval(low, high)


class Bootstrap:
    """Scores of the same sentences share their resamples. Seeded, so a figure can be repeated."""

    def __init__(self, scores: Sequence[Score]) -> None:
        self._resampled: dict[Score, NDArray[np.float64]] = {}
        self._resample(scores)

    def interval(self, score: Score) -> Interval | None:
        return _middle(self._resampled[score]) if score in self._resampled else None

    def difference(self, first: Score, second: Score) -> Difference:
        if not np.array_equal(first.scored, second.scored):
            first, second = first.of(second.scored), second.of(first.scored)
        self._resample([first, second])
        points = second.f1 - first.f1
        if first not in self._resampled or second not in self._resampled:
            return Difference(points, first.sentences, None, None)
        differences = self._resampled[second] - self._resampled[first]
        # Shifted to centre on nought, the resamples show what chance alone would do.
        as_extreme = int(np.count_nonzero(np.abs(differences - points) >= abs(points) - 1e-9))
        p_value = (as_extreme + 1) / (RESAMPLES + 1)
        return Difference(points, first.sentences, _middle(differences), p_value)

    def _resample(self, scores: Sequence[Score]) -> None:
        by_sentences: dict[bytes, list[Score]] = {}
        for score in scores:
            if score not in self._resampled and score.telling.sum() >= FEWEST_SENTENCES:
                by_sentences.setdefault(score.scored.tobytes(), []).append(score)
        for group in by_sentences.values():
            self._resampled.update(zip(group, _resampled_f1(group), strict=True))


def _middle(resampled: NDArray[np.float64]) -> Interval:
    tail = RESAMPLES // 40
    return Interval(*np.sort(resampled)[[tail, -tail - 1]].tolist())


def _resampled_f1(scores: Sequence[Score]) -> NDArray[np.float64]:
    columns = [200 * score.each.matched for score in scores]
    columns += [score.each.gold + score.each.test for score in scores]
    return _resampled_counts(np.array(columns, np.float64)[:, scores[0].scored])


def _resampled_counts(counts: NDArray[np.float64]) -> NDArray[np.float64]:
    """The upper rows are the numerators of each system's F1, and the lower its denominators."""
    size = counts.shape[1]
    random = np.random.default_rng(0)
    sums = []
    batch = max(1, _DRAWS_AT_ONCE // size)
    times_drawn = np.empty((min(batch, RESAMPLES), size))
    for done in range(0, RESAMPLES, batch):
        rows = times_drawn[: RESAMPLES - done]
        for row in rows:
            row[:] = np.bincount(random.integers(size, size=size), minlength=size)
        sums.append(counts @ rows.T)
    matched, brackets = np.split(np.hstack(sums), 2)
    f1: NDArray[np.float64] = matched / np.maximum(brackets, 1)
    return f1
