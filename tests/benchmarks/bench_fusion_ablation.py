"""A fusion parser from nothing, and what each part adds or costs (the paper's Tables 5 and 7)."""

from collections import defaultdict
from dataclasses import replace
from random import Random

from bracketlab.core.formats import read_treebank
from bracketlab.core.fusion import (
    FragmentKind,
    Method,
    Settings,
    Substitution,
    fragment_bank,
    train,
)
from bracketlab.core.fusion.fragments.substitution import chosen_matches, substituted
from bracketlab.core.model import Sentence
from bracketlab.core.model.parser import parse_all
from bracketlab.core.scoring import LABELLED, score
from support.data import DATA
from support.measuring import print_table

FOLDS = 5


def parses(parser, test):
    return [parse.tree for parse in parse_all(parser, (Sentence.from_words(t.words) for t in test))]


def configurations(gold, test):
    """Each configuration's parses. Repeats of training sentences get no special treatment."""
    settings = Settings(from_scratch=True, fragments=None)
    plain = train(gold, replace(settings, method=Method.CASCADE, punctuation=False))
    full = train(gold, settings)
    cascade, chart = parses(replace(full, network=None), test), parses(full, test)
    yield "Cascade", parses(plain, test)
    yield "Cascade with punctuation handling", cascade
    matchers = {kind: fragment_bank(gold, kind).matcher() for kind in FragmentKind}

    def fused(trees, kind, amounts):
        matches = [matchers[kind].matches(tree.words, tree.tags) for tree in trees]
        for amount, name in amounts.items():
            yield (
                f"… and {kind} fragments, {name}",
                [
                    substituted(tree, chosen_matches(found, len(tree), amount), [""] * len(tree))
                    for tree, found in zip(trees, matches, strict=True)
                ],
            )

    for kind in FragmentKind:
        yield from fused(cascade, kind, {Substitution.ALL: "all", Substitution.TOP_5: "top 5"})
    yield "Chart alone", parses(replace(full, vote=0), test)
    yield "Chart with the cascade's votes (the default)", chart
    yield from fused(chart, FragmentKind.STANDARD, {Substitution.TOP_5: "top 5, on the chart"})


def f1s(splits):
    gold, found = [], defaultdict(list)
    for training, test in splits:
        gold += test
        for name, trees in configurations(training, test):
            found[name] += trees
    return {name: score(gold, trees, LABELLED).f1 for name, trees in found.items()}


def folds(trees):
    """Repeats of a sentence stay in one fold."""
    sentences = list(dict.fromkeys(tree.words for tree in trees))
    Random(0).shuffle(sentences)
    for fold in range(FOLDS):
        chosen = set(sentences[fold::FOLDS])
        yield [t for t in trees if t.words not in chosen], [t for t in trees if t.words in chosen]


def main():
    gold, dev = (
        read_treebank(DATA / "craft" / f"{name}.mrg") for name in ("train-2000", "dev-1000")
    )
    craft = f1s([(gold, dev)])
    chinese = f1s(folds(read_treebank(DATA / "chinese/hit-sample.mrg")))
    print_table(
        ["Labelled F1, own tags", "CRAFT", "Chinese records"],
        ([name, f"{craft[name]:.1f}", f"{chinese[name]:.1f}"] for name in craft),
    )
