"""From gold trees, and from a teacher's readings, to training examples."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from bracketlab.core.fusion.encoder.pieces import CASES
from bracketlab.core.fusion.reshaping import with_whole_hyphenated_words
from bracketlab.core.model import Tree
from bracketlab.core.recipes.parser.readings import Reading
from bracketlab.core.recipes.parser.span_model import Example, SpanModel
from bracketlab.core.recipes.parser.training import Source
from bracketlab.core.recipes.parser.treebanks import TAGS

_TAG_NUMBERS = {tag: number for number, tag in enumerate(TAGS)}
_WHOLE_HYPHENS, _CAPITALS = 0.1, 0.01
"""Shares of sentences that are respelt as other treebanks and some notes have them."""
_TAGS_GIVEN = {0.0: 0.85, 0.15: 0.08, 1.0: 0.07}
"""The share of a sentence's tags that the model is given, and how often that happens."""


def gold_source(model: SpanModel, trees: Sequence[Tree], is_foreign: bool = False) -> Source:
    """A foreign treebank's sentences are marked, so that its conventions stay with the mark."""

    def one_pass(random: Random) -> list[Example]:
        readings = [Reading.of_tree(_respelt(tree, random)) for tree in trees]
        examples = taught_source(model, readings)(random)
        for example in examples:
            example.pieces.hints[0] += CASES * is_foreign
        return examples

    return one_pass


def taught_source(model: SpanModel, readings: Sequence[Reading]) -> Source:
    numbers = {chain: number for number, chain in enumerate(model.chains)}

    def example(reading: Reading, random: Random) -> Example:
        tags = [_TAG_NUMBERS.get(tag, -1) for tag in reading.tags]
        (share,) = random.choices(list(_TAGS_GIVEN), list(_TAGS_GIVEN.values()))
        given = [tag + 1 if random.random() < share else 0 for tag in tags] if share else []
        spans = [(*span, numbers.get(chain, -1)) for span, chain, _ in reading.spans]
        weights = [weight for _, _, weight in reading.spans]
        return Example(reading.words, model.pieces_of(reading.words, given), tags, spans, weights)

    return lambda random: [example(reading, random) for reading in readings]


def _respelt(tree: Tree, random: Random) -> Tree:
    if random.random() < _WHOLE_HYPHENS:
        tree = with_whole_hyphenated_words(tree)
    if random.random() < _CAPITALS:
        tree = replace(tree, words=tuple(word.upper() for word in tree.words))
    return tree
