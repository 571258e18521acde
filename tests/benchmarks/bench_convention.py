"""How well a built-in parser takes up another convention from 200 trees."""

import time
from unittest import mock

from bracketlab.core.fusion import Settings, train
from bracketlab.core.fusion.builtin import PARSERS
from bracketlab.core.model import Node, Sentence
from bracketlab.core.model.parser import parse_all
from bracketlab.core.recipes.clinical_treebank import FIRST, clinical_trees
from bracketlab.core.scoring import LABELLED, score
from support.data import DATA


def in_another_convention(tree):
    """No NML; no NP round a noun that has phrases adjoined; auxiliaries share their verb's VP."""
    dropped = {bracket for bracket in tree.brackets if bracket.label == "NML"}
    nodes = [node for node in tree.nested() if isinstance(node, Node)]
    for node in nodes:
        inner = [child for child in node.children if isinstance(child, Node)]
        nodes += inner
        same = [child.bracket for child in inner if child.bracket.label == node.bracket.label]
        if node.bracket.label in ("NP", "VP") and len(same) == 1:
            dropped.update(same)
    return tree.with_brackets(bracket for bracket in tree.brackets if bracket not in dropped)


def report(name, gold, test):
    def f1(parser):
        parses = parse_all(parser, (Sentence.from_words(tree.words) for tree in test))
        return score(test, [parse.tree for parse in parses], LABELLED).f1

    with mock.patch.object(PARSERS, "current", name):
        before, start = f1(PARSERS.load(name)), time.process_time()
        parser = train(gold, Settings(fragments=None))
        seconds = time.process_time() - start
    print(f"| {name} | {before:.1f} | {f1(parser):.1f} | {seconds:.0f} |", flush=True)


def main():
    parts = clinical_trees(DATA, FIRST)
    gold, test = (list(map(in_another_convention, parts[part])) for part in ("dev", "test"))
    print("| Base | Labelled F1 before | After 200 trees | Training, s |\n|---|--:|--:|--:|")
    for name in PARSERS.loaders:
        report(name, gold, test)
