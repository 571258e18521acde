"""The layers above the encoder, which score spans, label them, and tag words.

A gap between words has a vector as the start of a span and another as its end, and the span's
score is their bilinear product. A hidden layer over both gaps gives its labels.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from bracketlab.core.checking import Rules
from bracketlab.core.formats.model_file import ModelFile, strings
from bracketlab.core.fusion.encoder.encoder import ENCODERS, Encoder
from bracketlab.core.fusion.network.network import log_softmax
from bracketlab.core.fusion.storage import get_weights, put_weights
from bracketlab.core.fusion.well_formed import WellFormedDecoder
from bracketlab.core.learning.arrays import Floats, Integers
from bracketlab.core.model.tree import Chain

STATE_SIZE, EDGE_SIZE, WIDTHS = 384, 192, 24
"""Spans of `WIDTHS - 1` words or more count as equally wide."""
_SHAPE_WIDTHS = (2, 3, 4, 6, 8, 12, 20)
_MOST_SEPARATORS = 3
SHAPES = (len(_SHAPE_WIDTHS) + 1) * (_MOST_SEPARATORS + 1)


def weight_shapes(tags: int, chains: int) -> dict[str, tuple[int, ...]]:
    return {
        "edges": (2 * STATE_SIZE, 4 * EDGE_SIZE),
        "edges_bias": (4 * EDGE_SIZE,),
        "bilinear": (EDGE_SIZE, EDGE_SIZE),
        "width_scores": (WIDTHS,),
        "opening_shapes": (EDGE_SIZE, SHAPES),
        "closing_shapes": (EDGE_SIZE, SHAPES),
        "label_widths": (WIDTHS, EDGE_SIZE),
        "chains": (EDGE_SIZE, chains),
        "chains_bias": (chains,),
        "tags": (2 * STATE_SIZE, tags),
        "tags_bias": (tags,),
    }


@lru_cache(maxsize=64)
def width_classes(gaps: int) -> Integers:
    places = np.arange(gaps)
    return (places - places[:, None]).clip(0, WIDTHS - 1)


@lru_cache(maxsize=64)
def _shapes_without_separators(gaps: int) -> Integers:
    widths = np.searchsorted(_SHAPE_WIDTHS, width_classes(gaps), side="right")
    return widths * (_MOST_SEPARATORS + 1)


def span_shapes(words: Sequence[str]) -> Integers:
    """By start and end, a class for a span's width and the commas and semicolons inside it.

    In a list all items begin alike and end alike, so the gaps alone cannot tell which end goes with
    which start. Each gap therefore also scores the shapes that its spans may have.
    """
    shapes = _shapes_without_separators(len(words) + 1)
    if "," in words or ";" in words:
        before = np.array([0, *[word in (",", ";") for word in words]]).cumsum()
        shapes = shapes + np.minimum(np.maximum(before - before[:, None], 0), _MOST_SEPARATORS)
    return shapes


class GapVectors(NamedTuple):
    """What the head makes of each gap alone: a row a gap, of one sentence or of many in a row."""

    opening: Floats
    closing: Floats
    label_start: Floats
    label_end: Floats
    paired: Floats
    opening_shapes: Floats
    closing_shapes: Floats
    words: Floats
    """The first and last pieces of the word after the gap; after a sentence, it means nothing."""
    tag_scores: Floats

    @classmethod
    def of(cls, weights: Mapping[str, Floats], boundaries: Sequence[Floats]) -> GapVectors:
        """Computed in the precision of the weights, and given in that of the boundaries."""
        spare = np.zeros((1, 2 * STATE_SIZE), np.float32)
        rows = np.concatenate([*boundaries, spare], dtype=weights["edges"].dtype)
        edges = rows[:-1] @ weights["edges"]
        edges += weights["edges_bias"]
        opening, closing, label_start, label_end = (
            edges[:, at : at + EDGE_SIZE] for at in range(0, 4 * EDGE_SIZE, EDGE_SIZE)
        )
        opening, closing = np.maximum(opening, 0), np.maximum(closing, 0)
        # A word's first piece follows the gap before it, and its last precedes the gap after it.
        words = rows.ravel()[STATE_SIZE:-STATE_SIZE].reshape(-1, 2 * STATE_SIZE)
        vectors = (
            *(opening, closing, label_start, label_end),
            opening @ weights["bilinear"],
            opening @ weights["opening_shapes"],
            closing @ weights["closing_shapes"],
            words,
            log_softmax(words @ weights["tags"] + weights["tags_bias"]),
        )
        return cls(*(each.astype(boundaries[0].dtype, copy=False) for each in vectors))


class HeadPass:
    """The head run over one sentence. Its arrays have a row a gap, or a row a word."""

    def __init__(
        self, weights: Mapping[str, Floats], words: Sequence[str], gaps: GapVectors, first: int = 0
    ) -> None:
        """The sentence's gaps begin at the row `first`."""
        self._weights = weights
        own, places = slice(first, first + len(words) + 1), np.arange(len(words) + 1)
        self.opening, self.closing = gaps.opening[own], gaps.closing[own]
        self.label_start, self.label_end = gaps.label_start[own], gaps.label_end[own]
        self.words, self._tag_scores = gaps.words[own][:-1], gaps.tag_scores[own][:-1]
        self.paired, self.shapes = gaps.paired[own], span_shapes(words)
        self.span_scores: Floats = self.paired @ self.closing.T
        self.span_scores += weights["width_scores"].take(width_classes(len(places)))
        self.span_scores += gaps.opening_shapes[own][places[:, None], self.shapes]
        self.span_scores += gaps.closing_shapes[own][places, self.shapes]

    def span_vectors(self, starts: Integers, ends: Integers) -> Floats:
        vectors: Floats = self.label_start[starts] + self.label_end[ends]
        vectors += self._weights["label_widths"].take(ends - starts, axis=0, mode="clip")
        return np.maximum(vectors, 0, out=vectors)

    def chain_scores(self, starts: Integers, ends: Integers) -> Floats:
        vectors = self.span_vectors(starts, ends)
        return log_softmax(vectors @ self._weights["chains"] + self._weights["chains_bias"])

    def tag_scores(self) -> Floats:
        return self._tag_scores.copy()


@dataclass(frozen=True, eq=False, repr=False)
class EncoderNetwork:
    """A head, and the name of the frozen encoder that it sits on."""

    encoder_name: str
    tags: list[str]
    chains: list[Chain]
    weights: dict[str, Floats]
    rules: Rules
    """Those of the checker's rules that its gold kept; its trees keep them too."""

    @property
    def encoder(self) -> Encoder:
        return ENCODERS.load(self.encoder_name)

    @cached_property
    def decoder(self) -> WellFormedDecoder:
        return WellFormedDecoder(self.rules, self.chains, self.tags)

    @cached_property
    def _double_weights(self) -> dict[str, Any]:
        """BLAS rounds a row by its place in the batch. In double precision that difference is lost
        on the way back to single, so a sentence's scores do not depend on its company."""
        return {name: array.astype(np.float64) for name, array in self.weights.items()}

    def weights_changed(self) -> None:
        """Training changes them in place."""
        vars(self).pop("_double_weights", None)

    def read(self, sentences: list[tuple[str, ...]], tags: list[list[str]]) -> list[HeadPass]:
        found = dict(self.passes(sentences, tags))
        return [found[place] for place in range(len(sentences))]

    def passes(
        self, sentences: Sequence[tuple[str, ...]], tags: Sequence[Sequence[str]]
    ) -> Iterator[tuple[int, HeadPass]]:
        """Each with its sentence's place, in the encoder's order, so that few are held at once."""
        for batch in self.encoder.in_batches(sentences, tags):
            gaps, first = GapVectors.of(self._double_weights, list(batch.values())), 0
            for place, boundaries in batch.items():
                yield place, HeadPass(self.weights, sentences[place], gaps, first)
                first += len(boundaries)

    def to_model(self) -> ModelFile:
        model = ModelFile("head")
        names = {"encoder": self.encoder_name, "tags": self.tags, "chains": self.chains}
        model.put_json("names.json", names)
        model.parts["rules.json"] = self.rules.to_json().encode()
        for name, array in self.weights.items():
            put_weights(model, name, array)
        return model

    @classmethod
    def from_model(cls, model: ModelFile) -> EncoderNetwork:
        names = model.json("names.json")
        tags, chains = strings(names["tags"]), [tuple(strings(c)) for c in names["chains"]]
        if not (tags and chains and all(chains)):
            raise ValueError("the head is empty")
        shapes = weight_shapes(len(tags), len(chains))
        weights = {name: get_weights(model, name, shape) for name, shape in shapes.items()}
        ENCODERS.load(names["encoder"], model.source)
        rules = Rules.from_json(model.parts["rules.json"].decode())
        return cls(names["encoder"], tags, chains, weights, rules)
