"""A project's layers as the arrays that the scorer takes, without making a tree of any."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, compress

import numpy as np

from bracketlab.core.model import BracketlabError
from bracketlab.core.project import Project
from bracketlab.core.project.columns import LayerColumns, PlainSentence
from bracketlab.core.scoring.tree_arrays import (
    DAMAGED,
    Codes,
    Flags,
    Ints,
    TreeArrays,
    running_total,
    runs_of,
    sizes_of,
)


def arrays_of(
    project: Project, layers: Sequence[LayerColumns], ids: Sequence[int], with_words: bool
) -> tuple[list[TreeArrays], list[str]]:
    """Gold, the first layer, must have every sentence. With the words come the sections.

    Tokens are slow to read, and unless words are wanted, layers with their own tags need none.
    """
    wanted = np.array(ids, np.int64)
    # All systems are judged on the same sentences, or their figures could not be compared.
    shared = np.all([np.isin(wanted, layer.ids) for layer in layers], axis=0)
    untagged = set().union(*map(_untagged, layers))
    read = project.sentences.plain([one for one in ids if with_words or one in untagged])
    gold, *systems = layers
    own_tags = _in_order(gold.tag_counts, np.searchsorted(gold.ids, wanted))
    blank = cache(lambda length: ("",) * length)
    words = [
        read[one].words if one in read else blank(length)
        for one, length in zip(ids, own_tags.tolist(), strict=True)
    ]
    # Where gold has only the tagger's tags, there is nothing to check a layer's tags against.
    checkable = np.repeat(own_tags > 0, sizes_of(words) * shared)
    found = [_arrays(gold, wanted, np.ones(len(ids), bool), words, read)]
    for layer in systems:
        arrays = _arrays(layer, wanted, shared, words, read)
        found.append(replace(arrays, tagged=arrays.tagged & checkable))
    return found, [read[one].section for one in ids] if with_words else []


def _untagged(layer: LayerColumns) -> set[int]:
    """The sentences in which some word has no tag of the layer's own."""
    counts = np.array(layer.tag_counts, np.int64)
    is_untagged = counts == 0
    blanks = np.flatnonzero(np.asarray(layer.tags) == 0)
    is_untagged[np.searchsorted(np.cumsum(counts), blanks, side="right")] = True
    return set(compress(layer.ids, is_untagged.tolist()))


def _in_order(counts: Sequence[int], rows: Ints) -> Ints:
    return np.array(counts, np.int64)[rows]


def _items(counts: Sequence[int], rows: Ints) -> Ints | slice:
    """Where the items of those rows lie, given how many each row of the layer has."""
    if np.array_equal(rows, np.arange(len(counts))):
        return slice(None)
    return runs_of(running_total(np.array(counts, np.int64))[rows], _in_order(counts, rows))


def _arrays(
    layer: LayerColumns,
    ids: Ints,
    present: Flags,
    words: Sequence[Sequence[str]],
    read: Mapping[int, PlainSentence],
) -> TreeArrays:
    """A sentence that is not present has no words, which the scorer takes as no parse."""
    words = [own if is_there else () for own, is_there in zip(words, present.tolist(), strict=True)]
    rows, lengths = np.searchsorted(layer.ids, ids[present]), sizes_of(words)[present]
    codes = Codes({name: code for code, name in enumerate(layer.names)})
    tag_counts = _in_order(layer.tag_counts, rows)
    if not np.array_equal(tag_counts, lengths * (tag_counts > 0)):
        raise BracketlabError(DAMAGED)
    tags = own = np.asarray(layer.tags)[_items(layer.tag_counts, rows)]
    if lacking := ids[present][tag_counts == 0].tolist():
        has_own = np.repeat(tag_counts > 0, lengths)
        tags = np.zeros(len(has_own), np.int64)
        tags[has_own] = own
        tags[~has_own] = codes.of(chain.from_iterable(read[one].tags for one in lacking))
    counts = np.zeros(len(ids), np.int64)
    counts[present] = _in_order(layer.bracket_counts, rows)
    table = np.asarray(layer.brackets).reshape(-1, 3)[_items(layer.bracket_counts, rows)]
    return TreeArrays.from_codes(
        words, codes, tags, counts, (table[:, 0], table[:, 1], table[:, 2])
    )
