"""The speed and memory of `prepare`, and its tags on research prose and on Chinese."""

import csv
import tempfile
import time
from collections import Counter, defaultdict
from itertools import accumulate, pairwise
from pathlib import Path

from bracketlab.core.formats import read_sources, read_treebank
from bracketlab.core.model import Document, Sentence
from bracketlab.core.prepare import Pipeline
from bracketlab.core.recipes.tagger import harmonised, training_trees
from bracketlab.core.tagging import builtin_tagger
from support.data import DATA
from support.measuring import command_cost, print_table


def count_words(texts):
    return sum(len(text.split()) for text in texts)


def speed_rows(texts):
    inputs = {"one note": texts[:1], "a tenth of the notes": texts[::10], "all the notes": texts}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "notes.csv")
        for name, chosen in inputs.items():
            with path.open("w", encoding="utf-8", newline="") as stream:
                csv.writer(stream).writerows([("note_id", "text"), *enumerate(chosen)])
            words, (seconds, peak) = count_words(chosen), command_cost("prepare", path, "--jobs", 1)
            rate = round(words / seconds, -2)
            yield name, f"{words:,}", f"{seconds:.1f}", f"{rate:,.0f}", f"{peak:.0f} MB"


def second_tagger(texts):
    pipeline = Pipeline(off=())
    pipeline.prepare(Document("warm-up", texts[0]))
    started = time.process_time()
    tokens = [t for text in texts for s in pipeline.sentences(Document("", text)) for t in s.tokens]
    rate = round(count_words(texts) / (time.process_time() - started), -2)
    share = sum("/" in token.rich_tag for token in tokens) / len(tokens)
    print(f"With the second tagger: {rate:,.0f} words a second; {share:.1%} of tags are composite.")


def percent(outcomes):
    return f"{sum(outcomes) / len(outcomes):.1%}"


def commonest_tags():
    counts = defaultdict(Counter)
    for words, tags in harmonised(training_trees(DATA)):
        for word, tag in zip(words, tags, strict=True):
            counts[word.lower()][tag] += 1
    return {word: seen.most_common(1)[0][0] for word, seen in counts.items()}


def english_row():
    pipeline, gold = Pipeline(off=["second-tagger", "types"]), DATA / "craft/dev-1000.mrg"
    rows = []
    for tree in read_treebank(gold):
        found = pipeline.mark_up(Sentence.from_words(tree.words)).tags
        rows += zip(tree.words, tree.tags, found, strict=True)
    seen, commonest = builtin_tagger().word_counts, commonest_tags()
    unseen = [row for row in rows if row[0] not in seen and row[0].lower() not in seen]
    return (
        "`craft/dev-1000.mrg`",
        "given",
        percent([tag == found for _, tag, found in rows]),
        percent([tag == found for _, tag, found in unseen]),
        percent([tag == commonest.get(word.lower(), "NN") for word, tag, _ in rows]),
    )


def chinese_row():
    """Against a treebank's own words and tags, which follow another standard than jieba's."""
    pipeline, gold, found = Pipeline(off=["second-tagger", "types"]), {}, {}
    for words, tree in {t.words: t for t in read_treebank(DATA / "chinese/hit-sample.mrg")}.items():
        spans = pairwise(accumulate(map(len, words), initial=0))
        gold |= {(words, *span): tag for span, tag in zip(spans, tree.tags, strict=True)}
        for sentence in pipeline.sentences(Document("", "".join(words))):
            found |= {(words, token.start, token.end): token.tag for token in sentence.tokens}
    both = gold.keys() & found.keys()
    return (
        "`chinese/hit-sample.mrg`",
        f"{200 * len(both) / (len(gold) + len(found)):.1f}",
        percent([gold[word] == found[word] for word in both]),
        "",
        percent([gold[word] == "NN" for word in both]),
    )


def main():
    texts = [note.text for note in read_sources([DATA / "notes/all-notes.csv"])]
    second_tagger(texts[::100])  # First, for it also fills the caches that the commands use.
    print()
    print_table(
        ["Input", "Words", "CPU seconds", "Words a second", "Peak memory"], speed_rows(texts)
    )
    header = ["Text", "Word F1", "Tags right", "… of unseen words", "Baseline"]
    print_table(header, [english_row(), chinese_row()])
