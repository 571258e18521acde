"""Span scores from a recurrent network, which works together with the tagger."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise, starmap
from typing import TypeAlias

import numpy as np

from bracketlab.core.fusion.network.network import Network
from bracketlab.core.fusion.span_scores import SpanScores
from bracketlab.core.tagging import Tagger

WordsAndTags: TypeAlias = tuple[tuple[str, ...], tuple[str, ...]]
"""A sentence's words, and their given tags."""

_READ_TOGETHER = 16
_SURE_TAG = 0.9
_TAGGER_DOUBT = 0.003
"""Added to the tagger's probabilities, so that the network can overrule it or use new tags."""


class RecurrentScorer:
    """The network sees the tags that the tagger is sure of; the two then agree on the rest."""

    def __init__(
        self,
        network: Network,
        tagger: Tagger | None,
        lenders_of: Callable[[Sequence[str]], list[Sequence[str]]],
    ) -> None:
        self._network, self._tagger, self._lenders_of = network, tagger, lenders_of
        tags = tagger.tags if tagger else ()
        self._is_same_tag = np.array([[tag == own for own in network.tags] for tag in tags])

    def scores(self, inputs: Sequence[WordsAndTags]) -> Iterator[tuple[int, SpanScores]]:
        """Each with its input's place, shortest first."""
        by_length = sorted(range(len(inputs)), key=lambda at: len(inputs[at][0]))
        for first in range(0, len(inputs), _READ_TOGETHER):
            places = by_length[first : first + _READ_TOGETHER]
            yield from zip(places, self._read([inputs[at] for at in places]), strict=True)

    def _read(self, inputs: Sequence[WordsAndTags]) -> Iterator[SpanScores]:
        network = self._network
        sentences = [words for words, _ in inputs]
        tags = seen = [tag for _, given in inputs for tag in given]
        parts = list(starmap(slice, pairwise(accumulate(map(len, sentences), initial=0))))
        marginals = None
        if self._tagger and not all(tags):
            marginals = self._tagger.marginals_of_all(sentences, tags)
            names = [*self._tagger.tags, ""]
            sure = np.where(marginals.max(axis=1) > _SURE_TAG, marginals.argmax(axis=1), -1)
            seen = [tag or names[best] for tag, best in zip(tags, sure.tolist(), strict=True)]
        run = network.read_all(
            [
                network.embedded(words, seen[part], self._lenders_of(words))
                for words, part in zip(sentences, parts, strict=True)
            ]
        )
        if marginals is not None:
            states = [run.states[at, 1 : len(words) + 1] for at, words in enumerate(sentences)]
            joint = run.tag_scores(np.concatenate(states))
            joint = joint + np.log(marginals @ self._is_same_tag + _TAGGER_DOUBT)
            agreed = zip(tags, joint.argmax(axis=1).tolist(), strict=True)
            tags = [tag or network.tags[found] for tag, found in agreed]
        for at, (words, part) in enumerate(zip(sentences, parts, strict=True)):
            own = run.of_sentence(at, len(words))
            yield SpanScores.of_recurrent(network, own, words, tags[part])
