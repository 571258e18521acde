"""The next-best ways to bracket the inside of a selection."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from heapq import nlargest
from itertools import accumulate

import numpy as np

from bracketlab.core.fusion.chart import Chart, constrained, span_marginals
from bracketlab.core.fusion.span_scores import SpanScores
from bracketlab.core.model import Bracket, Span, Tree, is_punctuation
from bracketlab.core.model.tree import is_within
from bracketlab.core.project.draft import Draft
from bracketlab.core.tasks.annotating.alternatives import Alternative
from bracketlab.core.tasks.annotating.reattaching import reshaped
from bracketlab.core.tasks.annotating.typed_trees import shortened

_MOST_OFFERED = 6
_MOST_RANKED = 3 * _MOST_OFFERED
"""Many of the best trees differ only in where the punctuation goes, and count as one."""
_MOST_NAMED = 3
_SPARE_SPANS, _HOPELESS = 30, 1e-4

_Ranked = list[tuple[float, tuple[Span, ...]]]
"""Sets of spans with their summed scores, best first."""


def other_bracketings(
    tree: Tree, draft: Draft, span: Span, scores: SpanScores, labelled: bool = True
) -> list[Alternative]:
    """The likeliest trees of the span that keep what is decided, other than the one on screen."""
    first, last = span
    if last - first < 2 or draft.clashes(span):
        return []
    chart = constrained(scores.scores, draft.constraints)
    now = {each for each in draft.spans if is_within(each, span) and each[1] - each[0] > 1}
    words_before = list(
        accumulate(
            (not is_punctuation(*p) for p in zip(tree.words, tree.tags, strict=True)), initial=0
        )
    )

    def on_words(spans: Iterable[Span]) -> frozenset[Span]:
        moved = ((words_before[start], words_before[end]) for start, end in spans)
        return frozenset((start, end) for start, end in moved if end - start > 1)

    distinct: dict[frozenset[Span], Collection[Span]] = {on_words(now): now}
    candidates = _likeliest_spans(chart, span, len(now) + _SPARE_SPANS)
    confirmed = now & draft.constraints.required
    for spans in best_trees(chart, candidates, span, _MOST_RANKED):
        if confirmed.issubset(spans):
            distinct.setdefault(on_words(spans), spans)
    offered = []
    for inside in list(distinct.values())[1 : 1 + _MOST_OFFERED]:
        added, gone = sorted({*inside} - now), now.difference(inside)
        chains = scores.likeliest_chains(added) if labelled and added else [("",)] * len(added)
        kept = (b for b in draft.add(span).brackets if b.span not in gone and b.span not in added)
        new = (
            Bracket(*s, label) for s, chain in zip(added, chains, strict=True) for label in chain
        )
        after = tree.with_brackets([*kept, *new])
        rebracketed = reshaped(draft, after.brackets, span)
        offered.append(Alternative(_differences(tree, after, span), rebracketed))
    return offered


def best_trees(
    chart: Chart, candidates: Iterable[Span], root: Span, count: int
) -> list[tuple[Span, ...]]:
    """The best sets of candidates that do not cross, each with the root; best first.

    Narrow spans come first. Each keeps its `count` best rows of children up to every place, where a
    child is a bare word or a narrower span. The i-th best row and the j-th best child can only be
    among the best together if i × j is at most `count`.
    """
    ending_at: defaultdict[int, dict[int, _Ranked]] = defaultdict(dict)
    for start, end in sorted({*candidates, root}, key=lambda span: span[1] - span[0]):
        rows: dict[int, _Ranked] = {start: [(0.0, ())]}
        for place in range(start + 1, end + 1):
            longer = [
                (score + child_score, spans + child_spans)
                for before, child in ending_at[place].items()
                for rank, (score, spans) in enumerate(rows.get(before, ()), start=1)
                for child_score, child_spans in child[: count // rank]
            ]
            rows[place] = nlargest(count, rows[place - 1] + longer) if longer else rows[place - 1]
        own = chart.item(start, end)
        ending_at[end][start] = [
            (score + own, (*spans, (start, end))) for score, spans in rows[end]
        ]
    return [spans for _, spans in ending_at[root[1]][root[0]]]


def _differences(before: Tree, after: Tree, selection: Span) -> str:
    """The widest brackets that come and go, a line each.

    A selection that becomes a bracket does so in every offer, and is named only if that is all.
    """
    changed = (before.spans ^ after.spans) - {selection} or {selection}
    lines = []
    for span in sorted(changed, key=lambda span: (span[0] - span[1], span))[:_MOST_NAMED]:
        sign, tree = ("+", after) if span in after.spans else ("−", before)
        label = next(bracket.label for bracket in tree.brackets if bracket.span == span)
        lines.append(" ".join(filter(None, (sign, label, shortened(tree.words[slice(*span)], 3)))))
    return "\n".join(lines) + f"\nand {len(changed) - _MOST_NAMED} more" * (
        len(changed) > _MOST_NAMED
    )


def _likeliest_spans(chart: Chart, span: Span, count: int) -> list[Span]:
    """Of two words or more. Once the span is a bracket, nothing outside it bears on its inside."""
    first, last = span
    marginals = np.triu(span_marginals(chart[first : last + 1, first : last + 1].copy()), 2)
    starts, ends = np.nonzero(marginals > _HOPELESS)
    order = np.argsort(-marginals[starts, ends])[:count]
    return list(zip((starts[order] + first).tolist(), (ends[order] + first).tolist(), strict=True))
