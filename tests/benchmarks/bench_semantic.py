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
from support.measuring import print_table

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


def counts(sentences, found, label):
    """Right, found and gold mentions of clinical types by label; spans must match exactly."""
    clinical = clinical_ranks()
    tally = defaultdict(Counter)
    for sentence, concepts in zip(sentences, found, strict=True):
        gold, ours = (
            {(mark.span, label(mark.kind)) for mark in marks if mark.kind in clinical}
            for marks in (sentence.concepts, concepts)
        )
        for name, mentions in (("right", gold & ours), ("found", ours), ("gold", gold)):
            for _, kind in mentions:
                tally[kind][name] += 1
    return tally


def figures(count):
    """Precision, recall and F1."""
    right, found, gold = count["right"], count["found"], count["gold"]
    shares = (right, found), (right, gold), (2 * right, found + gold)
    return [f"{100 * part / whole:.1f}" if whole else "–" for part, whole in shares]


def memorised(sentences):
    """Each mention's commonest type: what labelled text of the same kind would give."""
    seen = Counter(
        (" ".join(sentence.words[mark.start : mark.end]), mark.kind)
        for sentence in sentences
        for mark in sentence.concepts
    )
    return Vocabulary([TermTrie.of(Term(*mention) for mention, _ in seen.most_common())])


def accuracy():
    pipeline = Pipeline(off={"second-tagger", "types", "lemmas", "retagging"})
    sentences = list(pipeline.mark_up_all(medmentions(parity=1)))
    vocabularies = {
        "built-in": builtin_vocabulary(),
        "baseline: the packages alone": Vocabulary([package_trie()]),
        "baseline: every mention of the even abstracts": memorised(medmentions(parity=0)),
    }
    found = [[each.annotate(s).concepts for s in sentences] for each in vocabularies.values()]

    def overall(concepts):
        same_type, same_group, any_type = (
            figures(sum(counts(sentences, concepts, label).values(), Counter()))
            for label in (str, group_of, bool)
        )
        return *same_type, same_group[-1], any_type[-1]

    print_table(
        ["Vocabulary", "Precision", "Recall", "F1", "F1, same group", "F1, any type"],
        ([name, *overall(concepts)] for name, concepts in zip(vocabularies, found, strict=True)),
    )
    ours, packages = (counts(sentences, concepts, group_of) for concepts in found[:2])
    groups = sorted(ours, key=lambda group: -ours[group]["gold"])
    print_table(
        ["Group", "Mentions", "Precision", "Recall", "F1", "F1 of the packages alone"],
        ([g, f"{ours[g]['gold']:,}", *figures(ours[g]), figures(packages[g])[-1]] for g in groups),
    )


def speed():
    pipeline = Pipeline(off={"second-tagger", "types"})
    documents = read_documents([DATA / "notes" / "discharge"], pipeline=pipeline)
    sentences = [sentence for document in documents for sentence in document.sentences]
    words = sum(map(len, sentences))
    vocabulary = builtin_vocabulary().extended([])  # One that remembers no look-up yet.
    start = time.process_time()
    for sentence in sentences:
        vocabulary.annotate(sentence)
    seconds = time.process_time() - start
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "XDG_CACHE_HOME": cache}
        first, later = (
            float(subprocess.check_output([sys.executable, "-c", FIRST_CALL], env=environment))
            for _ in range(2)
        )
    print(
        f"In CPU time, it marks {round(words / seconds, -3):,.0f} tokens of the discharge "
        f"summaries a second. Compiling the vocabulary takes {first:.1f} s, once; loading it, "
        f"{later:.2f} s."
    )


def main():
    accuracy()
    speed()
