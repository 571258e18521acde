"""How often each method finds a term's structure, on clinical terms and CRAFT's, and how fast."""

import random
import time

from bracketlab.core.fusion import builtin_parser
from bracketlab.core.recipes.terms.labels import TEST, labelled_terms
from bracketlab.core.tasks.terms.judging import corpus_lines, judge_terms, read_decided_terms
from bracketlab.core.terms import Judge, Method, TermCounts, spelt_words
from bracketlab.core.terms.choosing import WEAK_BELOW
from bracketlab.core.terms.network import builtin_model
from bracketlab.core.terms.outline import outline
from bracketlab.core.terms.structure import LEFT, RIGHT, right_branching
from support.data import DATA

NAMES = DATA / "terms/terminologies"


def table(header, rows):
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(f"{c:.1f}" if isinstance(c, float) else str(c) for c in row) + " |")
    print(flush=True)


def percent(flags):
    flags = list(flags)
    return 100 * sum(flags) / max(1, len(flags))


def scores(gold, chosen):
    """On three words, plain and balanced between left and right; on more, wholly right."""
    hits = [(w, groups, groups == own) for (w, groups), own in zip(gold, chosen, strict=True)]
    short = [(groups, hit) for words, groups, hit in hits if len(words) == 3]
    sides = [percent(hit for groups, hit in short if groups == side) for side in (LEFT, RIGHT)]
    longer = percent(hit for words, _, hit in hits if len(words) > 3)
    return percent(hit for _, hit in short), sum(sides) / 2, longer


def best(judge, shapes):
    return [judge.analysis(shape).verdict.structure for shape in shapes]


def counted(judge, gold, shapes, method):
    return [
        judge.counted(shape.for_counting(words), method)
        for (words, _), shape in zip(gold, shapes, strict=True)
    ]


def clinical(notes, medline):
    gold = [(spelt_words(term), groups) for term, groups in labelled_terms(TEST).items()]
    alone = Judge(TermCounts([]), parser=builtin_parser)
    shapes = list(alone.outlines(words for words, _ in gold))
    unparsed = [outline(words, builtin_model().knowledge) for words, _ in gold]
    names = [name for path in NAMES.glob("*.txt") for name in path.read_text("utf-8").splitlines()]
    with_notes = Judge(TermCounts(notes))
    discharge = Judge(TermCounts(corpus_lines([DATA / "notes/discharge"])))
    chosen = {
        "best, no corpus": best(alone, shapes),
        "best, no corpus and no parser": best(alone, unparsed),
        "best, 50 sentences of notes": best(Judge(TermCounts(notes[:50])), shapes),
        "best, the discharge summaries": best(discharge, shapes),
        "best, all the notes": best(with_notes, shapes),
    }
    everything = Judge(TermCounts(notes + medline + names))
    for name, judge in ("all the notes", with_notes), ("notes, abstracts and names", everything):
        chosen[f"g2, {name}"] = [v.structure for v in counted(judge, gold, shapes, Method.G2)]
    chosen["always right"] = [right_branching(len(words)) for words, _ in gold]
    short = sum(len(words) == 3 for words, _ in gold)
    header = [
        "Clinical terms",
        f"Three words ({short})",
        "Balanced",
        f"Longer ({len(gold) - short})",
    ]
    table(header, ((name, *scores(gold, structures)) for name, structures in chosen.items()))

    verdicts = [(alone.analysis(s).verdict, g) for s, (_, g) in zip(shapes, gold, strict=True)]
    rows = []
    for low, high in ((0, WEAK_BELOW), (WEAK_BELOW, 0.75), (0.75, 0.9), (0.9, 1)):
        band = [(v, groups) for v, groups in verdicts if low < v.confidence <= high]
        stated, right = (v.confidence for v, _ in band), (v.structure == g for v, g in band)
        rows.append((f"{low}–{high}", len(band), percent(stated), percent(right)))
    table(["Confidence, no corpus", "Terms", "Mean stated %", "Right %"], rows)


def craft(medline):
    gold = read_decided_terms(DATA / "terms/dev.tsv")
    text = list(corpus_lines([DATA / "craft/train.mrg", DATA / "craft/dev.mrg"]))
    alone, judge = Judge(TermCounts([])), Judge(TermCounts(text + medline))
    shapes = list(alone.outlines(words for words, _ in gold))
    chosen = {"best, no corpus": best(alone, shapes), "best": best(judge, shapes)}
    for method in list(Method)[1:]:
        chosen[method.value] = [v.structure for v in counted(judge, gold, shapes, method)]
    chosen["always right"] = [RIGHT] * len(gold)
    # As in the command's output, three words that are not left-branching are "right".
    sides = {name: [s if s == LEFT else RIGHT for s in each] for name, each in chosen.items()}
    rows = ((name, *scores(gold, structures)[:2]) for name, structures in sides.items())
    table([f"CRAFT's terms ({len(gold)})", "Accuracy", "Balanced"], rows)


def speed():
    """First, so that loading the model and the parser counts."""
    names = (NAMES / "icd10cm.txt").read_text("utf-8").splitlines()
    terms, start = random.Random(0).sample(names, 10_000), time.process_time()
    rows = list(judge_terms(terms, TermCounts([])))
    print(
        f"{len(rows):,} ICD-10-CM names, no corpus: {time.process_time() - start:.1f} CPU seconds\n"
    )


def main():
    speed()
    medline = list(corpus_lines([DATA / "medline"]))
    clinical(list(corpus_lines([DATA / "notes/all-notes.csv"])), medline)
    craft(medline)
