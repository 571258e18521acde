"""Teaching the head from a user's gold. The encoder is frozen, so each sentence is read once."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.checking import builtin_rules, rules_from_treebank
from bracketlab.core.fusion.chart import span_marginals
from bracketlab.core.fusion.encoder.head import (
    EDGE_SIZE,
    SHAPES,
    WIDTHS,
    EncoderNetwork,
    GapVectors,
    HeadPass,
    width_classes,
)
from bracketlab.core.fusion.network.setup import UNKNOWN
from bracketlab.core.learning.arrays import Floats, Integers
from bracketlab.core.learning.optimisers import Adam
from bracketlab.core.model import Progress, Tree, part_of
from bracketlab.core.model.tree import Chain, chains_of

_RATE = 0.0006
_WORDS_FOR_HALF_RATE = 1_500
"""A little gold may move the built-in weights only a little, or it would undo more than it adds."""
_DROPOUT = 0.2
_WARM_UP_STEPS = 20
_WORDS_TO_SEE, _FEWEST_EPOCHS, _MOST_EPOCHS = 200_000, 2, 12
_SENTENCES_READ_AT_ONCE = 256
_NEW_NAME_HANDICAP = 3.0
"""A new label or tag starts as a copy of the one that it displaces, less this many nats."""


class Example(NamedTuple):
    words: tuple[str, ...]
    boundaries: NDArray[np.float16]
    tags: Integers
    brackets: Integers
    """A row a span: start, end, chain."""
    has_word_brackets: bool
    """Bare trees seldom bracket single words, so their silence there teaches nothing."""


class HeadLessons:
    """The head's schedule, which can stop part of the way and go on with more trees."""

    def __init__(self, network: EncoderNetwork, gold: Sequence[Tree]) -> None:
        self._random = np.random.default_rng(0)
        self._boundaries: dict[tuple[str, ...], NDArray[np.float16]] = {}
        self.network = _widened(network, gold)
        words = sum(map(len, gold))
        self._batch_size = min(16, max(2, len(gold) // 25))
        self._rate = _RATE * words / (words + _WORDS_FOR_HALF_RATE)
        self._epochs = min(_MOST_EPOCHS, max(_FEWEST_EPOCHS, _WORDS_TO_SEE // words))
        self._optimisers = {name: Adam(array) for name, array in self.network.weights.items()}
        self._done = self._steps = 0

    def teach(self, trees: Sequence[Tree], up_to: float, progress: Progress) -> None:
        self._read(trees, part_of(progress, 0, 0.3) if not self._done else lambda *_: None)
        examples = [_example(self.network, tree, self._boundaries[tree.words]) for tree in trees]
        while self._done < int(up_to * self._epochs):
            order = self._random.permutation(len(examples))
            for at in range(0, len(order), self._batch_size):
                done = (self._done + at / len(order)) / self._epochs
                progress("Training the span scorer", 0.3 + 0.7 * done)
                self._learn([examples[place] for place in order[at : at + self._batch_size]], done)
            self._done += 1

    def _read(self, trees: Sequence[Tree], progress: Progress) -> None:
        unread = sorted({tree.words for tree in trees} - self._boundaries.keys())
        for at in range(0, len(unread), _SENTENCES_READ_AT_ONCE):
            progress("Reading the gold", at / len(unread))
            batch = unread[at : at + _SENTENCES_READ_AT_ONCE]
            found = self.network.encoder.boundaries(batch, [()] * len(batch))
            self._boundaries.update(zip(batch, (x.astype(np.float16) for x in found), strict=True))

    def _learn(self, batch: Sequence[Example], done: float) -> None:
        inputs = np.concatenate([example.boundaries for example in batch], dtype=np.float32)
        inputs *= self._random.random(inputs.shape, np.float32) >= _DROPOUT
        inputs /= 1 - _DROPOUT
        self._steps += 1
        rate = self._rate * min(1 - done, self._steps / _WARM_UP_STEPS)
        for name, gradient in loss_gradients(self.network.weights, inputs, batch).items():
            self._optimisers[name].step(gradient, rate)
        self.network.weights_changed()


def loss_gradients(
    weights: Mapping[str, Floats], inputs: Floats, batch: Sequence[Example]
) -> dict[str, Floats]:
    """Of the negative log-likelihood of the gold spans among all trees, of labels and of tags.

    `inputs` is the batch's boundaries, one sentence under another.
    """
    gradients = {name: np.zeros_like(array) for name, array in weights.items()}
    gap_vectors = GapVectors.of(weights, [inputs])
    edge_gradient = np.zeros((len(inputs), 4 * EDGE_SIZE), inputs.dtype)

    def through_softmax(name: str, vectors: Floats, scores: Floats, gold: Integers) -> Floats:
        gradient = np.exp(scores)
        gradient[np.arange(len(gold)), gold] -= 1
        gradient[gold == UNKNOWN] = 0
        gradients[name] += vectors.T @ _without_subnormals(gradient)
        gradients[f"{name}_bias"] += gradient.sum(axis=0)
        return gradient

    first = 0
    for example in batch:
        rows = slice(first, first := first + len(example.boundaries))
        run = HeadPass(weights, example.words, gap_vectors, rows.start)
        opening, closing, label_start, label_end = (
            edge_gradient[rows, at * EDGE_SIZE : (at + 1) * EDGE_SIZE] for at in range(4)
        )
        starts, ends, chains = example.brackets.T
        spans = span_marginals(run.span_scores.astype(np.float64)).astype(np.float32)
        spans[starts, ends] -= 1
        if not example.has_word_brackets:
            np.fill_diagonal(spans[:, 1:], 0)
        paired = _without_subnormals(spans) @ run.closing
        gradients["bilinear"] += run.opening.T @ paired
        gradients["width_scores"] += np.bincount(
            width_classes(len(spans)).ravel(), spans.ravel(), WIDTHS
        )
        opening += paired @ weights["bilinear"].T * (run.opening > 0)
        closing += spans.T @ run.paired * (run.closing > 0)
        gaps = np.arange(len(spans))
        for name, rows_of_gaps, vectors, gradient in (
            ("opening_shapes", gaps[:, None], run.opening, opening),
            ("closing_shapes", gaps, run.closing, closing),
        ):
            cells = (rows_of_gaps * SHAPES + run.shapes).ravel()
            by_shape = np.bincount(cells, spans.ravel(), len(gaps) * SHAPES).reshape(-1, SHAPES)
            gradients[name] += vectors.T @ by_shape
            gradient += by_shape @ weights[name].T * (vectors > 0)

        vectors = run.span_vectors(starts, ends)
        chain_gradient = through_softmax("chains", vectors, run.chain_scores(starts, ends), chains)
        hidden = chain_gradient @ weights["chains"].T * (vectors > 0)
        np.add.at(label_start, starts, hidden)
        np.add.at(label_end, ends, hidden)
        np.add.at(gradients["label_widths"], np.minimum(ends - starts, WIDTHS - 1), hidden)
        through_softmax("tags", run.words, run.tag_scores(), example.tags)
    gradients["edges"], gradients["edges_bias"] = inputs.T @ edge_gradient, edge_gradient.sum(0)
    return gradients


def _without_subnormals(gradient: Floats) -> Floats:
    """In place. Products of such small numbers slow the processor many times over."""
    gradient[np.abs(gradient) < 1e-6] = 0
    return gradient


def _example(network: EncoderNetwork, tree: Tree, boundaries: NDArray[np.float16]) -> Example:
    chains = chains_of(tree)
    brackets = [
        (*span, network.chains.index(chain) if chain else UNKNOWN) for span, chain in chains.items()
    ]
    return Example(
        tree.words,
        boundaries,
        np.array([network.tags.index(tag) if tag else UNKNOWN for tag in tree.tags]),
        np.array(brackets, np.int64),
        any(end - start == 1 for start, end in chains),
    )


def _widened(network: EncoderNetwork, gold: Sequence[Tree]) -> EncoderNetwork:
    """A copy with room for the gold's labels and tags, and with the rules that the gold keeps."""
    displaced_tags: dict[str, Counter[int]] = defaultdict(Counter)
    displaced_chains: dict[Chain, Counter[int]] = defaultdict(Counter)
    enough = 20

    for tree in gold:
        chains = {
            span: chain
            for span, chain in chains_of(tree).items()
            if chain and chain not in network.chains and displaced_chains[chain].total() < enough
        }
        tags = {
            at: tag
            for at, tag in enumerate(tree.tags)
            if tag and tag not in network.tags and displaced_tags[tag].total() < enough
        }
        if chains or tags:
            (run,) = network.read([tree.words], [[]])
            for at, tag in tags.items():
                displaced_tags[tag][int(run.tag_scores()[at].argmax())] += 1
            for span, chain in chains.items():
                displaced_chains[chain][int(run.chain_scores(*np.array([span]).T).argmax())] += 1

    new_tags, new_chains = sorted(displaced_tags), sorted(displaced_chains)
    weights = {name: array.copy() for name, array in network.weights.items()}
    for name, displaced in (
        ("tags", [displaced_tags[tag] for tag in new_tags]),
        ("chains", [displaced_chains[chain] for chain in new_chains]),
    ):
        like = [counts.most_common(1)[0][0] for counts in displaced]
        bias = weights[f"{name}_bias"]
        weights[name] = np.ascontiguousarray(np.hstack([weights[name], weights[name][:, like]]))
        weights[f"{name}_bias"] = np.append(bias, bias[like] - _NEW_NAME_HANDICAP)
    labelled = [tree for tree in gold if all(label for _, _, label in tree.brackets)]
    rules = builtin_rules()
    if labelled:
        rules = replace(rules_from_treebank(labelled), labels=rules.labels, tags=rules.tags)
    tags_and_chains = network.tags + new_tags, network.chains + new_chains
    return EncoderNetwork(network.encoder_name, *tags_and_chains, weights, rules)
