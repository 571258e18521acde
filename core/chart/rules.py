"""Rules of any length, and the tables of one- and two-child steps that the chart runs on."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Rule(NamedTuple):
    lhs: str
    rhs: tuple[str, ...]
    log_probability: float = 0.0


class StepTable(NamedTuple):
    """The steps whose first child is node n are rows first[n] to first[n + 1], by second child."""

    first: NDArray[np.int32]
    second_child: NDArray[np.int32]
    parent: NDArray[np.int32]
    score: NDArray[np.float64]


def binarise(rules: Sequence[Rule], numbers: dict[str, int]) -> tuple[StepTable, StepTable]:
    """The unary and the binary steps. Nodes past the symbols are prefixes that rules share."""
    prefixes: dict[tuple[int, int], int] = {}
    unary, binary = [], []
    for lhs, rhs, score in rules:
        if not rhs or not score <= 0:
            raise ValueError(f"a rule for {lhs} is empty, or its probability is not from 0 to 1")
        node = numbers[rhs[0]]
        for symbol in rhs[1:-1]:
            node = prefixes.setdefault((node, numbers[symbol]), len(numbers) + len(prefixes))
        if len(rhs) == 1:
            unary.append((node, 0, numbers[lhs], score))
        else:
            binary.append((node, numbers[rhs[-1]], numbers[lhs], score))
    binary += [(node, symbol, prefix, 0.0) for (node, symbol), prefix in prefixes.items()]
    nodes = len(numbers) + len(prefixes)
    return _table(unary, nodes), _table(binary, nodes)


def _table(steps: Iterable[tuple[int, int, int, float]], nodes: int) -> StepTable:
    rows = np.array(sorted(steps), dtype=np.float64).reshape(-1, 4)
    first = np.searchsorted(rows[:, 0], np.arange(nodes + 1)).astype(np.int32)
    second_child, parent = rows[:, 1].astype(np.int32), rows[:, 2].astype(np.int32)
    return StepTable(first, second_child, parent, rows[:, 3].copy())
