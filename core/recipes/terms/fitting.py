"""Training the network to give each labelled run's whole structure the highest probability."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.learning.arrays import Floats
from bracketlab.core.learning.optimisers import Adam, adagrad_steps
from bracketlab.core.recipes.terms.evidence import LEAST_FOR_A_VECTOR
from bracketlab.core.terms.describing import CUE_SLOTS, Describer, questions
from bracketlab.core.terms.knowledge import Knowledge
from bracketlab.core.terms.network import Network
from bracketlab.core.terms.outline import outline
from bracketlab.core.terms.structure import Structure, structures, triples
from bracketlab.core.terms.tally import WordUse
from bracketlab.core.terms.words import Words

_MEMBERS, _UNITS = 6, 96
_PASSES, _BATCH, _WARM_UP_STEPS = 24, 128, 20
_RATE, _DECAY, _CUE_RATE = 3e-3, 0.3, 0.02
_DROPOUT, _INPUT_DROPOUT, _MASKS = 0.3, 0.2, 8192
_WITHOUT_PAIRS = 0.1
"""The share of choices that are seen with no counts of pairs, as a term new to the notes is."""
_WITHOUT_CUES, _WITHOUT_VECTOR = 0.3, 0.5
"""A new article brings new words. So some choices are seen with no cues, and a word that owes its
vector to the training articles is often seen without it."""
_LONGEST_RUN = 6
"""Every structure of a run is weighed, and their number nearly quadruples with each word."""

_Numbers = NDArray[np.int64]


class Example(NamedTuple):
    run: Words
    structure: Structure
    weight: float = 1
    """How often it is seen in a pass, on average."""
    bodies: tuple[int, ...] = (0,)
    """The numbers of the describers, of which one is drawn each time that it is seen."""


def examples(terms: Iterable[tuple[Words, Structure]], knowledge: Knowledge) -> Iterator[Example]:
    """The runs that the labels decide. No parser has a say in the runs."""
    for spelt, groups in terms:
        for run in outline(spelt, knowledge).runs:
            if len(run.words) <= _LONGEST_RUN and (structure := run.within(groups)) is not None:
                yield Example(run.words, structure)


class TrainingSet:
    """Each example is described by several bodies of evidence, so that any amount will do.

    A word or pair is described once; a question holds only the numbers of its own.
    """

    def __init__(
        self, taught: Sequence[Example], describers: Sequence[Describer], known: Knowledge
    ) -> None:
        self.lengths = np.array([len(example.run) for example in taught])
        self.weights = np.array([example.weight for example in taught])
        self.answers = np.array([[*structures(len(e.run))].index(e.structure) for e in taught])
        self._starts = np.cumsum([0, *(len(triples(length)) for length in self.lengths)])
        asked = [question for example in taught for question in questions(example.run)]
        words = {word: n for n, word in enumerate(sorted({w for q in asked for w in q.words}))}
        pairs = {pair: n for n, pair in enumerate(sorted({p for q in asked for p in q.pairs}))}
        self._words = np.array([[words[word] for word in question.words] for question in asked])
        self._pairs = np.array([[pairs[pair] for pair in question.pairs] for question in asked])
        self._places = np.array([question.place for question in asked], np.float32)
        self.cues = np.array([question.cues for question in asked])
        self._of_word = np.array([[*map(each.word, words)] for each in describers])
        self._of_pair = np.array([[*map(each.pair, pairs)] for each in describers])
        self._bodies = np.array([e.bodies for e in taught]).repeat(np.diff(self._starts), axis=0)
        tallies = known.notes, known.diseases, known.anatomy
        times = [sum(tally.of_word(word)[WordUse.ANYWHERE] for tally in tallies) for word in words]
        self._is_from_prose = np.array(times) < LEAST_FOR_A_VECTOR
        self._vector_size = known.vectors.shape[1]

    def rows(self, runs: _Numbers) -> _Numbers:
        """Of runs of one length: a row for each run, with the numbers of its questions."""
        rows: _Numbers = self._starts[runs, None] + np.arange(len(triples(self.lengths[runs[0]])))
        return rows

    def drawn_bodies(self, rows: _Numbers, random: np.random.Generator) -> _Numbers:
        drawn: _Numbers = self._bodies[rows, random.integers(self._bodies.shape[1], size=len(rows))]
        return drawn

    def inputs(self, rows: _Numbers, bodies: _Numbers) -> tuple[Floats, Floats]:
        """As `Describer.inputs` gives them, each row by its own body of evidence."""
        of_words = self._of_word[bodies[:, None], self._words[rows]].reshape(len(rows), -1)
        of_pairs = self._of_pair[bodies[:, None], self._pairs[rows]].reshape(len(rows), -1)
        return np.hstack([of_words, self._places[rows]]), of_pairs

    def hide_vectors(self, of_words: Floats, rows: _Numbers, random: np.random.Generator) -> None:
        """In place, and only those from the prose. A word's inputs end with its vector."""
        for place, words in enumerate(self._words[rows].T, 1):
            hidden = self._is_from_prose[words] & (random.random(len(rows)) < _WITHOUT_VECTOR)
            end = place * self._of_word.shape[2]
            of_words[hidden, end - self._vector_size : end] = 0


def fit(taught: TrainingSet) -> Network:
    """The mean of several networks is one network with all their units."""
    members = [_fit_one(taught, np.random.default_rng(seed)) for seed in range(_MEMBERS)]
    return Network(
        np.hstack([member.from_words for member in members]),
        np.hstack([member.from_pairs for member in members]),
        np.hstack([member.output / _MEMBERS for member in members], dtype=np.float32),
        np.mean([member.cue_weights for member in members], axis=0),
    )


def _fit_one(taught: TrainingSet, random: np.random.Generator) -> Network:
    """Minimise log loss, with dropout: AdamW for the layers, AdaGrad for the cues."""

    def start(*shape: int) -> Floats:
        return random.standard_normal(shape, np.float32) * np.float32(0.03)

    @cache
    def masks(width: int, dropped: float) -> Floats:
        return ((random.random((_MASKS, width)) > dropped) / (1 - dropped)).astype(np.float32)

    def kept(shape: tuple[int, ...], dropped: float) -> Floats:
        """Fresh random numbers for every batch would take longer than the network does."""
        return masks(shape[1], dropped)[random.integers(_MASKS, size=shape[0])]

    first = np.zeros(1, np.int64)
    layers = [start(part.shape[1], _UNITS) for part in taught.inputs(first, first)]
    net = Network(layers[0], layers[1], start(_UNITS), np.zeros(CUE_SLOTS, np.float32))
    optimisers = [Adam(part, _DECAY) for part in (*layers, net.output)]
    cue_squares = np.ones(CUE_SLOTS, np.float32)
    batches = [batch for _ in range(_PASSES) for batch in _batches(taught, random)]
    for done, batch in enumerate(batches):
        blocks = [taught.rows(runs) for runs in batch]
        rows = np.concatenate([block.ravel() for block in blocks])
        words, pairs = taught.inputs(rows, taught.drawn_bodies(rows, random))
        taught.hide_vectors(words, rows, random)
        words *= kept(words.shape, _INPUT_DROPOUT)
        pairs *= random.random((len(rows), 1)) > _WITHOUT_PAIRS
        sums = words @ net.from_words + pairs @ net.from_pairs
        gates = (sums > 0) * kept(sums.shape, _DROPOUT)
        cues = taught.cues[rows]
        cue_gates = kept(cues.shape, _DROPOUT)
        cue_gates *= random.random((len(rows), 1)) > _WITHOUT_CUES
        odds = (sums * gates) @ net.output + (net.cue_weights[cues] * cue_gates).sum(1)
        by_length = np.split(odds, np.cumsum([block.size for block in blocks])[:-1])
        errors = np.concatenate(
            [
                loss_gradient(own, taught.lengths[runs[0]], taught.answers[runs])
                for own, runs in zip(by_length, batch, strict=True)
            ]
        )
        unit_errors = np.outer(errors, net.output) * gates
        gradients = words.T @ unit_errors, pairs.T @ unit_errors, errors @ (sums * gates)
        rate = _RATE * min(1 - done / len(batches), (1 + done) / _WARM_UP_STEPS)
        for optimiser, gradient in zip(optimisers, gradients, strict=True):
            optimiser.step(gradient, rate)
        cue_gradients = (errors[:, None] * cue_gates).ravel()
        adagrad_steps(net.cue_weights, cue_squares, cues.ravel(), cue_gradients, _CUE_RATE)
    return net


def _batches(taught: TrainingSet, random: np.random.Generator) -> Iterator[list[_Numbers]]:
    """One pass. A batch's runs are sorted by their length."""
    times = (taught.weights + random.random(len(taught.weights))).astype(np.int64)
    drawn = np.repeat(np.arange(len(times)), times)
    for runs in np.split(random.permutation(drawn), range(_BATCH, len(drawn), _BATCH)):
        yield [runs[taught.lengths[runs] == length] for length in np.unique(taught.lengths[runs])]


def loss_gradient(odds: Floats, length: int, answers: _Numbers) -> Floats:
    """Of minus the log probability of each run's answer, by the log odds of its `triples`.

    As in `likeliest`, a structure weighs the product of its choices' probabilities. So a choice
    that only a wrong structure poses is taught too, which choices taught one by one never are.
    """
    odds = odds.reshape(len(answers), -1)
    lefts, rights = _choices(length)
    log_left = -np.logaddexp(0, -odds)
    scores = log_left @ lefts.T + (log_left - odds) @ rights.T
    surplus = np.exp(scores - scores.max(1, keepdims=True))
    surplus /= surplus.sum(1, keepdims=True)
    surplus[np.arange(len(answers)), answers] -= 1
    left = np.exp(log_left)
    gradient: Floats = (surplus @ lefts) * (1 - left) - (surplus @ rights) * left
    return gradient.ravel()


@cache
def _choices(length: int) -> Floats:
    """For left and for right, by structure and triple: whether the structure makes that choice."""
    made = structures(length).values()
    table = [
        [[(t, side) in own for t in triples(length)] for own in made] for side in (True, False)
    ]
    return np.array(table, np.float32)
