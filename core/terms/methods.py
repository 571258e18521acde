"""The methods that choose a term's structure."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from bracketlab.core.terms.counts import TermCounts
from bracketlab.core.terms.features import Measurer, cues
from bracketlab.core.terms.fit import Statistic, chi_squared, g_squared, split_fits
from bracketlab.core.terms.mix import Mix, builtin_mix
from bracketlab.core.terms.structure import (
    Choice,
    Structure,
    Triple,
    right_branching,
    structures,
    triples,
)
from bracketlab.core.terms.words import Words

LEFT_ALLOWANCE = 0.6
"""Added to the log odds of "left" when choosing: left is the rarer reading, and the one whose loss
changes a term's meaning. It wins from a probability of 0.35."""

Leanings: TypeAlias = Mapping[Triple, float]
"""For each choice that a term poses, the log odds of "left"."""


class Method(StrEnum):
    BEST = "best"
    G2 = "g2"
    CHI2 = "chi2"
    DICE = "dice"
    ADJACENCY = "adjacency"
    DEPENDENCY = "dependency"


@dataclass(frozen=True, slots=True)
class Verdict:
    structure: Structure
    has_evidence: bool
    """If not, `best` went by the words alone, and any other method took right-branching."""
    confidence: float | None = None
    """The probability that the structure is right, which only `best` can tell."""


def most_likely(length: int, leanings: Leanings, has_evidence: bool) -> Verdict:
    def log_probability(choices: tuple[Choice, ...], allowance: float = 0) -> float:
        return -sum(
            float(np.logaddexp(0, (leanings[heads] + allowance) * (-1 if is_left else 1)))
            for heads, is_left in choices
        )

    options = structures(length)
    best = max(options, key=lambda option: log_probability(options[option], LEFT_ALLOWANCE))
    total = np.logaddexp.reduce([log_probability(choices) for choices in options.values()])
    return Verdict(best, has_evidence, math.exp(log_probability(options[best]) - total))


class Judge:
    """Decides terms of three to six words from one corpus."""

    def __init__(self, counts: TermCounts, mix: Mix | None = None) -> None:
        self._counts = counts
        self._mix = mix

    def verdict(self, words: Words, method: Method = Method.BEST) -> Verdict:
        if method is Method.BEST:
            seen = any(len(self._counts.occurrences(*pair)) for pair in pairwise(words))
            return most_likely(len(words), self.leanings(words), seen)
        if method in (Method.G2, Method.CHI2):
            return self._by_fit(words, g_squared if method is Method.G2 else chi_squared)
        return self._by_pairs(words, method)

    def leanings(self, words: Words) -> Leanings:
        choices = triples(len(words))
        measures = np.array([self._measurer.measures(words, c) for c in choices], dtype=np.float32)
        slots = np.array([cues(words, heads) for heads in choices])
        odds = (self._mix or builtin_mix()).log_odds(measures, slots)
        return dict(zip(choices, odds.tolist(), strict=True))

    @cached_property
    def _measurer(self) -> Measurer:
        return Measurer(self._counts)

    def _by_fit(self, words: Words, statistic: Statistic) -> Verdict:
        """Cut where the two sides are most nearly independent, then cut each side likewise."""
        table = self._counts.table(words)
        pairs = (np.moveaxis(table, (at, at + 1), (0, 1))[1, 1] for at in range(len(words) - 1))
        if not any(together.any() for together in pairs):
            return Verdict(right_branching(len(words)), has_evidence=False)
        fits = split_fits(table, statistic)
        cut = min(fits, key=lambda cut: round(fits[cut], 9))
        spans = set()
        for start, end in ((0, cut), (cut, len(words))):
            if end - start > 1:
                spans.add((start, end))
            if end - start > 2:
                inner = self._by_fit(words[start:end], statistic).structure
                spans.update((start + left, start + right) for left, right in inner)
        return Verdict(frozenset(spans), has_evidence=True)

    def _by_pairs(self, words: Words, method: Method) -> Verdict:
        """In each choice, set the first pair against its rival."""
        strength: Callable[[str, str], float] = self._dice if method is Method.DICE else self._count
        rival = 0 if method is Method.DEPENDENCY else 1
        strengths = {
            heads: (
                strength(words[heads[0]], words[heads[1]]),
                strength(words[heads[rival]], words[heads[2]]),
            )
            for heads in triples(len(words))
        }
        options = structures(len(words))

        def support(option: Structure) -> float:
            margins = ((strengths[h][0] - strengths[h][1], left) for h, left in options[option])
            return sum(margin if is_left else -margin for margin, is_left in margins)

        return Verdict(max(options, key=support), any(map(any, strengths.values())))

    def _count(self, one: str, two: str) -> float:
        return self._counts.corpus.count([one, two])

    def _dice(self, one: str, two: str) -> float:
        together = self._count(one, two)
        return together and 2 * together / sum(map(self._counts.corpus.frequency, (one, two)))
