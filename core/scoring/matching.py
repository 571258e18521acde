"""Which brackets of the test trees are also in the gold trees, and how the others are wrong."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from bracketlab.core.model import BracketlabError, Tree
from bracketlab.core.scoring.alignment import Skip, align
from bracketlab.core.scoring.conventions import LABELLED, Convention
from bracketlab.core.scoring.tree_arrays import (
    Codes,
    Flags,
    Ints,
    TreeArrays,
    running_total,
    runs_of,
)


class Verdict(IntEnum):
    MATCHED = 0
    MISSING = 1
    """In gold only."""
    EXTRA = 2
    """In the test only, but it would fit into the gold tree."""
    CROSSING = 3
    """In the test only, and it cuts through a gold bracket."""
    RELABELLED = 4
    """In both, under different labels."""
    IGNORED = 5
    """The convention does not count it."""


@dataclass(frozen=True, eq=False)
class Side:
    """The brackets that count, of gold or of the test, in preorder, over the words that count."""

    arrays: TreeArrays
    words: Ints
    """The number in the arrays of each word that counts."""
    sentences: Ints
    starts: Ints
    ends: Ints
    labels: Ints
    sources: Ints
    """Each bracket's number in the arrays; -1 for a wrapper."""
    verdicts: Ints


@dataclass(frozen=True, eq=False)
class Judgement:
    convention: Convention
    gold: Side
    test: Side
    labels: Sequence[str]
    """What the label codes of both sides stand for."""
    skips: Sequence[Skip]


class Marks(NamedTuple):
    """A verdict for each of a tree's `brackets`, in their order."""

    gold: tuple[Verdict, ...]
    test: tuple[Verdict, ...]


def judge(
    gold: Iterable[Tree] | TreeArrays, test: Iterable[Tree] | TreeArrays, convention: Convention
) -> Judgement:
    return judge_each(TreeArrays.of(gold), [TreeArrays.of(test)], convention)[0]


def judge_each(
    gold: TreeArrays, tests: Sequence[TreeArrays], convention: Convention
) -> list[Judgement]:
    """Gold's side is made once for the tests that leave the same words to count."""
    judgements, codes = [], Codes()
    sides: dict[bytes, Side] = {}
    for test in tests:
        gold_counts, test_counts, skips = align(gold, test, convention)
        if (key := gold_counts.tobytes()) not in sides:
            sides[key] = _side(gold, gold_counts, convention, codes, Verdict.MISSING)
        found = _side(test, test_counts, convention, codes, Verdict.EXTRA)
        judgements.append(_judged(Judgement(convention, sides[key], found, list(codes), skips)))
    return judgements


def judge_instead(judgement: Judgement, test: TreeArrays) -> Judgement:
    """Other brackets over gold's own words, on the same sentences. Gold's side is made once."""
    counts = np.zeros(len(test.tags), bool)
    counts[judgement.gold.words] = True
    codes = Codes({label: code for code, label in enumerate(judgement.labels)})
    found = _side(test, counts, judgement.convention, codes, Verdict.EXTRA)
    return _judged(replace(judgement, test=found, labels=list(codes)))


def _judged(judgement: Judgement) -> Judgement:
    unjudged = np.full_like(judgement.gold.verdicts, Verdict.MISSING)
    judgement = replace(judgement, gold=replace(judgement.gold, verdicts=unjudged))
    _pair_up(judgement)
    _find_crossing(judgement.gold, judgement.test)
    return judgement


def mark(gold: Tree, test: Tree, convention: Convention = LABELLED) -> Marks:
    """The verdicts on one sentence, whose words must be the same on both sides."""
    judgement = judge([gold], [test], convention)
    if judgement.skips:
        raise BracketlabError(f"The trees cannot be compared: {judgement.skips[0].reason}.")

    def in_order(side: Side) -> tuple[Verdict, ...]:
        verdicts = dict(zip(side.sources.tolist(), side.verdicts.tolist(), strict=True))
        return tuple(
            Verdict(verdicts.get(at, Verdict.IGNORED)) for at in range(len(side.arrays.starts))
        )

    return Marks(in_order(judgement.gold), in_order(judgement.test))


def _side(
    arrays: TreeArrays, counts: Flags, convention: Convention, codes: Codes, verdict: Verdict
) -> Side:
    def code(counted: str | None) -> int:
        return -1 if counted is None else codes[counted]

    starts, ends, sources = arrays.starts, arrays.ends, np.arange(len(arrays.starts))
    counted, numbers = _counted_labels(convention, arrays.names)
    labels = np.array(list(map(code, counted)))[numbers][arrays.labels]
    if convention.counts_wrapper:
        places = np.searchsorted(starts, arrays.offsets[:-1])
        wrappers = {
            wrapper: code(None if wrapper is None else convention.counted_label(wrapper))
            for wrapper in set(arrays.wrappers)
        }
        starts = np.insert(starts, places, arrays.offsets[:-1])
        ends = np.insert(ends, places, arrays.offsets[1:])
        labels = np.insert(labels, places, [wrappers[wrapper] for wrapper in arrays.wrappers])
        sources = np.insert(sources, places, -1)

    before = running_total(counts)
    sentences, starts, ends = arrays.sentence_of_word[starts], before[starts], before[ends]
    kept = np.flatnonzero((labels >= 0) & (starts < ends))
    sentences, starts, ends = sentences[kept], starts[kept], ends[kept]
    if not convention.counts_trivial:
        widths = ends - starts
        telling = (widths > 1) & (widths < np.diff(before[arrays.offsets])[sentences])
        telling[1:] &= (starts[1:] != starts[:-1]) | (ends[1:] != ends[:-1])
        chosen = np.flatnonzero(telling)
        kept, sentences, starts, ends = (part[chosen] for part in (kept, sentences, starts, ends))
    verdicts = np.full(len(kept), verdict.value)
    words = np.flatnonzero(counts)
    return Side(arrays, words, sentences, starts, ends, labels[kept], sources[kept], verdicts)


@lru_cache(maxsize=16)
def _counted_labels(
    convention: Convention, names: tuple[str, ...]
) -> tuple[list[str | None], Ints]:
    """The distinct labels that the names count as, and which of them each name has."""
    counted = list(map(convention.counted_label, names))
    numbers = {label: number for number, label in enumerate(dict.fromkeys(counted))}
    return list(numbers), np.array([numbers[label] for label in counted])


def _pair_up(judgement: Judgement) -> None:
    gold, test, convention = judgement.gold, judgement.test, judgement.convention
    # In preorder these keys ascend, so a span's brackets are a run, and are found by bisection.
    stride = len(gold.words) + 1
    gold_spans, gold_runs = _runs(gold.starts * stride - gold.ends)
    test_spans, test_runs = _runs(test.starts * stride - test.ends)
    places = np.searchsorted(test_spans, gold_spans)
    shared = np.flatnonzero(np.append(test_spans, stride**2)[places] == gold_spans)
    firsts, lasts = gold_runs[shared], gold_runs[shared + 1]
    lows, highs = test_runs[places[shared]], test_runs[places[shared] + 1]

    # Where both sides have as many brackets on a span, they usually pair off in order.
    sizes = np.where(lasts - firsts == highs - lows, lasts - firsts, 0)
    here, there = runs_of(firsts, sizes), runs_of(lows, sizes)
    gold.verdicts[here] = test.verdicts[there] = Verdict.MATCHED
    unsettled = sizes == 0
    if convention.labelled:
        expected, found = gold.labels[here], test.labels[there]
        differing = np.flatnonzero(~same_labels(expected, found, judgement.labels, convention))
        gold.verdicts[here[differing]] = test.verdicts[there[differing]] = Verdict.RELABELLED
        spans = np.searchsorted(np.cumsum(sizes), differing, side="right")
        unsettled[spans[sizes[spans] > 1]] = True
    chains = (part[unsettled].tolist() for part in (firsts, lasts, lows, highs))
    _pair_chains(judgement, list(zip(*chains, strict=True)))


def same_labels(ones: Ints, others: Ints, names: Sequence[str], convention: Convention) -> Flags:
    same: Flags = ones == others
    for first, second in convention.equal_labels:
        if first in names and second in names:
            same |= (ones == names.index(first)) & (others == names.index(second))
    return same


def _runs(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct values of sorted keys, and the edges of their runs."""
    firsts = np.flatnonzero(np.diff(keys, prepend=keys[:1] - 1))
    return keys[firsts], np.append(firsts, len(keys))


def _pair_chains(judgement: Judgement, runs: list[tuple[int, ...]]) -> None:
    """Several brackets over one span are paired greedily from the outside in, as EVALB does."""
    if not runs:
        return
    gold, test, names = judgement.gold, judgement.test, judgement.labels
    convention = judgement.convention

    @cache
    def pairs(expected: bytes, found: bytes) -> list[tuple[int, int, int]]:
        unclaimed = dict(enumerate(names[code] for code in memoryview(found).cast("q")))
        made, unmatched = [], []
        for here, code in enumerate(memoryview(expected).cast("q")):
            for there, label in unclaimed.items():
                if not convention.labelled or convention.same_label(names[code], label):
                    made.append((here, there, Verdict.MATCHED.value))
                    del unclaimed[there]
                    break
            else:
                unmatched.append(here)
        rest = zip(unmatched, unclaimed, strict=False)
        return made + [(here, there, Verdict.RELABELLED.value) for here, there in rest]

    for first, last, low, high in runs:
        labels = gold.labels[first:last].tobytes(), test.labels[low:high].tobytes()
        for here, there, verdict in pairs(*labels):
            gold.verdicts[first + here] = test.verdicts[low + there] = verdict


def _find_crossing(gold: Side, test: Side) -> None:
    """A bracket crosses if, at some gap inside it, a gold bracket begins or ends that leaves it."""
    suspects = np.flatnonzero((test.verdicts == Verdict.EXTRA) & (test.ends - test.starts > 1))
    if not len(suspects):
        return
    starts, ends = test.starts[suspects], test.ends[suspects]
    leftmost, rightmost = np.arange(len(gold.words) + 1), np.arange(len(gold.words) + 1)
    np.minimum.at(leftmost, gold.ends, gold.starts)
    np.maximum.at(rightmost, gold.starts, gold.ends)
    inside = np.column_stack([starts + 1, ends]).ravel()
    leaves_left = np.minimum.reduceat(leftmost, inside)[::2] < starts
    leaves_right = np.maximum.reduceat(rightmost, inside)[::2] > ends
    test.verdicts[suspects[leaves_left | leaves_right]] = Verdict.CROSSING
