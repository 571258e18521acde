"""The built-in tagger, which the parser's recipe makes once its teacher has tagged the notes."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.formats.penn import read_trees
from bracketlab.core.fusion.builtin_training import HELD_OUT
from bracketlab.core.model import Tree
from bracketlab.core.prepare.tokens import Tokeniser
from bracketlab.core.recipes.clinical_treebank import clinical_trees
from bracketlab.core.tagging import Tagger
from bracketlab.resources import resource_path

Tagged = tuple[list[str], list[str]]

_TRANSCRIBERS_MARKS = frozenset({"SU", "CODE"})
_NO_REAL_TAGS = frozenset({"X", "XX", "NP", "NP-SBJ", "NNS-4"})
_SAME_TAGS = {"-LSB-": "-LRB-", "-RSB-": "-RRB-", "NFP": ":"}
_HYPHENATED = re.compile(r"[^\W\d]-\w|\w-[^\W\d]").search
_CLINICAL_REPEATS = 2


def build(corpora: Path, taught: Iterable[Tree]) -> ModelFile:
    clinical = clinical_trees(corpora)["train"] * _CLINICAL_REPEATS
    return train([*training_trees(corpora), *clinical, *taught]).to_model()


def training_trees(corpora: Path) -> list[Tree]:
    """Without the trees that parsers are tuned on, whose tags must be as fallible as any."""
    craft = read_trees(corpora / "craft" / "train.mrg")[:-HELD_OUT]
    general = (read_trees(corpora / "general" / name) for name in ("masc.mrg", "gum-tags.mrg"))
    return sum(general, craft)


def train(trees: Iterable[Tree]) -> Tagger:
    return Tagger.train([*harmonised(trees), *clinical_examples() * _CLINICAL_REPEATS])


def harmonised(trees: Iterable[Tree]) -> Iterator[Tagged]:
    """One set of conventions for all. A sentence goes if the tokeniser would split its hyphens."""
    tokeniser = Tokeniser(None)
    for tree in trees:
        phrase_starts = {bracket.start for bracket in tree.brackets if bracket.label == "PP"}
        words, tags = [], []
        for position, (word, tag) in enumerate(zip(tree.words, tree.tags, strict=True)):
            if tag not in _TRANSCRIBERS_MARKS:
                words.append(word)
                is_preposition = tag == "TO" and position in phrase_starts
                tags.append("IN" if is_preposition else _SAME_TAGS.get(tag, tag))
        would_split = any(
            len(list(tokeniser.tokens(word, 0, len(word)))) > 1
            for word in filter(_HYPHENATED, words)
        )
        if not would_split and _NO_REAL_TAGS.isdisjoint(tags):
            yield words, tags


def clinical_examples() -> list[Tagged]:
    """Invented sentences in the style of notes."""
    text = resource_path("prepare", "clinical-examples.txt").read_text(encoding="utf-8")
    lines = [line.split() for line in text.splitlines() if line and not line.startswith("# ")]
    pairs = [[token.rpartition("_") for token in line] for line in lines]
    return [([pair[0] for pair in line], [pair[2] for pair in line]) for line in pairs]
