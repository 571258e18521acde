"""Coverage, accuracy, gullibility and speed of the hand-written grammar.

The grammar was developed on the odd-numbered abstracts and notes (counting from 0) and on
craft/train.mrg. Everything here is measured on the rest.
"""

import json
import statistics
import time

from bracketlab.core.formats import read_text, read_treebank
from bracketlab.core.grammar import Input, load_parser
from bracketlab.core.model import Document, Sentence, is_punctuation
from bracketlab.core.prepare import Pipeline
from bracketlab.core.scoring import BASELINES, LABELLED, UNLABELLED, score
from bracketlab.core.tasks.evaluating.grammar_coverage import measure_coverage, sample_sentences
from support.data import DATA
from support.measuring import print_table


def held_out(texts, size):
    pipeline = Pipeline.for_words()
    return sample_sentences((pipeline.prepare(Document("", text)) for text in texts[::2]), size)


def word_count(words, tags):
    return sum(not is_punctuation(word, tag) for word, tag in zip(words, tags, strict=True))


def is_clause(reading):
    return any(use.rule.startswith("Utterance -> S") for use in reading.rules)


def coverage_row(name, parser, sentences):
    found = measure_coverage(parser, sentences)
    best = filter(None, (next(parser.analyse(s).readings(), None) for s in sentences))
    counts = *(found.complete[given] for given in Input), sum(map(is_clause, best)), found.shuffled
    return name, f"{found.sentences:,}", *(f"{found.percent(count):.1f}%" for count in counts)


def accuracy(parser):
    gold = [
        tree
        for tree in read_treebank(DATA / "craft" / "dev.mrg")
        if tree.brackets
        and tree.brackets[0].label == "S"
        and tree.words[-1] == "."
        and 3 <= word_count(tree.words, tree.tags) <= 20
    ]
    parses = [parser.parse(Sentence.from_words(tree.words)) for tree in gold]
    right = [tree for tree, parse in zip(gold, parses, strict=True) if parse.complete]
    ours = [parse.tree for parse in parses if parse.complete]
    chunks, branching = (
        [BASELINES[baseline].tree(tree.words, tree.tags) for tree in ours]
        for baseline in ("chunks", "right")
    )
    scores = {
        "unlabelled F1, all": score(gold, [parse.tree for parse in parses], UNLABELLED),
        "unlabelled F1, complete parses": score(right, ours, UNLABELLED),
        "… labelled": score(right, ours, LABELLED),
        "… baseline: noun chunks": score(right, chunks, UNLABELLED),
        "… baseline: right-branching": score(right, branching, UNLABELLED),
    }
    assert not any(result.skipped for result in scores.values())
    print_table(
        [f"`craft/dev.mrg`, {len(gold):,} full sentences of 3–20 words", "Own tags"],
        [
            ["complete parses", f"{len(ours) / len(gold):.1%}"],
            *([name, f"{result.f1:.1f}"] for name, result in scores.items()),
        ],
    )


def speed_rows(parser, sentences):
    for words in (10, 20, 40):
        times = []
        for sentence in [s for s in sentences if word_count(s.words, s.tags) == words][:100]:
            started = time.process_time()
            parser.parse(sentence)
            times.append(1000 * (time.process_time() - started))
        figures = statistics.median(times), statistics.quantiles(times, n=20)[-1]
        yield f"{words} words", *(f"{figure:,.0f} ms" for figure in figures)


def main():
    lines = read_text(DATA / "medline" / "abstracts.jsonl").splitlines()
    abstracts = [json.loads(line)["text"] for line in lines]
    notes = [read_text(path) for path in sorted((DATA / "notes" / "discharge").iterdir())]
    parser = load_parser()
    samples = {"Medline": held_out(abstracts, 200), "Discharge summaries": held_out(notes, 500)}
    print_table(
        ["Complete parses", "Sentences", *(given.value for given in Input), "clauses", "shuffled"],
        (coverage_row(name, parser, sentences) for name, sentences in samples.items()),
    )
    accuracy(parser)
    print_table(
        ["CPU time to tag, parse and compose", "Median", "95th percentile"],
        speed_rows(parser, held_out(abstracts[:4000], 0)),
    )
