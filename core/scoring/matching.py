"""One sentence: which brackets of a test tree are also in the gold tree."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from bracketlab.core.model import Bracket, Span, Tree, base_label
from bracketlab.core.scoring.conventions import Convention

_QUOTE_MARKS = frozenset("'\"/")


class Verdict(StrEnum):
    MATCHED = "matched"
    MISSING = "missing"
    """In gold only."""
    EXTRA = "extra"
    """In the test tree only, but it would fit into the gold tree."""
    CROSSING = "crossing"
    """In the test tree only, and it cuts through a gold bracket."""
    RELABELLED = "relabelled"
    """In both trees, under different labels."""
    IGNORED = "ignored"
    """The convention does not count it."""


class Judged(NamedTuple):
    """A bracket that counts. Its span is over the words that count."""

    start: int
    end: int
    label: str
    verdict: Verdict
    source: int
    """Its place in `Tree.brackets`; -1 for the wrapper."""


@dataclass(frozen=True, slots=True)
class Match:
    gold: tuple[Judged, ...]
    test: tuple[Judged, ...]
    gold_words: tuple[int, ...]
    """Where the words that count stand in the gold tree."""
    test_words: tuple[int, ...]


class Unscorable(Exception):
    """The trees are not over the same words. The message says how."""

    def __init__(self, reason: str, unparsed: bool = False) -> None:
        super().__init__(reason)
        self.unparsed = unparsed


def match(gold: Tree, test: Tree, convention: Convention) -> Match:
    """Judge every bracket of both trees, or raise Unscorable."""
    gold_words, test_words = words_that_count(gold, test, convention)
    expected = _counted(gold, gold_words, convention)
    found = _counted(test, test_words, convention)
    gold_verdicts = dict.fromkeys(expected, Verdict.MISSING)
    test_verdicts: dict[int, Verdict] = {}

    unclaimed: dict[Span, list[int]] = {}
    for place, bracket in found.items():
        unclaimed.setdefault(bracket.span, []).append(place)
    for verdict in Verdict.MATCHED, Verdict.RELABELLED:
        any_label = verdict is Verdict.RELABELLED or not convention.labelled
        for place, (start, end, label) in expected.items():
            if gold_verdicts[place] is Verdict.MISSING:
                for partner in unclaimed.get((start, end), ()):
                    if any_label or convention.same_label(label, found[partner].label):
                        gold_verdicts[place] = test_verdicts[partner] = verdict
                        unclaimed[start, end].remove(partner)
                        break

    if len(test_verdicts) < len(found):
        floor, ceiling = _tightest_around(list(expected.values()), len(gold_words))
        for place, (start, end, _) in found.items():
            if place not in test_verdicts:
                cuts = ceiling[start] < end or floor[end] > start
                test_verdicts[place] = Verdict.CROSSING if cuts else Verdict.EXTRA
    return Match(
        tuple([Judged(*bracket, gold_verdicts[at], at) for at, bracket in expected.items()]),
        tuple([Judged(*bracket, test_verdicts[at], at) for at, bracket in found.items()]),
        tuple(gold_words),
        tuple(test_words),
    )


def words_that_count(gold: Tree, test: Tree, convention: Convention) -> tuple[list[int], list[int]]:
    """Their positions in each tree, or Unscorable if they are not the same words."""
    gold_kept = _kept(gold, convention)
    test_kept = gold_kept if convention.by_gold_tags else _kept(test, convention)
    if not (test.words if convention.by_gold_tags else test_kept):
        raise Unscorable("the test has no parse", unparsed=True)
    if convention.by_gold_tags:
        if gold.words != test.words:
            _check_words(gold, range(len(gold)), test, range(len(test)), convention)
    else:
        if len(gold_kept) != len(test_kept):
            _restore_quotes(gold, gold_kept, test, test_kept, convention)
        _check_words(gold, gold_kept, test, test_kept, convention)
    return gold_kept, test_kept


def _kept(tree: Tree, convention: Convention) -> list[int]:
    left_out = map(convention.leaves_out, tree.words, tree.tags)
    return [position for position, out in enumerate(left_out) if not out]


def _check_words(
    gold: Tree, in_gold: Sequence[int], test: Tree, in_test: Sequence[int], convention: Convention
) -> None:
    for here, there in zip(in_gold, in_test, strict=False):
        pair = gold.words[here], test.words[there]
        if pair[0] != pair[1] and pair not in convention.equal_words:
            raise Unscorable(f'token {here + 1} is "{pair[0]}" in gold but "{pair[1]}" in the test')
    if len(in_gold) > len(in_test):
        at = in_gold[len(in_test)]
        raise Unscorable(f'the test ends before token {at + 1} of gold, "{gold.words[at]}"')
    if len(in_test) > len(in_gold):
        at = in_test[len(in_gold)]
        raise Unscorable(f'gold ends before token {at + 1} of the test, "{test.words[at]}"')


def _restore_quotes(
    gold: Tree, gold_kept: list[int], test: Tree, test_kept: list[int], convention: Convention
) -> None:
    """EVALB's QUOTE_LABEL: a mark that only one side tags as a quote counts on both."""

    def marks(tree: Tree) -> list[int]:
        return [
            position
            for position, (word, tag) in enumerate(zip(tree.words, tree.tags, strict=True))
            if word in _QUOTE_MARKS and tag in convention.quote_tags
        ]

    for there in marks(test):
        for here in marks(gold):
            rank = sum(position < here for position in gold_kept)
            if rank == sum(position < there for position in test_kept):
                if there in test_kept and here not in gold_kept:
                    gold_kept.insert(rank, here)
                elif here in gold_kept and there not in test_kept:
                    test_kept.insert(rank, there)


@lru_cache(maxsize=4096)
def counted_label(label: str, convention: Convention) -> str | None:
    """The label as it is scored; None if its brackets are left out."""
    base = base_label(label)
    if any(convention.same_label(base, deleted) for deleted in convention.deleted):
        return None
    return dict(convention.renamed).get(base, base)


def _counted(tree: Tree, kept: list[int], convention: Convention) -> dict[int, Bracket]:
    is_kept = [0] * len(tree)
    for position in kept:
        is_kept[position] = 1
    before = [0, *accumulate(is_kept)]
    brackets = list(enumerate(tree.brackets))
    if convention.counts_wrapper and tree.wrapper is not None:
        brackets.insert(0, (-1, Bracket(0, len(tree), tree.wrapper)))
    counted = {}
    seen = set()
    for place, (start, end, written) in brackets:
        span = start, end = before[start], before[end]
        label = counted_label(written, convention)
        if label is None or start == end:
            continue
        if convention.counts_trivial or (1 < end - start < len(kept) and span not in seen):
            counted[place] = Bracket(start, end, label)
            seen.add(span)
    return counted


def _tightest_around(brackets: list[Bracket], length: int) -> tuple[list[int], list[int]]:
    """For each gap between words, the start and end of the smallest bracket that spans it."""
    floor, ceiling = [0] * (length + 1), [length] * (length + 1)
    for start, end, _ in brackets:  # Outer brackets come first.
        floor[start + 1 : end] = [start] * (end - start - 1)
        ceiling[start + 1 : end] = [end] * (end - start - 1)
    return floor, ceiling
