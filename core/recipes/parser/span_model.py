"""A pretrained encoder under a span head, in torch."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from bracketlab.core.fusion.chart import span_marginals
from bracketlab.core.fusion.encoder.head import EDGE_SIZE, SHAPES, WIDTHS, span_shapes
from bracketlab.core.fusion.encoder.pieces import Pieces
from bracketlab.core.model.tree import Chain
from bracketlab.core.recipes.parser.treebanks import TAGS


class Example(NamedTuple):
    words: Sequence[str]
    pieces: Pieces
    tags: list[int]
    spans: list[tuple[int, int, int]]
    """Start, end and the number of the label chain, which is -1 for an unknown one."""
    weights: list[float]
    """Of the spans: 1 for gold, and a teacher's probability for its own."""


class Encoded(NamedTuple):
    boundaries: Tensor
    """(sentences, words + 1, 2 × size): the pieces on either side of each gap between words."""
    span_scores: Tensor
    """(sentences, words + 1, words + 1)"""
    tag_scores: Tensor
    """(sentences, words, tags)"""


class SpanModel(nn.Module, ABC):
    """The head is the one that `fusion.encoder.head` runs in numpy."""

    def __init__(self, encoder: nn.Module, chains: Sequence[Chain]) -> None:
        super().__init__()
        self.encoder, self.chains = encoder, list(chains)
        size = encoder.config.hidden_size
        self.dropout = nn.Dropout()
        self.span_start = nn.Linear(2 * size, EDGE_SIZE)
        self.span_end = nn.Linear(2 * size, EDGE_SIZE)
        self.bilinear = nn.Parameter(torch.zeros(EDGE_SIZE, EDGE_SIZE))
        self.width_scores = nn.Parameter(torch.zeros(WIDTHS))
        self.label_hidden = nn.Linear(4 * size, EDGE_SIZE)
        self.label_widths = nn.Parameter(torch.zeros(WIDTHS, EDGE_SIZE))
        self.label_output = nn.Linear(EDGE_SIZE, len(chains))
        self.tag_output = nn.Linear(2 * size, len(TAGS))
        self.opening_shapes = nn.Parameter(torch.zeros(EDGE_SIZE, SHAPES), requires_grad=False)
        self.closing_shapes = nn.Parameter(torch.zeros(EDGE_SIZE, SHAPES), requires_grad=False)

    @abstractmethod
    def pieces_of(self, words: Sequence[str], tag_numbers: Sequence[int] = ()) -> Pieces: ...

    def embedded(self, ids: Tensor, hints: Tensor) -> Tensor:
        return self.encoder.embeddings.word_embeddings(ids)

    def learn_shapes(self) -> None:
        """Until this is called, the shapes of spans count for nothing."""
        self.opening_shapes.requires_grad_()
        self.closing_shapes.requires_grad_()

    def set_dropout(self, rate: float) -> None:
        """On hidden states only: on attention it costs more time than it brings."""
        for name, module in self.named_modules():
            if isinstance(module, nn.Dropout) and not name.endswith("self.dropout"):
                module.p = rate

    def forward(self, batch: Sequence[Pieces], sentences: Sequence[Sequence[str]]) -> Encoded:
        ids, hints, starts = (_padded(rows, 1) for rows in zip(*batch, strict=True))
        lengths = torch.tensor([len(pieces.ids) for pieces in batch])
        mask = torch.arange(ids.shape[1]) < lengths[:, None]
        vectors = self.embedded(ids, hints)
        states = self.encoder(inputs_embeds=vectors, attention_mask=mask.long()).last_hidden_state
        states = self.dropout(states)
        rows = torch.arange(len(batch))[:, None]
        before, after = states[rows, starts - 1], states[rows, starts]
        boundaries = torch.cat([before, after], -1)
        opening, closing = self.span_start(boundaries).relu(), self.span_end(boundaries).relu()
        places = torch.arange(starts.shape[1])
        widths = (places - places[:, None]).clamp(0, WIDTHS - 1)
        span_scores = opening @ self.bilinear @ closing.mT + self.width_scores[widths]
        longest = starts.shape[1] - 1
        padded = ([*words, *[""] * (longest - len(words))] for words in sentences)
        shapes = torch.from_numpy(np.stack([span_shapes(words) for words in padded]))
        span_scores = span_scores + (opening @ self.opening_shapes).gather(2, shapes)
        span_scores = span_scores + (closing @ self.closing_shapes).gather(2, shapes.mT).mT
        tag_scores = self.tag_output(torch.cat([after[:, :-1], before[:, 1:]], -1))
        return Encoded(boundaries, span_scores, tag_scores)

    def chain_scores(self, encoded: Encoded, rows: Tensor, starts: Tensor, ends: Tensor) -> Tensor:
        edges = torch.cat([encoded.boundaries[rows, starts], encoded.boundaries[rows, ends]], -1)
        widths = self.label_widths[(ends - starts).clamp(max=WIDTHS - 1)]
        return self.label_output((self.label_hidden(edges) + widths).relu())

    def loss(self, batch: Sequence[Example]) -> Tensor:
        """Its gradient is that of the negative log-likelihood of spans, labels and tags.

        The chart supplies the gradient for span scores, which is marginals less weights.
        """
        encoded = self([each.pieces for each in batch], [each.words for each in batch])
        gradient = marginals(encoded.span_scores, [len(example.tags) for example in batch])
        spans = [(row, *span) for row, example in enumerate(batch) for span in example.spans]
        rows, starts, ends, chains = torch.tensor(spans).T
        weights = torch.tensor([weight for example in batch for weight in example.weights])
        gradient[rows, starts, ends] -= weights
        entropy = nn.functional.cross_entropy
        chain_scores = self.chain_scores(encoded, rows, starts, ends)
        tags = _padded([example.tags for example in batch], -1)
        return (
            (gradient * encoded.span_scores).sum()
            + entropy(chain_scores, chains, reduction="none", ignore_index=-1) @ weights
            + entropy(encoded.tag_scores.mT, tags, reduction="sum", ignore_index=-1)
        )


def marginals(span_scores: Tensor, lengths: Sequence[int]) -> Tensor:
    scores = span_scores.detach().numpy().astype(np.float64)
    found = np.zeros(scores.shape, np.float32)
    for row, length in enumerate(lengths):
        chart = np.ascontiguousarray(scores[row, : length + 1, : length + 1])
        found[row, : length + 1, : length + 1] = span_marginals(chart)
    return torch.from_numpy(found)


def _padded(rows: Sequence[list[int]], filler: int) -> Tensor:
    longest = max(map(len, rows))
    return torch.tensor([row + [filler] * (longest - len(row)) for row in rows])
