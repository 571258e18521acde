"""Semantic types against MedMentions, and their speed on discharge summaries.

Abstracts with an even PubMed id may be studied to improve the lists; only the odd ones are scored.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import replace

from bracketlab.core.model import Mark, Sentence
from bracketlab.core.prepare import Pipeline
from bracketlab.core.prepare.semantic import Vocabulary, builtin_vocabulary, group_of
from bracketlab.core.prepare.semantic.library import package_trie
from bracketlab.core.prepare.semantic.terms import Term, TermTrie
from bracketlab.core.prepare.semantic.types import clinical_ranks, find_type
from bracketlab.core.tasks.inputs import read_documents
from support.data import DATA

FEWEST_MENTIONS = 20
FIRST_CALL = """
import time
from bracketlab.core.prepare.semantic import builtin_vocabulary
start = time.process_time()
builtin_vocabulary()
print(time.process_time() - start)
"""


def medmentions(parity):
    """Sentences in the corpus's own tokens, with its mentions as their concepts."""
    text = (DATA / "semantic-types" / "medmentions-dev.conll").read_text(encoding="utf-8")
    for block in text.strip().split("\n\n"):
        block = block.strip()
        if block.startswith("-DOCSTART-"):
            wanted = int(block.partition("(")[2].rstrip(")")) % 2 == parity
        elif wanted and block:
            rows = [line.split("\t") for line in block.split("\n")]
            marks = []
            for at, (*_, label) in enumerate(rows):
                if label.startswith("I-") and marks and marks[-1].end == at:
                    marks[-1] = marks[-1]._replace(end=at + 1)
                elif label != "O":
                    known = find_type(label[2:])
                    marks.append(Mark(at, at + 1, known.name if known else "unknown"))
            yield replace(Sentence.from_words([row[0] for row in rows]), concepts=tuple(marks))


def tagged(sentences):
    pipeline = Pipeline(off={"second-tagger", "types", "lemmas", "retagging"})
    return [pipeline.mark_up(sentence) for sentence in sentences]


def counts(vocabulary, sentences, label=lambda kind: kind):
    """Right, found and gold mentions of clinical types by label; spans must match exactly."""
    clinical = clinical_ranks()
    tally = defaultdict(Counter)
    for sentence in sentences:
        gold, found = (
            {(mark.span, label(mark.kind)) for mark in marks if mark.kind in clinical}
            for marks in (sentence.concepts, vocabulary.annotate(sentence).concepts)
        )
        for name, mentions in (("right", gold & found), ("found", found), ("gold", gold)):
            for _, kind in mentions:
                tally[kind][name] += 1
    return tally


def figures(count):
    def percent(part, whole):
        return f"{100 * part / whole:.1f}" if whole else "–"

    right, found, gold = count["right"], count["found"], count["gold"]
    return f"{percent(right, found)} | {percent(right, gold)} | {percent(2 * right, found + gold)}"


def memorised(sentences):
    """Each mention's commonest type: what labelled text of the same kind would give."""
    seen = Counter(
        (" ".join(sentence.words[mark.start : mark.end]), mark.kind)
        for sentence in sentences
        for mark in sentence.concepts
    )
    return Vocabulary([TermTrie.of(Term(*mention) for mention, _ in seen.most_common())])


def outcomes(vocabulary, sentences, group=None):
    """What the corpus has where we find a term, of one group or of any."""
    clinical = clinical_ranks()
    tally = Counter()
    for sentence in sentences:
        gold = {mark.span: mark.kind for mark in sentence.concepts}
        for mark in vocabulary.annotate(sentence).concepts:
            if group not in (None, group_of(mark.kind)):
                continue
            if mark.span not in gold:
                touches = any(start < mark.end and mark.start < end for start, end in gold)
                tally["a mention with other bounds" if touches else "no mention"] += 1
            elif gold[mark.span] == mark.kind:
                tally["the same span and type"] += 1
            elif gold[mark.span] in clinical:
                tally["the same span, with another clinical type"] += 1
            else:
                tally["the same span, with a type outside ours (such as organic_chemical)"] += 1
    return tally


def print_table(title, tally, baseline):
    print(f"\n| {title} | Mentions | Precision | Recall | F1 | Packages alone: P | R | F1 |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for kind, count in sorted(tally.items(), key=lambda item: -item[1]["gold"]):
        if count["gold"] >= FEWEST_MENTIONS:
            print(f"| {kind} | {count['gold']:,} | {figures(count)} | {figures(baseline[kind])} |")


def accuracy():
    sentences = tagged(medmentions(parity=1))
    ours, packages = builtin_vocabulary(), Vocabulary([package_trie()])
    print(
        f"On the {len(sentences):,} sentences of the abstracts with an odd PubMed id in"
        " `medmentions-dev.conll` (MedMentions, Mohan and Li, labelled by its annotators; research"
        " prose, not notes). Only the even ones were studied while writing the lists. A mention is"
        f" right if its span is exact; the {len(clinical_ranks())} clinical types count.\n"
    )
    print("| Vocabulary | Same type: P | R | F1 | Same group: P | R | F1 | Any type: P | R | F1 |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|")
    for name, vocabulary in {
        "built-in": ours,
        "baseline: the packages alone": packages,
        "baseline: every mention of the even abstracts": memorised(medmentions(parity=0)),
    }.items():
        tallies = (counts(vocabulary, sentences, label) for label in (str, group_of, bool))
        totals = (figures(sum(tally.values(), Counter())) for tally in tallies)
        print(f"| {name} | {' | '.join(totals)} |")
    found, drugs = outcomes(ours, sentences), outcomes(ours, sentences, "drug")
    print("\n| Where we find a term, the corpus has | All terms | Drugs |\n|---|--:|--:|")
    for outcome, count in found.most_common():
        print(f"| {outcome} | {count / found.total():.1%} | {drugs[outcome] / drugs.total():.1%} |")
    print_table("Group", counts(ours, sentences, group_of), counts(packages, sentences, group_of))
    title = f"Type ({FEWEST_MENTIONS} mentions or more)"
    print_table(title, counts(ours, sentences), counts(packages, sentences))


def speed():
    pipeline = Pipeline(off={"second-tagger", "types"})
    documents = read_documents([DATA / "notes" / "discharge"], pipeline=pipeline)
    sentences = [sentence for document in documents for sentence in document.sentences]
    words = sum(map(len, sentences))
    vocabulary = builtin_vocabulary().extended([])  # One that remembers no look-up yet.
    start = time.process_time()
    found = [vocabulary.annotate(sentence).concepts for sentence in sentences]
    seconds = time.process_time() - start
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "XDG_CACHE_HOME": cache}
        first, later = (
            float(subprocess.check_output([sys.executable, "-c", FIRST_CALL], env=environment))
            for _ in range(2)
        )
    print("\n| In CPU time, on the discharge summaries | |\n|---|--:|")
    print(f"| tokens a second | {words / seconds:,.0f} |")
    print(f"| terms found in {words:,} tokens | {sum(map(len, found)):,} |")
    print(f"| compiling the vocabulary, on first use | {first:.1f} s |")
    print(f"| loading it from the cache | {later:.2f} s |")


def main():
    print("`make bench ARGS=semantic`\n")
    accuracy()
    speed()
