"""A small network that scores every span of a sentence, labels spans, and tags words.

Words pass through a bidirectional LSTM. Each gap between words gets a vector as a left edge and
another as a right edge, and a span's score is a bilinear product of its two edges.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from bracketlab.core.formats.model_file import ModelFile, strings
from bracketlab.core.fusion.network.lstm import LstmPass
from bracketlab.core.fusion.storage import get_weights, put_weights
from bracketlab.core.learning.arrays import Floats, Integers
from bracketlab.core.learning.spelling import FEATURES_A_WORD, word_features
from bracketlab.core.model.tree import Chain

LAYERS = 2
LEAK = 0.1
"""The leaky ReLU's gradient below zero."""
NOTHING, UNSEEN_WORD, BEGIN, END, OTHER_CONVENTIONS = range(5)
RESERVED_FEATURES = ("nothing", "unseen", "begin", "end", "other conventions")
WORD_COLUMN, TAG_COLUMN, CONVENTIONS_COLUMN = 0, FEATURES_A_WORD, FEATURES_A_WORD + 1
_LENT_SHARE = 0.7
"""How far a borrower's affix and shape vectors move towards the mean of its lenders'."""


class Sizes(NamedTuple):
    embedding: int
    state: int
    edge: int


def weight_shapes(
    sizes: Sizes, features: int, tags: int, chains: int
) -> dict[str, tuple[int, ...]]:
    embedding, state, edge = sizes
    shapes: dict[str, tuple[int, ...]] = {
        "embeddings": (features, embedding),
        "edges": (2 * state, 4 * edge),
        "edges_bias": (4 * edge,),
        "pairing": (edge, edge),
        "pairing_bias": (edge,),
        "chains": (edge, chains),
        "chains_bias": (chains,),
        "tags": (2 * state, tags),
        "tags_bias": (tags,),
    }
    for layer in range(LAYERS):  # Model files call input weights "entry", recurrent ones "loop".
        shapes[f"entry{layer}"] = (2, 2 * state if layer else embedding, 4 * state)
        shapes[f"loop{layer}"] = (2, state, 4 * state)
        shapes[f"bias{layer}"] = (2, 4 * state)
    return shapes


def log_softmax(scores: Floats) -> Floats:
    shifted = scores - scores.max(axis=-1, keepdims=True)
    result: Floats = shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True))
    return result


class ForwardPass:
    """The network run over a batch of embedded sentences, each between BEGIN and END.

    `masks` are dropout masks for the input of each layer and for the top; none when parsing.
    """

    def __init__(
        self,
        weights: Mapping[str, Floats],
        inputs: Floats,
        lengths: Integers,
        masks: Sequence[Floats] = (),
    ) -> None:
        self._weights = weights
        self.layers: list[LstmPass] = []
        states = inputs * masks[0] if masks else inputs
        for layer in range(LAYERS):
            own = (weights[f"{name}{layer}"] for name in ("entry", "loop", "bias"))
            self.layers.append(LstmPass(states, lengths, *own))
            states = self.layers[-1].outputs
            states = states * masks[layer + 1] if masks else states
        self.states = states = states.transpose(1, 0, 2)
        half = states.shape[2] // 2
        self.gaps = np.concatenate([states[:, :-1, :half], states[:, 1:, half:]], axis=2)
        edges = self.gaps.reshape(-1, 2 * half) @ weights["edges"] + weights["edges_bias"]
        left, right, self.label_left, self.label_right = np.split(
            edges.reshape(*self.gaps.shape[:2], -1), 4, axis=2
        )
        self.left, self.right = np.maximum(left, LEAK * left), np.maximum(right, LEAK * right)
        self.paired = self.left @ weights["pairing"] + weights["pairing_bias"]
        self.span_scores: Floats = self.paired @ self.right.transpose(0, 2, 1)

    def of_sentence(self, number: int, words: int) -> ForwardPass:
        """What parsing needs of one sentence, as a batch of its own with no padding."""
        own, gaps = copy(self), (slice(number, number + 1), slice(words + 1))
        own.layers = []
        own.label_left, own.label_right = self.label_left[gaps], self.label_right[gaps]
        own.span_scores = self.span_scores[gaps][..., : words + 1]
        return own

    def span_vectors(self, sentences: Integers | int, starts: Integers, ends: Integers) -> Floats:
        joined: Floats = self.label_left[sentences, starts] + self.label_right[sentences, ends]
        return np.maximum(joined, 0)

    def chain_scores(self, span_vectors: Floats) -> Floats:
        return log_softmax(span_vectors @ self._weights["chains"] + self._weights["chains_bias"])

    def tag_scores(self, states: Floats) -> Floats:
        return log_softmax(states @ self._weights["tags"] + self._weights["tags_bias"])


@dataclass(slots=True)
class Network:
    sizes: Sizes
    features: dict[str, int]
    """Each feature's row among the embeddings."""
    tags: list[str]
    chains: list[Chain]
    weights: dict[str, Floats]

    def feature_rows(self, words: Sequence[str], tags: Sequence[str]) -> Integers:
        """A line a word, between BEGIN and END. An empty tag is one that is not known."""
        rows = np.zeros((len(words) + 2, CONVENTIONS_COLUMN + 1), np.int64)
        find = self.features.get
        names = chain.from_iterable(map(word_features, words))
        found = np.fromiter(map(find, names, repeat(NOTHING)), np.int64)
        rows[1:-1, :TAG_COLUMN] = found.reshape(-1, TAG_COLUMN)
        rows[1:-1, TAG_COLUMN] = [find(f"tag {tag}", NOTHING) for tag in tags]
        rows[0, WORD_COLUMN], rows[-1, WORD_COLUMN] = BEGIN, END
        rows[rows[:, WORD_COLUMN] == NOTHING, WORD_COLUMN] = UNSEEN_WORD
        return rows

    def read(
        self, words: Sequence[str], tags: Sequence[str], lenders: Sequence[Sequence[str]]
    ) -> ForwardPass:
        return self.read_all([self.embedded(words, tags, lenders)])

    def read_all(self, embedded: Sequence[Floats]) -> ForwardPass:
        """Run sentences of about one length together. Company changes only the rounding."""
        lengths = np.array([len(vectors) for vectors in embedded])
        inputs = np.zeros((lengths.max(), len(embedded), self.sizes.embedding), np.float32)
        for number, vectors in enumerate(embedded):
            inputs[: len(vectors), number] = vectors
        return ForwardPass(self.weights, inputs, lengths)

    def embedded(
        self, words: Sequence[str], tags: Sequence[str], lenders: Sequence[Sequence[str]]
    ) -> Floats:
        """A word with lenders takes the mean of their own-word vectors."""
        embeddings = self.weights["embeddings"]
        vectors = embeddings.take(self.feature_rows(words, tags).T, axis=0)
        for position, neighbours in enumerate(lenders, start=1):
            if neighbours:
                rows = self.feature_rows(neighbours, [""] * len(neighbours))[1:-1, :TAG_COLUMN]
                lent, own = embeddings[rows].mean(axis=0), vectors[:TAG_COLUMN, position]
                own += _LENT_SHARE * (lent - own)
                own[WORD_COLUMN] = lent[WORD_COLUMN]
        summed: Floats = vectors.sum(axis=0)
        return summed

    def with_features(self, names: Iterable[str]) -> Network:
        """Only these features and the reserved ones, with every list in alphabetical order."""
        kept = [*RESERVED_FEATURES, *sorted(set(names).difference(RESERVED_FEATURES))]
        weights = dict(self.weights)
        weights["embeddings"] = weights["embeddings"][[self.features[name] for name in kept]]
        for name, outputs in (("tags", self.tags), ("chains", self.chains)):
            order = sorted(range(len(outputs)), key=outputs.__getitem__)
            weights[name] = weights[name].take(order, axis=1)
            weights[f"{name}_bias"] = weights[f"{name}_bias"][order]
        features = {name: row for row, name in enumerate(kept)}
        return Network(self.sizes, features, sorted(self.tags), sorted(self.chains), weights)

    def to_model(self) -> ModelFile:
        model, ordered = ModelFile("network"), self.with_features(self.features)
        names = {"features": list(ordered.features), "tags": ordered.tags, "chains": ordered.chains}
        model.put_json("names.json", {"sizes": self.sizes, **names})
        for name, array in ordered.weights.items():
            put_weights(model, name, array)
        return model

    @classmethod
    def from_model(cls, model: ModelFile) -> Network:
        names = model.json("names.json")
        sizes = Sizes(*names["sizes"])
        features = {name: row for row, name in enumerate(strings(names["features"]))}
        tags, chains = strings(names["tags"]), [tuple(strings(c)) for c in names["chains"]]
        if len(features) != len(names["features"]) or len(features) < len(RESERVED_FEATURES):
            raise ValueError("the network's features are repeated or missing")
        if not (tags and chains and all(chains) and min(sizes) > 0):
            raise ValueError("the network is empty")
        shapes = weight_shapes(sizes, len(features), len(tags), len(chains))
        weights = {name: get_weights(model, name, shape) for name, shape in shapes.items()}
        return cls(sizes, features, tags, chains, weights)
