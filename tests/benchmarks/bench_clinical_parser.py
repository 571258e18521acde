"""The built-in parser on notes, beside the first release's and a baseline."""

from itertools import pairwise

import numpy as np

from bracketlab.core.checking import check_tree
from bracketlab.core.fusion import builtin_parser
from bracketlab.core.fusion.builtin import FIRST_PARSER, PARSERS
from bracketlab.core.model import Sentence
from bracketlab.core.model.parser import parse_all
from bracketlab.core.prepare import Pipeline
from bracketlab.core.recipes.clinical_treebank import clinical_trees, kept_out_notes
from bracketlab.core.scoring import LABELLED, RIGHT_BRANCHING, UNLABELLED, score
from bracketlab.core.tagging.builtin import TAGGERS
from bracketlab.core.tasks import read_documents
from support.clinical_measures import concept_agreement, orders_found
from support.data import DATA

STUDIED_CONCEPT_SENTENCES = 301


def parses_of(parser, gold):
    return list(parse_all(parser, (Sentence.from_words(tree.words) for tree in gold)))


def tag_accuracy(tags, gold):
    return 100 * np.mean(np.concatenate(tags) == np.concatenate([tree.tags for tree in gold]))


def report_confidence(parses, gold):
    sure, right = np.array(
        [
            (probability, span in tree.spans)
            for parse, tree in zip(parses, gold, strict=True)
            for span, probability in parse.confidence.items()
            if span != (0, len(tree))
        ]
    ).T
    print("\n| Confidence | Share of spans | Mean confidence | In gold |\n|---|---|---|---|")
    for low, high in pairwise((0, 0.7, 0.9, 0.99, 1)):
        inside = (low < sure) & (sure <= high)
        figures = f"{inside.mean():.0%} | {sure[inside].mean():.1%} | {right[inside].mean():.1%}"
        print(f"| {low} to {high} | {figures} |")


def main():
    test = clinical_trees(DATA)["test"]
    notes = read_documents([DATA / "notes/discharge"], pipeline=Pipeline.for_words())
    discharge = [sentence for note in notes for sentence in note.sentences]
    unseen = [s for note in kept_out_notes(DATA) for s in Pipeline.for_words().sentences(note)]
    parsers = {
        "Right-branching": RIGHT_BRANCHING,
        "First release": PARSERS.load(FIRST_PARSER),
        "Built-in": builtin_parser(),
    }
    for name, parser in parsers.items():
        trees = [parse.tree for parse in parses_of(parser, test)]
        labelled, unlabelled = (score(test, trees, each).f1 for each in (LABELLED, UNLABELLED))
        tags = tag_accuracy([tree.tags for tree in trees], test)
        print(f"\n{name}: labelled F1 {labelled:.1f}, unlabelled {unlabelled:.1f}, tags {tags:.1f}")
        for which, first in (("Concepts", 0), ("Of the second half", STUDIED_CONCEPT_SENTENCES)):
            as_brackets, uncrossed = concept_agreement(parser, DATA, first)
            print(f"{which}: {as_brackets:.1f} are brackets, {uncrossed:.1f} uncrossed")
        passed = np.mean([not check_tree(parse.tree) for parse in parse_all(parser, discharge)])
        print(f"Discharge summaries: {passed:.2%} of {len(discharge):,} trees pass the checker")
        for where, sentences in (("discharge summaries", discharge), ("unseen notes", unseen)):
            found, orders = orders_found(parser, sentences)
            print(f"Orders in the lists of {where}: {found} of {orders}, {found / orders:.1%}")
    report_confidence(parses_of(builtin_parser(), test), test)

    for name in TAGGERS.loaders:
        tags = TAGGERS.load(name).tag_all([tree.words for tree in test])
        print(f"{name}: {tag_accuracy(tags, test):.1f}% of tags")
    again = {tree.words: tree for tree in clinical_trees(DATA, "second-labelling.jsonl")["test"]}
    first = [tree for tree in test if tree.words in again]
    second = [again[tree.words] for tree in first]
    same = sum(a.brackets == b.brackets for a, b in zip(first, second, strict=True))
    print(
        f"Labelled twice: F1 {score(first, second, LABELLED).f1:.1f}; {same} of {len(first)} equal"
    )
