"""The fusion parser's accuracy and speed: from scratch, built in, and after a little gold."""

import time
from random import Random

import numpy as np

from bracketlab.core.formats.penn import read_trees
from bracketlab.core.fusion import Settings, builtin_parser, parser_from_model, train
from bracketlab.core.fusion.builtin_training import HELD_OUT
from bracketlab.core.fusion.reshaping import with_whole_hyphenated_words
from bracketlab.core.model import Constraints, Sentence, Tree
from bracketlab.core.scoring import LABELLED, RIGHT_BRANCHING, UNLABELLED, score
from bracketlab.resources import resource_path
from support.data import DATA


def report(name, parser, gold, training=None):
    sentences = [Sentence.from_words(tree.words) for tree in gold]
    parser.parse(sentences[0])
    start = time.process_time()
    parses = [parser.parse(sentence) for sentence in sentences]
    speed = len(gold) / (time.process_time() - start)
    trees = [parse.tree for parse in parses]
    labelled, unlabelled = (score(gold, trees, each).f1 for each in (LABELLED, UNLABELLED))
    seconds = "" if training is None else f"{training:.0f}"
    print(f"| {name} | {labelled:.1f} | {unlabelled:.1f} | {speed:,.0f} | {seconds} |", flush=True)
    return parses


def report_trained(name, trees, gold, settings=None):
    start = time.process_time()
    model = train(trees, settings).to_model()
    model.to_bytes()
    report(name, parser_from_model(model), gold, time.process_time() - start)


def heading(title):
    print(f"\n| {title} | Labelled F1 | Unlabelled F1 | Sentences/s | Training, s |")
    print("|---|---|---|---|---|")


def bare(tree):
    return Tree.from_spans(tree.words, [span for span in tree.spans if span[1] - span[0] > 1])


def report_confidence(parses, gold):
    sure, right = np.array(
        [
            (chance, span in tree.spans)
            for parse, tree in zip(parses, gold, strict=True)
            for span, chance in parse.confidence.items()
            if span != (0, len(tree))
        ]
    ).T
    print("\n| Built-in parser's confidence | Share of spans | In gold |\n|---|---|---|")
    for low, high in ((0, 0.7), (0.7, 0.9), (0.9, 0.99), (0.99, 1)):
        inside = (low < sure) & (sure <= high)
        print(f"| {low} to {high} | {inside.mean():.0%} | {right[inside].mean():.0%} |")


def report_reparsing(gold):
    times = []
    for tree in gold:
        if len(tree) >= 38:
            constraints = Constraints(frozenset(sorted(tree.spans)[::5]))
            start = time.process_time()
            builtin_parser().parse(Sentence.from_words(tree.words), constraints)
            times.append(1000 * (time.process_time() - start))
    print(f"\nParsing 38 to 40 words under constraints: at most {max(times):.0f} ms.")


def main():
    dev = read_trees(DATA / "craft/dev-1000.mrg")
    unseen = Random(0).sample(read_trees(DATA / "craft/train.mrg")[-HELD_OUT:], 20)
    heading("On `craft/dev-1000.mrg`")
    report("Right-branching", RIGHT_BRANCHING, dev)
    parses = report("Built-in", builtin_parser(), dev)
    report(
        "… hyphenated words whole", builtin_parser(), list(map(with_whole_hyphenated_words, dev))
    )
    report_trained("… trained on 20 more trees", unseen, dev)
    report_trained("… trained on 20 more bare trees", list(map(bare, unseen)), dev)
    small = read_trees(DATA / "craft/train-2000.mrg")
    report_trained("From scratch, 2,000 trees", small, dev, Settings(from_scratch=True))

    notes = read_trees(resource_path("demo", "model-labelled.mrg"))
    Random(0).shuffle(notes)
    heading("On the demo's notes, less 20")
    report("Right-branching", RIGHT_BRANCHING, notes[20:])
    report("Built-in", builtin_parser(), notes[20:])
    report_trained("… trained on those 20", notes[:20], notes[20:])
    report_confidence(parses, dev)
    report_reparsing(dev)
