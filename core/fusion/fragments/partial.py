"""Algorithm 2: for each node, the largest partial fragment that it shares with another tree.

The two roots have one production, which the fragment keeps. Below them children are aligned by
label, and a node may keep any subsequence of its children.

Partners are tried in the order of a bound on what they can share, until none is left that could
win; so only a few are ever aligned.
"""

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.fusion.fragments.alignment import shared_nodes, shared_size
from bracketlab.core.fusion.fragments.forest import (
    AFTER,
    CONTEXTS,
    NODES,
    SYMBOL,
    TAG,
    TREES,
    Fragment,
    Group,
    IndexedTreebank,
    NodeTable,
)
from bracketlab.core.fusion.fragments.occurrences import fitting
from bracketlab.core.fusion.fragments.paths import PathIndex, count_in_common, path_index
from bracketlab.core.learning.arrays import Integers
from bracketlab.core.learning.compiling import compiled
from bracketlab.core.model import Progress

_NO_PARTNER = -1
_MIXER = 0x2545F4914F6CDD1D


def partial_fragments(forest: IndexedTreebank, progress: Progress) -> list[tuple[Fragment, int]]:
    """With their counts, in the order of the first node that has each as its largest."""
    table = forest.table()
    found: dict[int, tuple[Fragment, int]] = {}
    for group in forest.groups("Finding partial fragments", progress):
        nodes = group[NODES]
        if forest.fragments[nodes[0]].kind == TAG:  # All are alike, so any partner will do.
            if (first := _first_with_partner(group)) != _NO_PARTNER:
                found[first] = forest.fragments[first], len(nodes)
            continue
        for rows, count in _largest(group, nodes.argsort(), table, path_index(nodes, table)):
            kept, ends = rows.T.tolist()
            found[kept[0]] = _fragment(forest, kept, ends, 0), count
    return [found[node] for node in sorted(found)]


def _fragment(forest: IndexedTreebank, kept: list[int], ends: list[int], at: int) -> Fragment:
    node = kept[at]
    whole = forest.fragments[node]
    if ends[at] - at == forest.after[node] - node:
        return whole
    children, child = [], at + 1
    while child < ends[at]:
        children.append(_fragment(forest, kept, ends, child))
        child = ends[child]
    return Fragment(whole.kind, whole.text, tuple(children))


@compiled()
def _first_with_partner(group: Group) -> int:
    for member in range(group.shape[1]):
        for other in range(group.shape[1]):
            is_apart = group[TREES, member] != group[TREES, other]
            if is_apart and group[CONTEXTS, member] != group[CONTEXTS, other]:
                return int(group[NODES, member])
    return _NO_PARTNER


@compiled()
def _largest(
    group: Group, order: Integers, table: NodeTable, index: PathIndex
) -> list[tuple[Integers, int]]:
    """Each distinct fragment with its count. Its rows hold a node and the row after its subtree."""
    nodes = group[NODES]
    row, stack = np.empty(len(index.paths), np.int64), np.empty(4 * len(index.paths), np.int64)
    is_used = np.zeros(len(index.paths), np.bool_)
    counts, pool = np.empty(len(nodes), np.uint16), np.empty(len(nodes), np.int64)
    found, seen = [], {0: True}
    for member in order:
        paths = index.paths[index.starts[member] : index.starts[member + 1]]
        count_in_common(index, paths, is_used, counts)
        partner = _best_partner(member, counts, group, table, pool, row, stack)
        if partner == _NO_PARTNER:
            continue
        kept = shared_nodes(table, nodes[member], nodes[partner], row, stack)
        rows, pattern = np.empty((len(kept), 2), np.int64), np.empty((len(kept), 2), np.int64)
        kept_paths, key = np.empty(len(kept), np.int64), 1
        for at in range(len(kept) - 1, -1, -1):
            node, end = kept[at], at + 1
            while end < len(kept) and kept[end] < table[node, AFTER]:
                end = rows[end, 1]
            rows[at, 0], pattern[at, 0] = node, table[node, SYMBOL]
            rows[at, 1] = pattern[at, 1] = end
            kept_paths[at] = paths[node - nodes[member]]
            key = (key + (table[node, SYMBOL] << 24) + end) * _MIXER
            key ^= key >> 29
        if key not in seen:
            seen[key] = True
            count_in_common(index, kept_paths, is_used, counts)
            size = 0
            for other in range(len(nodes)):
                if counts[other] == len(kept):
                    pool[size], size = nodes[other], size + 1
            found.append((rows, len(fitting(pattern, pool[:size], table, False))))
    return found


@compiled()
def _best_partner(
    member: int,
    bounds: NDArray[np.uint16],
    group: Group,
    table: NodeTable,
    pool: Integers,
    row: Integers,
    stack: Integers,
) -> int:
    """The member of another tree and context that shares most; of equals, the first.

    Each round tries those with the highest bound, and keeps in `pool` those that could still win.
    """
    nodes, trees, contexts = group[NODES], group[TREES], group[CONTEXTS]
    tree, context, highest = trees[member], contexts[member], np.uint16(0)
    for other in range(len(bounds)):
        bounds[other] *= (trees[other] != tree) & (contexts[other] != context)
    for other in range(len(bounds)):
        highest = max(highest, bounds[other])
    if not highest:
        return _NO_PARTNER
    partner = 0
    while bounds[partner] != highest:
        partner += 1
    best = shared_size(table, nodes[member], nodes[partner], row, stack)
    size = 0
    for other in range(partner if best == highest else 0, len(bounds)):
        if bounds[other] >= best:
            if best == highest and trees[other] > trees[partner]:
                break
            pool[size], size = other, size + 1
    for level in range(np.int64(highest), 0, -1):
        remaining = 0
        for other in pool[:size]:
            if best <= bounds[other] < level:
                pool[remaining], remaining = other, remaining + 1
            elif bounds[other] == level:
                # Within a later tree the outer of two nodes is first; elsewhere, the inner.
                is_first = other < partner
                if trees[other] == trees[partner] > tree:
                    is_first = nodes[other] < nodes[partner]
                if level + is_first > best:
                    shared = shared_size(table, nodes[member], nodes[other], row, stack)
                    if shared + is_first > best:
                        best, partner = shared, other
        size = remaining
    return partner
