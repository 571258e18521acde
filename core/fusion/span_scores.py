"""What a network makes of one sentence, from which any tree, probability or rival follows."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from bracketlab.core.fusion.cascade.cascade import Step
from bracketlab.core.fusion.chart import (
    Chart,
    constrained,
    likely_spans,
    parts_parentheses,
    span_marginals,
)
from bracketlab.core.fusion.encoder.head import EncoderNetwork, HeadPass
from bracketlab.core.fusion.network.network import ForwardPass, Network, log_softmax
from bracketlab.core.fusion.well_formed import WellFormedDecoder
from bracketlab.core.learning.arrays import Floats, Integers
from bracketlab.core.model import NO_CONSTRAINTS, Bracket, Constraints, Parse, Span, Tree
from bracketlab.core.model.tree import Chain

_RECURRENT_TEMPERATURE, _ENCODER_TEMPERATURE = 1.6, 1.5
"""A network is too sure of itself on new text; softening its scores makes confidences honest."""
_RULED_OUT = -1e4
_PARTING_PARENTHESES = 8.0
"""What a span loses by holding one parenthesis of a pair. A fifth of CRAFT's trees with
parentheses have that slip, and the network has learnt it."""
_EXPLANATION = "These brackets are the likeliest, over all trees of the sentence."

Vote = tuple[Chain, float]
"""Labels for a span, or none, and what to add to its log-odds and to theirs."""


@dataclass(frozen=True, eq=False)
class SpanScores:
    """The network has run, so decoding under other constraints or votes costs little."""

    words: tuple[str, ...]
    tags: tuple[str, ...]
    scores: Chart
    """A tree's probability is proportional to the exponential of its spans' summed scores."""
    chains: Sequence[Chain]
    network_chain_scores: Callable[[Integers, Integers], Floats]
    label_votes: Mapping[Span, Vote] = field(default_factory=dict)
    decoder: WellFormedDecoder | None = None
    """Without one, each likely span is kept on its own."""
    tag_scores: Floats | None = None
    """For the decoder, which may change a tag that was not given to keep a tree well-formed."""
    given: Sequence[str] = ()

    @classmethod
    def of_recurrent(
        cls, network: Network, run: ForwardPass, words: tuple[str, ...], tags: Sequence[str]
    ) -> SpanScores:
        scores = run.span_scores[0].astype(np.float64) / _RECURRENT_TEMPERATURE

        def chain_scores(starts: Integers, ends: Integers) -> Floats:
            return run.chain_scores(run.span_vectors(0, starts, ends))

        return cls(words, tuple(tags), scores, network.chains, chain_scores)

    @classmethod
    def of_encoder(
        cls, network: EncoderNetwork, run: HeadPass, words: tuple[str, ...], given: Sequence[str]
    ) -> SpanScores:
        tag_scores = run.tag_scores()
        likeliest = zip(given, tag_scores.argmax(axis=1).tolist(), strict=True)
        tags = tuple(tag or network.tags[best] for tag, best in likeliest)
        for at, tag in enumerate(given):
            if tag and tag in network.tags:
                tag_scores[at] = _RULED_OUT
                tag_scores[at, network.tags.index(tag)] = 0
        scores = run.span_scores.astype(np.float64) / _ENCODER_TEMPERATURE
        if "(" in words or "[" in words:
            scores -= _PARTING_PARENTHESES * parts_parentheses(words)
        chains, decoder = network.chains, network.decoder
        return cls(words, tags, scores, chains, run.chain_scores, {}, decoder, tag_scores, given)

    def with_votes(self, votes: Mapping[Span, Vote], against_all: float = 0.0) -> SpanScores:
        scores = self.scores - against_all
        for span, (_, weight) in votes.items():
            scores[span] += weight
        return replace(self, scores=scores, label_votes={**self.label_votes, **votes})

    def with_cascade(self, steps: Sequence[Step], weight: float) -> SpanScores:
        votes: dict[Span, Vote] = {}
        for step in steps:
            for (start, end, label), confidence in step.made.items():
                inner, _ = votes.get((start, end), ((), 0))
                votes[start, end] = (label, *inner), weight * confidence
        return self.with_votes(votes, weight / 2)

    def marginals(self, constraints: Constraints = NO_CONSTRAINTS) -> Chart:
        """Each span's probability of being a bracket, among the trees that meet the constraints."""
        return span_marginals(constrained(self.scores, constraints) if constraints else self.scores)

    def chain_scores(self, starts: Integers, ends: Integers) -> Floats:
        """(spans, chains): the log-probability of each of `chains`, if the span is a bracket."""
        scores = self._voted_chain_scores(starts, ends)
        return log_softmax(scores) if self.label_votes else scores

    def _voted_chain_scores(self, starts: Integers, ends: Integers) -> Floats:
        scores = self.network_chain_scores(starts, ends)
        if not self.label_votes:
            return scores
        for row, span in enumerate(zip(starts.tolist(), ends.tolist(), strict=True)):
            if (vote := self.label_votes.get(span)) and vote[0] in self.chains:
                scores[row, self.chains.index(vote[0])] += vote[1]
        return scores

    def likeliest_chains(self, spans: Sequence[Span]) -> list[Chain]:
        starts, ends = np.array(spans, np.int64).reshape(-1, 2).T
        return [self.chains[best] for best in self._voted_chain_scores(starts, ends).argmax(axis=1)]

    def best(self, constraints: Constraints = NO_CONSTRAINTS) -> Parse:
        marginals, tags = self.marginals(constraints), self.tags
        if self.decoder and self.tag_scores is not None:
            brackets, found = self.decoder.decode(
                marginals, self.chain_scores, self.tag_scores, constraints
            )
            tags = tuple(own or tag for own, tag in zip(self.given, found, strict=True))
        else:
            spans = likely_spans(marginals)
            labelled = zip(spans, self.likeliest_chains(spans), strict=True)
            brackets = tuple(Bracket(*span, label) for span, chain in labelled for label in chain)
        tree = constraints.imposed_on(Tree(self.words, tags, brackets))
        confidence = {span: min(1.0, marginals.item(span)) for span in tree.spans}
        return Parse(tree, True, _EXPLANATION, confidence)
