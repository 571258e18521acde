"""Why `best` has a bracket or lacks it: by what it takes as given, or by what it has learnt."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bracketlab.core.induction.attachment.parser import LEAST_PROBABILITY, AttachmentParser
from bracketlab.core.induction.attachment.units import ASIDE, Layout, Unit
from bracketlab.core.model import Bracket, Span, Tree, base_label, crosses
from bracketlab.core.model.explanation import (
    LEAST_RIVAL_PROBABILITY,
    MOST_RIVALS,
    Explanation,
    Rival,
    percentage,
    quoted,
)


def explain(parser: AttachmentParser, layout: Layout, tree: Tree, bracket: Bracket) -> Explanation:
    found = _of_span(parser, layout, tree, bracket.span)
    own = next((each for each in tree.brackets if each.span == bracket.span), None)
    if own is None or base_label(bracket.label) in ("", own.label):
        return found
    if own.span == (0, len(tree)):
        origin = "as the whole sentence's always is"
    elif own in layout.punctuated:
        origin = "by its punctuation"
    else:
        origin = "by the word class of its head"
    reason = f"Labels are not learnt, and a span has only one: this one's is {own.label}, {origin}."
    return replace(found, reasons=(reason, *found.reasons))


def _of_span(parser: AttachmentParser, layout: Layout, tree: Tree, span: Span) -> Explanation:
    def plainly(reason: str) -> Explanation:
        return Explanation(span in tree.spans, (reason,))

    if span == (0, len(tree)):
        return plainly("The whole sentence is always a bracket.")
    if span[1] - span[0] == 1:
        return plainly("An induced grammar puts no bracket around one word.")
    if any(bracket.span == span for bracket in layout.punctuated):
        return plainly("A parenthesis, or words joined by a hyphen or a slash, is always a phrase.")
    units = _row_over(layout, span)
    touched = [at for at, unit in enumerate(units) if unit.start < span[1] and span[0] < unit.end]
    if not touched:
        return plainly("Punctuation and conjunctions are only gaps between the units that attach.")
    first, last = touched[0], touched[-1]
    for unit in units[first], units[last]:
        if unit.start < span[0] or span[1] < unit.end:
            kind = {ASIDE: "parenthesis", "noun": "noun chunk"}.get(unit.symbol.kind, "compound")
            whole = f"{quoted(tree.words, (unit.start, unit.end))} is one {kind}"
            return plainly(f"{whole}, fixed by its tags before any learning and never divided.")

    row = parser.row_of(units)
    marginals = parser.marginals_by_head(row).sum(0)
    probability = min(1.0, marginals.item(first, last))
    covered = units[first].start, units[last].end
    rivals = _rivals(marginals, units, covered, tree)
    given = f"Over all ways to attach the words, its probability is {percentage(probability)}"
    if span in tree.spans:
        reason = f"{given}; the parser keeps brackets above {LEAST_PROBABILITY:.0%}."
        if first == last:
            reason = "It is a noun chunk: any determiner, modifiers and nouns in a row."
    elif probability <= LEAST_PROBABILITY:
        reason = f"{given}, and the parser keeps brackets above {LEAST_PROBABILITY:.0%}."
    elif covered != span:
        reason = f"It would be {quoted(tree.words, covered)}, less the gaps at its edges."
        reason += f" {given}."
    elif parser.is_rest_of_a_list(row, first, last):
        reason = f"{given}, but it is the rest of a list, and lists are kept flat."
    elif any(crosses(span, other) for other in tree.spans):
        reason = f"{given}, but the brackets that cross it gain more."
    else:
        reason = "It differs from the whole sentence only by punctuation."
    return Explanation(span in tree.spans, (reason,), probability, rivals)


def _row_over(layout: Layout, span: Span) -> Sequence[Unit]:
    """The row that holds most of the span; of two that hold it all, the inner one."""

    def fit(units: Sequence[Unit]) -> tuple[int, int]:
        start, end = units[0].start, units[-1].end
        return min(end, span[1]) - max(start, span[0]), start - end

    return max(layout.rows, key=fit, default=[])


def _rivals(
    marginals: np.ndarray, units: Sequence[Unit], span: Span, tree: Tree
) -> tuple[Rival, ...]:
    labels = {bracket.span: bracket.label for bracket in tree.brackets}
    rivals = []
    for first, last in np.argwhere(marginals >= LEAST_RIVAL_PROBABILITY).tolist():
        if crosses(other := (units[first].start, units[last].end), span):
            bracket = Bracket(*other, labels.get(other, ""))
            rivals.append(Rival(bracket, min(1.0, marginals.item(first, last))))
    return tuple(sorted(rivals, key=lambda rival: -rival.probability)[:MOST_RIVALS])
