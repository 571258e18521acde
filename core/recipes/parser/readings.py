"""What a model makes of sentences: how a teacher's lessons are made, and training is watched."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import torch

from bracketlab.core.formats.files import replacing
from bracketlab.core.model import Bracket, Span, Tree
from bracketlab.core.model.tree import Chain, chains_of
from bracketlab.core.recipes.parser.span_model import SpanModel, marginals
from bracketlab.core.recipes.parser.training import batched
from bracketlab.core.recipes.parser.treebanks import TAGS

_LEAST_MARGINAL, _LIKELIER_THAN_NOT = 0.01, 0.501
_PIECES_READ_AT_ONCE = 600


class Reading(NamedTuple):
    words: Sequence[str]
    tags: Sequence[str]
    spans: list[tuple[Span, Chain, float]]
    """Every span that has some probability, with its labels and that probability."""

    @classmethod
    def of_tree(cls, tree: Tree) -> "Reading":
        return cls(tree.words, tree.tags, [(*each, 1.0) for each in chains_of(tree).items()])

    def tree(self) -> Tree:
        """The spans that are likelier than not, which cannot cross."""
        likely = [(span, chain) for span, chain, share in self.spans if share > _LIKELIER_THAN_NOT]
        brackets = tuple(Bracket(*span, label) for span, chain in likely for label in chain)
        return Tree(tuple(self.words), tuple(self.tags), brackets)


def read(models: Sequence[SpanModel], sentences: Sequence[Sequence[str]]) -> list[Reading]:
    """Several models pool their scores. They err in different places, so together they err less."""
    lengths = [len(models[0].pieces_of(words).ids) for words in sentences]
    readings: dict[int, Reading] = {}
    with torch.inference_mode():
        for batch in batched(lengths, _PIECES_READ_AT_ONCE):
            found = _read_batch(models, [sentences[place] for place in batch])
            readings.update(zip(batch, found, strict=True))
    return [readings[place] for place in range(len(sentences))]


def _read_batch(models: Sequence[SpanModel], batch: Sequence[Sequence[str]]) -> list[Reading]:
    runs = [(model, model.eval()(list(map(model.pieces_of, batch)), batch)) for model in models]
    span_scores = torch.stack([encoded.span_scores for _, encoded in runs]).mean(0)
    found = marginals(span_scores, list(map(len, batch)))
    spans = (found > _LEAST_MARGINAL).nonzero()
    chain_scores = [model.chain_scores(encoded, *spans.T) for model, encoded in runs]
    chains = torch.stack(chain_scores).sum(0).argmax(-1).tolist()
    tags = torch.stack([encoded.tag_scores for _, encoded in runs]).sum(0).argmax(-1).tolist()
    readings = [
        Reading(words, [TAGS[number] for number in numbers[: len(words)]], [])
        for words, numbers in zip(batch, tags, strict=True)
    ]
    shares = found[tuple(spans.T)].tolist()
    for (row, start, end), chain, share in zip(spans.tolist(), chains, shares, strict=True):
        readings[row].spans.append(((start, end), models[0].chains[chain], share))
    return readings


def save(readings: Sequence[Reading], path: Path) -> None:
    with replacing(path) as draft:
        draft.write_text(json.dumps(readings), encoding="utf-8")


def load(path: Path) -> list[Reading]:
    return [
        Reading(words, tags, [((a, b), tuple(chain), share) for (a, b), chain, share in spans])
        for words, tags, spans in json.loads(path.read_text(encoding="utf-8"))
    ]
