"""The largest partial fragment under two nodes with one production.

The roots keep all their children, in place. Below them children are aligned as a heaviest common
subsequence, in which a pair weighs what it shares.
"""

import numpy as np

from bracketlab.core.fusion.fragments.forest import AFTER, SUBTREE, SYMBOL, NodeTable
from bracketlab.core.learning.arrays import Integers
from bracketlab.core.learning.compiling import compiled

_NEEDS_ALIGNING = -1


@compiled()
def _plain_size(table: NodeTable, node: int, other: int) -> int:
    if table[node, SYMBOL] != table[other, SYMBOL]:
        return 0
    size: int = table[node, AFTER] - node
    if table[node, SUBTREE] == table[other, SUBTREE]:
        return size
    return 1 if size == 2 else _NEEDS_ALIGNING


@compiled()
def shared_size(table: NodeTable, root: int, other: int, row: Integers, stack: Integers) -> int:
    """The number of nodes shared. `row` and `stack` are room to work in."""
    size, ours, theirs = 1, root + 1, other + 1
    while ours < table[root, AFTER]:
        size += _aligned_size(table, ours, theirs, row, stack)
        ours, theirs = table[ours, AFTER], table[theirs, AFTER]
    return size


@compiled()
def _aligned_size(table: NodeTable, node: int, other: int, row: Integers, stack: Integers) -> int:
    """The number of nodes shared by two that lie below the roots.

    One row of each subsequence table is kept, at the places of `other`'s nodes. The recursion is
    written out, since numba cannot cache a recursive function.
    """
    size = _plain_size(table, node, other)
    if size != _NEEDS_ALIGNING:
        return size
    root, depth = other, 0
    ours, theirs, diagonal, left = node + 1, other + 1, 0, 0
    while True:
        if ours == table[node, AFTER]:
            size = 1 + left
            if depth == 0:
                return size
            depth -= 4
            ours, theirs = node, other
            node, other = stack[depth], stack[depth + 1]
            diagonal, left = stack[depth + 2], stack[depth + 3]
        else:
            size = _plain_size(table, ours, theirs)
            if size == _NEEDS_ALIGNING:
                stack[depth], stack[depth + 1] = node, other
                stack[depth + 2], stack[depth + 3] = diagonal, left
                node, other, depth = ours, theirs, depth + 4
                ours, theirs, diagonal, left = node + 1, other + 1, 0, 0
                continue
        above = row[theirs - root] if ours > node + 1 else 0
        row[theirs - root] = left = max(left, above, diagonal + size)
        diagonal, theirs = above, table[theirs, AFTER]
        if theirs == table[other, AFTER]:
            ours = table[ours, AFTER]
            if ours < table[node, AFTER]:
                theirs, diagonal, left = other + 1, 0, 0


@compiled()
def shared_nodes(
    table: NodeTable, root: int, other: int, row: Integers, stack: Integers
) -> list[int]:
    """The shared nodes from `root` down, in preorder. Of equal alignments, the leftmost."""
    kept = [root]
    ours, theirs = _children(table, root), _children(table, other)
    waiting = [(ours[at], theirs[at]) for at in range(len(ours) - 1, -1, -1)]
    while waiting:
        node, other = waiting.pop()
        size = _plain_size(table, node, other)
        for below in range(node, node + max(1, size)):
            kept.append(below)
        if size != _NEEDS_ALIGNING:
            continue
        ours, theirs = _children(table, node), _children(table, other)
        best = np.zeros((len(ours) + 1, len(theirs) + 1), np.int64)
        for down in range(len(ours)):
            for across in range(len(theirs)):
                size = _aligned_size(table, ours[down], theirs[across], row, stack)
                skipping = max(best[down, across + 1], best[down + 1, across])
                best[down + 1, across + 1] = max(skipping, best[down, across] + size)
        down, across = len(ours), len(theirs)
        while best[down, across]:
            if best[down, across] == best[down - 1, across]:
                down -= 1
            elif best[down, across] == best[down, across - 1]:
                across -= 1
            else:
                down, across = down - 1, across - 1
                waiting.append((ours[down], theirs[across]))
    return kept


@compiled()
def _children(table: NodeTable, node: int) -> list[int]:
    children, child = [], node + 1
    while child < table[node, AFTER]:
        children.append(child)
        child = table[child, AFTER]
    return children
