"""How well models of independence fit a term's contingency table (McInnes et al., 2007)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.counting import Pattern

Table: TypeAlias = NDArray[np.float64]
"""One axis a word: index 1 where the word is in its place, 0 where another word is."""

Statistic: TypeAlias = Callable[[Table, Table], float]

TRIGRAM_MODELS = (
    ((0,), (1,), (2,)),
    ((0, 1), (2,)),
    ((0,), (1, 2)),
    ((0, 2), (1,)),
)
"""Models 1 to 4, each as the groups of positions that it takes to be independent."""


def contingency_table(words: Sequence[str], count: Callable[[Pattern], int]) -> Table:
    """All 2^n cells, from the positional marginals that `count` gives."""
    table = np.zeros((2,) * len(words))
    for present in np.ndindex(table.shape):
        table[present] = count(
            [w if kept else None for w, kept in zip(words, present, strict=True)]
        )
    for axis in range(len(words)):
        cells = table.swapaxes(0, axis)
        cells[0] -= cells[1]  # "Any word here" less "this word here" leaves "another word".
    return table


def expected_table(table: Table, groups: Sequence[Sequence[int]]) -> Table:
    """The counts to expect if the groups of positions were independent of one another."""
    total = max(table.sum(), 1.0)
    expected = np.full(table.shape, total)
    for group in groups:
        others = tuple(axis for axis in range(table.ndim) if axis not in group)
        expected *= table.sum(axis=others, keepdims=True) / total
    return expected


def g_squared(observed: Table, expected: Table) -> float:
    seen = observed > 0
    return max(0.0, 2 * float(observed[seen] @ np.log(observed[seen] / expected[seen])))


def chi_squared(observed: Table, expected: Table) -> float:
    possible = expected > 0
    return float(((observed - expected)[possible] ** 2 / expected[possible]).sum())


def trigram_fits(table: Table, statistic: Statistic = g_squared) -> tuple[float, ...]:
    """The misfit of models 1 to 4. The lower of models 2 (left) and 3 (right) decides."""
    return tuple(statistic(table, expected_table(table, model)) for model in TRIGRAM_MODELS)


def split_fits(table: Table, statistic: Statistic = g_squared) -> dict[int, float]:
    """The misfit of cutting the term in two before each word; for trigrams, models 3 and 2."""
    return {
        cut: statistic(table, expected_table(table, (range(cut), range(cut, table.ndim))))
        for cut in range(1, table.ndim)
    }
