"""Algorithm 1: the largest standard fragment that each pair of nodes shares, without trying pairs.

In a standard fragment a node keeps all of its children or none. A fragment is grown in preorder,
together with the nodes that it fits so far. At each place they either divide by their production
there, or all go on with an open slot. A branch lives while it has a witness: two nodes, of
different trees and contexts, that differ at every open slot. So every living branch ends in a
wanted fragment, with its count, and the time follows the fragments' occurrences.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.fusion.fragments.forest import (
    AFTER,
    CONTEXTS,
    NODES,
    PRODUCTION,
    TREES,
    Fragment,
    Group,
    IndexedTreebank,
    NodeTable,
)
from bracketlab.core.learning.arrays import Integers
from bracketlab.core.learning.compiling import compiled
from bracketlab.core.model import Progress

_NOTHING, _SAME_TREE, _SAME_CONTEXT = -1, -2, -3
_open_slot = lru_cache(maxsize=1_000)(Fragment)


def standard_fragments(forest: IndexedTreebank, progress: Progress) -> list[tuple[Fragment, int]]:
    """With their counts, by production and then by the first pair that shares them."""
    fragments, subtrees = forest.fragments, forest.subtrees
    productions, after = forest.productions, forest.after

    def common(node: int, partner: int) -> Fragment:
        """Of two nodes whose subtrees differ."""
        kind, text, below = fragments[node]
        if productions[node] != productions[partner]:
            return _open_slot(kind, text)
        children = []
        node, partner = node + 1, partner + 1
        for child in below:
            children.append(child if subtrees[node] == subtrees[partner] else common(node, partner))
            node, partner = after[node], after[partner]
        return tuple.__new__(Fragment, (kind, text, tuple(children)))  # Twice as quick as a call.

    table, tally = forest.table(), np.zeros(len(forest.numbers), np.int64)
    found = []
    for group in forest.groups("Finding standard fragments", progress):
        for *_, node, partner, count in sorted(_grown(group, table, tally)):
            is_whole = subtrees[node] == subtrees[partner]
            found.append((fragments[node] if is_whole else common(node, partner), count))
    return found


@compiled()
def _grown(group: Group, table: NodeTable, tally: Integers) -> list[tuple[int, int, int, int, int]]:
    """For each fragment: its first witness, as columns of the group and as nodes, and its count.

    A branch is a stretch of `members`, and `places` holds the node that each has reached. The
    stretches of waiting branches form a stack. `tally` is all zeros before and after.
    """
    nodes = group[NODES]
    room = 0
    for node in nodes:
        room += table[node, AFTER] - node
    members, places = np.empty(room, np.int64), np.empty(room, np.int64)
    is_open = np.empty(room, np.bool_)
    scratch = np.empty((2, len(nodes)), np.int64)
    for member in range(len(nodes)):
        members[member], places[member] = member, _entered(table, nodes[member])
    found = []
    waiting = [(0, len(nodes), 0, False)]
    while waiting:
        first, last, steps, left_open = waiting.pop()
        is_open[steps] = left_open
        one, other = _witness(members[first:last], is_open[1 : steps + 1], group, table, scratch)
        if one == _NOTHING:
            continue
        if places[first] == table[nodes[members[first]], AFTER]:
            found.append((one, other, nodes[one], nodes[other], last - first))
            continue
        waiting.append((first, last, steps + 1, True))
        productions, top = scratch[0], last
        for at in range(first, last):
            productions[at - first] = table[places[at], PRODUCTION]
            tally[productions[at - first]] -= 1
        for at in range(first, last):
            production = productions[at - first]
            if tally[production] < -1:  # Minus its size; from here on, where its next member goes.
                size, tally[production] = -tally[production], top
                waiting.append((top, top + size, steps + 1, False))
                top += size
            if tally[production] > 0:
                members[tally[production]] = members[at]
                places[tally[production]] = _entered(table, places[at])
                tally[production] += 1
            places[at] = table[places[at], AFTER]
        for at in range(last - first):
            tally[productions[at]] = 0
    return found


@compiled()
def _entered(table: NodeTable, node: int) -> int:
    """The next place in a fragment that keeps this node's children. A tag's word comes with it."""
    return node + 2 if table[node, AFTER] == node + 2 else node + 1


@compiled()
def _witness(
    members: Integers, is_open: NDArray[np.bool_], group: Group, table: NodeTable, scratch: Integers
) -> tuple[int, int]:
    """The first pair that agrees in nothing that it must not, the later member first.

    Members that agree with the very first in the same thing agree with each other too, so whole
    runs of them are skipped.
    """
    agreements, run_ends = scratch[0], scratch[1]
    run = 1
    for later in range(1, len(members)):
        agreement = _agreement(members[0], members[later], is_open, group, table)
        if agreement == _NOTHING:
            return members[later], members[0]
        agreements[later] = agreement
        if agreement != agreements[run]:
            run = later
        run_ends[run] = later + 1
        start = 1
        while start < run:
            if agreements[start] != agreement:
                for earlier in members[start : run_ends[start]]:
                    if _agreement(earlier, members[later], is_open, group, table) == _NOTHING:
                        return members[later], earlier
            start = run_ends[start]
    return _NOTHING, _NOTHING


@compiled()
def _agreement(
    one: int, other: int, is_open: NDArray[np.bool_], group: Group, table: NodeTable
) -> int:
    """What keeps two members from being a witness: their context, their tree, or an open slot."""
    if group[CONTEXTS, one] == group[CONTEXTS, other]:
        return _SAME_CONTEXT
    if group[TREES, one] == group[TREES, other]:
        return _SAME_TREE
    here, there = _entered(table, group[NODES, one]), _entered(table, group[NODES, other])
    for step in range(len(is_open)):
        if not is_open[step]:
            here, there = _entered(table, here), _entered(table, there)
        elif table[here, PRODUCTION] == table[there, PRODUCTION]:
            return step
        else:
            here, there = table[here, AFTER], table[there, AFTER]
    return _NOTHING
