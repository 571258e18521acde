"""The wrong brackets of many sentences as arrays, and how they lie to those of the other tree."""

import numpy as np

from bracketlab.core.scoring.matching import Side, Verdict
from bracketlab.core.scoring.tree_arrays import Flags, Ints, runs_of


class WrongBrackets:
    """One side's wrong brackets, in preorder, over the `places` given for the words that count."""

    def __init__(self, side: Side, places: Ints) -> None:
        starts, ends = places[side.starts], places[side.ends - 1] + 1
        wrong = np.flatnonzero(side.verdicts != Verdict.MATCHED)
        self.starts, self.ends = starts[wrong], ends[wrong]
        self.sentences, self.labels = side.sentences[wrong], side.labels[wrong]
        self.verdicts = side.verdicts[wrong]
        # All the side's spans, right or wrong, by end and then start; and one past them all.
        self._stride = int(places.max(initial=0)) + 2
        self._spans = np.append(np.sort(ends * self._stride + starts), self._stride**2)

    def has(self, starts: Ints, ends: Ints) -> Flags:
        """Whether the side has a bracket, right or wrong, over each span."""
        wanted = ends * self._stride + starts
        found: Flags = self._spans[np.searchsorted(self._spans, wanted)] == wanted
        return found

    def last_parts(self) -> Ints:
        """Where each one's last child starts, be it a phrase or a word."""
        following = np.searchsorted(self._spans, self.ends * self._stride + self.starts, "right")
        ends, starts = np.divmod(self._spans[following], self._stride)
        return np.where(ends == self.ends, starts, self.ends - 1)


def pairs_by_sentence(these: Ints, those: Ints) -> tuple[Ints, Ints]:
    """From two ascending lists of sentences, the places of every pair in one sentence."""
    firsts = np.searchsorted(those, these)
    counts = np.searchsorted(those, these, side="right") - firsts
    return np.repeat(np.arange(len(these)), counts), runs_of(firsts, counts)


def _least(costs: Ints, ones: Ints, others: Ints) -> tuple[Ints, Ints]:
    """Of pairs, the cheapest for each of `ones`; the first where several are."""
    order = np.lexsort((costs, ones))
    cheapest = order[np.diff(ones[order], prepend=-1) > 0]
    return ones[cheapest], others[cheapest]


def counterparts(
    own: WrongBrackets, other: WrongBrackets
) -> tuple[tuple[Ints, Ints], tuple[Ints, Ints]]:
    """Each bracket paired with the tightest that crosses it; and with the nearest of its start."""
    ours, theirs = pairs_by_sentence(own.sentences, other.sentences)
    starts, ends = own.starts[ours], own.ends[ours]
    lows, highs = other.starts[theirs], other.ends[theirs]
    crossing = (starts < lows) & (lows < ends) & (ends < highs)
    crossing |= (lows < starts) & (starts < highs) & (highs < ends)
    sharing = starts == lows
    return (
        _least((highs - lows)[crossing], ours[crossing], theirs[crossing]),
        _least(np.abs(highs - ends)[sharing], ours[sharing], theirs[sharing]),
    )
