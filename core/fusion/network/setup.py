"""Before training: a network with room for the gold, and the gold as arrays."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from bracketlab.core.fusion.network.network import (
    CONVENTIONS_COLUMN,
    NOTHING,
    OTHER_CONVENTIONS,
    RESERVED_FEATURES,
    UNSEEN_WORD,
    Network,
    Sizes,
    weight_shapes,
)
from bracketlab.core.learning.arrays import Floats, Integers
from bracketlab.core.learning.spelling import normal_form, word_features
from bracketlab.core.model import Tree
from bracketlab.core.model.tree import Chain, chains_of

UNKNOWN = -1
"""In place of a tag or a label that the gold does not give."""


class Example(NamedTuple):
    rows: Integers
    tags: Integers
    brackets: Integers
    """A line a span: start, end, chain."""
    rarity: Floats
    """Of each line of `rows`: near 1 for a word that is seldom seen, near 0 for a common one."""
    mistaken_tags: Integers
    """The row of a tag that a tagger might have given instead."""
    has_word_brackets: bool
    """Bare trees seldom bracket single words, so their silence there teaches nothing."""


def new_network(sizes: Sizes, trees: Sequence[Tree], random: np.random.Generator) -> Network:
    features = {name: row for row, name in enumerate(RESERVED_FEATURES)}
    weights = {}
    for name, shape in weight_shapes(sizes, len(features), 0, 0).items():
        is_drawn = "bias" not in name and name != "pairing"
        spread = 0.1 if name == "embeddings" else 0.5 * shape[-2] ** -0.5 if is_drawn else 0.0
        weights[name] = random.normal(0, spread, shape).astype(np.float32)
    weights["embeddings"][NOTHING] = 0
    network = widened(Network(sizes, features, [], [], weights), trees)
    fresh = network.weights["embeddings"][len(features) :]
    fresh[:] = random.normal(0, 0.1, fresh.shape)
    return network


def widened(network: Network, trees: Sequence[Tree]) -> Network:
    """A copy with room for the trees' words, tags and labels, which scores as the original did."""
    words = Counter(word for tree in trees for word in tree.words)
    tags = Counter(tag for tree in trees for tag in tree.tags if tag)
    chains = Counter(chain for tree in trees for chain in chains_of(tree).values() if chain)
    counts = Counter({f"tag {tag}": words.total() for tag in tags})
    for word, count in words.items():
        for name in word_features(word):
            counts[name] += count
    least = 1 + len(trees) // 10_000
    new_features = [
        name
        for name, count in counts.items()
        if name not in network.features and count >= least * (1 if name.startswith("word") else 3)
    ]
    new_tags = [tag for tag in tags if tag not in network.tags]
    new_chains = [c for c, count in chains.items() if count >= least and c not in network.chains]
    if not (network.tags or new_tags):
        new_tags = [""]
    if not (network.chains or new_chains):
        new_chains = [("",)]

    weights = {name: array.copy() for name, array in network.weights.items()}
    like = [UNSEEN_WORD if name.startswith("word") else NOTHING for name in new_features]
    weights["embeddings"] = np.vstack([weights["embeddings"], weights["embeddings"][like]])
    for name, added in (("tags", len(new_tags)), ("chains", len(new_chains))):
        weights[name] = np.pad(weights[name], ((0, 0), (0, added)))
        weights[f"{name}_bias"] = np.pad(weights[f"{name}_bias"], (0, added))
    features = {name: row for row, name in enumerate([*network.features, *new_features])}
    return Network(
        network.sizes, features, network.tags + new_tags, network.chains + new_chains, weights
    )


def widened_like(network: Network, trees: Sequence[Tree]) -> Network:
    """As `widened`, each new label starting as a copy of the one that its spans would have got."""
    wider = widened(network, trees)
    votes: dict[Chain, Counter[int]] = {c: Counter() for c in wider.chains[len(network.chains) :]}
    for tree in trees:
        chains = chains_of(tree).items()
        if new := {s: c for s, c in chains if c in votes and votes[c].total() < 20}:
            run = network.read(tree.words, tree.tags, ())
            starts, ends = np.array(list(new)).T
            guesses = run.chain_scores(run.span_vectors(0, starts, ends)).argmax(axis=1)
            for chain, guess in zip(new.values(), guesses.tolist(), strict=True):
                votes[chain][guess] += 1
    for column, guesses in enumerate(votes.values(), start=len(network.chains)):
        like = guesses.most_common(1)[0][0]
        wider.weights["chains"][:, column] = wider.weights["chains"][:, like]
        wider.weights["chains_bias"][column] = wider.weights["chains_bias"][like] - 3
    return wider


def examples_of(
    network: Network,
    trees: Sequence[Tree],
    word_counts: Mapping[str, int],
    random: np.random.Generator,
) -> list[Example]:
    """`word_counts` are by normal form."""
    tag_numbers = {tag: number for number, tag in enumerate(network.tags) if tag}
    chain_numbers = {chain: number for number, chain in enumerate(network.chains)}
    tags_by_ending = defaultdict(list)
    for tree in trees:
        for word, tag in zip(tree.words, tree.tags, strict=True):
            tags_by_ending[word[-3:]].append(network.features.get(f"tag {tag}", NOTHING))
    examples = []
    for tree in trees:
        chains = chains_of(tree)
        brackets = [(*span, chain_numbers.get(chain, UNKNOWN)) for span, chain in chains.items()]
        counts = np.array([np.inf, *(word_counts[normal_form(w)] for w in tree.words), np.inf])
        choices = [tags_by_ending[word[-3:]] for word in tree.words]
        drawn = zip(choices, random.random(len(tree)), strict=True)
        examples.append(
            Example(
                network.feature_rows(tree.words, tree.tags),
                np.array([UNKNOWN, *(tag_numbers.get(t, UNKNOWN) for t in tree.tags), UNKNOWN]),
                np.array(brackets, np.int64).reshape(-1, 3),
                (1 / (1 + counts)).astype(np.float32),
                np.array([NOTHING, *(tags[int(at * len(tags))] for tags, at in drawn), NOTHING]),
                network.chains == [("",)] or any(end - start == 1 for start, end in chains),
            )
        )
    return examples


def in_other_conventions(example: Example) -> Example:
    """Marks a tree from a second treebank, to learn its language without copying its style."""
    rows = example.rows.copy()
    rows[:, CONVENTIONS_COLUMN] = OTHER_CONVENTIONS
    return example._replace(rows=rows)
