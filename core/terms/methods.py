"""The methods that choose a term's structure."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from functools import cached_property
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from bracketlab.core.model.parser import Parser
from bracketlab.core.terms.choosing import Leanings, Verdict, decide
from bracketlab.core.terms.counts import TermCounts
from bracketlab.core.terms.describing import Describer, questions
from bracketlab.core.terms.features import Measurer, cues
from bracketlab.core.terms.fit import Statistic, chi_squared, g_squared, split_fits
from bracketlab.core.terms.mix import LEFT_ALLOWANCE, Mix
from bracketlab.core.terms.network import builtin_model
from bracketlab.core.terms.outline import Outline, outline
from bracketlab.core.terms.parsing import parsed_spans
from bracketlab.core.terms.structure import Structure, right_branching, structures, triples
from bracketlab.core.terms.units import bare
from bracketlab.core.terms.words import Words

LONGEST_COUNTED = 6
"""A table of counts doubles with each word, so the counting methods take no longer run."""
_BATCH = 512


class Method(StrEnum):
    BEST = "best"
    G2 = "g2"
    CHI2 = "chi2"
    DICE = "dice"
    ADJACENCY = "adjacency"
    DEPENDENCY = "dependency"


class Analysis(NamedTuple):
    """All that `best` needs to decide a term, and to decide it again after a reviewer's lessons."""

    outline: Outline
    leanings: tuple[Leanings, ...]
    """For each run of the outline."""
    has_evidence: bool

    @property
    def verdict(self) -> Verdict:
        return decide(self.outline, self.leanings, self.has_evidence)


class Judge:
    """Decides terms of any length, by what is built in and by one corpus, which may be empty.

    A term is given as its words; as `spelt_words`, they also show its commas and abbreviations.
    With a `mix`, `best` goes by that and the corpus alone. `parser` gives the parser that
    settles what the rules leave open, and is called only if a term needs it.
    """

    def __init__(
        self, counts: TermCounts, mix: Mix | None = None, parser: Callable[[], Parser] | None = None
    ) -> None:
        self._counts = counts
        self._mix = mix
        self._parser = parser

    def verdict(self, words: Words, method: Method = Method.BEST) -> Verdict:
        if self._mix and len(words) <= LONGEST_COUNTED:  # A mix has learnt from no outlines.
            shape = Outline.plain(tuple(map(bare, words)))
        else:
            shape = next(self.outlines([words]))
        if method is not Method.BEST:
            return self.counted(shape.for_counting(words), method)
        analysis = self.analysis(shape)
        if self._mix:
            return decide(shape, analysis.leanings, analysis.has_evidence, LEFT_ALLOWANCE)
        return analysis.verdict

    def outlines(self, terms: Iterable[Words]) -> Iterator[Outline]:
        """Only the terms in which the rules leave a choice are parsed, a batch at a time."""
        knowledge, waiting = builtin_model().knowledge, iter(terms)
        while batch := list(islice(waiting, _BATCH)):
            shapes = {words: outline(words, knowledge) for words in batch}
            unsettled = [words for words, shape in shapes.items() if shape.open_choices]
            if unsettled and self._parser:
                parses = parsed_spans(self._parser(), unsettled)
                for words, spans in zip(unsettled, parses, strict=True):
                    shapes[words] = outline(words, knowledge, spans)
            yield from (shapes[words] for words in batch)

    def analysis(self, shape: Outline) -> Analysis:
        pairs = [pair for run in shape.runs for pair in pairwise(run.words)]
        seen = not pairs or any(
            (self._mix is None and builtin_model().knowledge.pair(*pair))
            or len(self._counts.occurrences(*pair))
            for pair in pairs
        )
        return Analysis(shape, tuple(self.leanings(run.words) for run in shape.runs), seen)

    def leanings(self, words: Words, with_pairs: bool = True) -> Leanings:
        """Without the counts of pairs, they show what the words alone would say."""
        choices = triples(len(words))
        if not choices:
            return {}
        if self._mix:
            measures = np.array([self._measurer.measures(words, c) for c in choices], np.float32)
            odds = self._mix.log_odds(measures, np.array([cues(words, c) for c in choices]))
        else:
            asked = questions(words)
            of_words, of_pairs = self._describer.inputs(asked)
            slots = np.array([question.cues for question in asked])
            odds = builtin_model().network.log_odds(of_words, of_pairs * with_pairs, slots)
        return dict(zip(choices, odds.tolist(), strict=True))

    def counted(self, shape: Outline, method: Method) -> Verdict:
        """By a method that only counts. Words before a run's last six nest to the right."""
        groups: set[tuple[int, int]] = set(shape.groups)
        seen = not shape.runs
        for run in shape.runs:
            length = len(run.words)
            skipped = max(0, length - LONGEST_COUNTED)
            if method in (Method.G2, Method.CHI2):
                statistic = g_squared if method is Method.G2 else chi_squared
                inner = self._by_fit(run.words[skipped:], statistic)
            else:
                inner = self._by_pairs(run.words[skipped:], method)
            nested = {(start, length) for start in range(1, skipped + 1)}
            moved = {(start + skipped, end + skipped) for start, end in inner.structure}
            groups |= run.placed(frozenset(nested | moved))
            seen |= inner.has_evidence
        return Verdict(frozenset(groups), seen)

    @cached_property
    def _measurer(self) -> Measurer:
        return Measurer(self._counts)

    @cached_property
    def _describer(self) -> Describer:
        own = self._counts.tally if len(self._counts.corpus) else None
        return Describer(builtin_model().knowledge, own)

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
