"""Time for the hand-written grammar to tag a sentence, parse it and compose its logical form."""

import statistics
import time

from benchmarks.bench_grammar import abstracts, held_out, word_count
from bracketlab.core.grammar import load_parser


def main():
    parser = load_parser()
    sentences = held_out(abstracts()[:4000], 0)
    parser.parse(sentences[0])  # Loads the tagger.
    print("| CPU time to tag, parse and compose | Sentences | Median | 95th percentile | Slowest |")
    print("|---|" + "--:|" * 4)
    for words in (10, 20, 40):
        times = []
        for sentence in [s for s in sentences if word_count(s.words, s.tags) == words][:100]:
            started = time.process_time()
            parser.parse(sentence)
            times.append(1000 * (time.process_time() - started))
        figures = statistics.median(times), statistics.quantiles(times, n=20)[-1], max(times)
        cells = " | ".join(f"{figure:,.0f} ms" for figure in figures)
        print(f"| Medline, {words} words | {len(times)} | {cells} |")
