"""Why the fusion parser has a bracket or lacks it: by its chart, its cascade or its bank."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from bracketlab.core.fusion.chart import WORTH_KEEPING, Chart
from bracketlab.core.fusion.span_scores import SpanScores
from bracketlab.core.model import Bracket, Sentence, Span, Tree, base_label, crosses
from bracketlab.core.model.explanation import (
    LEAST_RIVAL_PROBABILITY,
    MOST_RIVALS,
    Explanation,
    Rival,
    how_far_behind,
    named,
    percentage,
    quoted,
)
from bracketlab.core.model.parser import reversing

if TYPE_CHECKING:
    from bracketlab.core.fusion.parser import Analysis, FusionParser

_LABELS_SHOWN = 2


def explain(parser: FusionParser, sentence: Sentence, bracket: Bracket) -> Explanation:
    analysis, span = parser.analyse(sentence), bracket.span
    scores = parser.span_scores(sentence)
    found = _by_chart(scores, analysis.before, bracket) if scores else _by_cascade(analysis, span)
    is_bracket = span in analysis.parse.tree.spans
    if analysis.is_repeat:
        cause = "This sentence is in the parser's gold word for word, so it gets that tree."
    elif is_bracket != found.is_bracket:
        cause = f"A fragment of the gold {'put it in' if is_bracket else 'took it out'}."
    else:
        return found
    reasons = cause, f"Before fragments: {found.reasons[0]}"
    return replace(found, is_bracket=is_bracket, reasons=reasons, alternative=None, margin=None)


def _by_chart(scores: SpanScores, tree: Tree, bracket: Bracket) -> Explanation:
    span, marginals = bracket.span, scores.marginals()
    is_bracket, probability = span in tree.spans, min(1.0, marginals.item(span))
    labels = _labels(scores, bracket, is_bracket)
    own = {each.label for each in tree.brackets if each.span == span}
    if is_bracket and labels and bracket.label and base_label(bracket.label) not in own:
        sure = f"As a bracket of any label, its probability is {percentage(probability)}."
        return Explanation(True, (*labels, sure), probability)
    if span == (0, len(tree)):
        return Explanation(True, ("The whole sentence is always a bracket.", *labels), 1.0)
    rivals = _rivals(scores, marginals, span)
    other = scores.best(reversing(span, is_bracket)).tree
    margin = float(sum(scores.scores[s] for s in tree.spans))
    margin -= float(sum(scores.scores[s] for s in other.spans))
    behind = how_far_behind(margin, is_bracket)
    if margin < 0:
        behind += " The parser keeps the likeliest brackets, which need not be the likeliest tree."
    reasons = _decision(tree, span, probability, rivals), behind, *labels
    return Explanation(is_bracket, reasons, probability, rivals, other, margin)


def _decision(tree: Tree, span: Span, probability: float, rivals: tuple[Rival, ...]) -> str:
    given = f"Its probability is {percentage(probability)}"
    rule = f"the parser keeps brackets above {WORTH_KEEPING:.0%}"
    if span in tree.spans:
        if probability > WORTH_KEEPING:
            return f"{given}; {rule}."
        return f"{given}, but the tree would not be well-formed without it."
    winner = next((rival for rival in rivals if rival.bracket.span in tree.spans), None)
    if winner:
        name = named(tree.words, winner.bracket)
        return f"{given}. It loses to {name} ({percentage(winner.probability)}), which crosses it."
    if probability > WORTH_KEEPING:
        return f"{given}, but the best well-formed tree has no room for it."
    return f"{given}, and {rule}, so the words stay ungrouped."


def _rivals(scores: SpanScores, marginals: Chart, span: Span) -> tuple[Rival, ...]:
    likely = [(a, b) for a, b in np.argwhere(marginals >= LEAST_RIVAL_PROBABILITY).tolist()]
    crossing = [other for other in likely if crosses(other, span)]
    spans = sorted(crossing, key=lambda other: -marginals[other])[:MOST_RIVALS]
    chains = scores.likeliest_chains(spans) if spans else []
    return tuple(
        Rival(Bracket(*other, *chain[:1]), min(1.0, marginals.item(other)))
        for other, chain in zip(spans, chains, strict=True)
    )


def _labels(scores: SpanScores, bracket: Bracket, is_bracket: bool) -> list[str]:
    """The likeliest labels of the span, and the one asked about."""
    probabilities = np.exp(scores.chain_scores(np.array([bracket.start]), np.array([bracket.end])))
    ranked = sorted(zip(probabilities[0].tolist(), scores.chains, strict=True), reverse=True)
    shown = [(p, chain) for p, chain in ranked[:_LABELS_SHOWN] if p >= LEAST_RIVAL_PROBABILITY]
    parts = [f"{' over '.join(chain)} {percentage(p)}" for p, chain in shown if any(chain)]
    if not parts:
        return []
    asked = base_label(bracket.label)
    if asked and not any(asked in chain for _, chain in shown):
        parts.append(f"{asked} {percentage(sum(p for p, chain in ranked if asked in chain))}")
    return [f"{'Its label' if is_bracket else 'Its label, if it were one'}: {', '.join(parts)}."]


def _by_cascade(analysis: Analysis, span: Span) -> Explanation:
    """The cascade never undoes a level, so the first bracket on or across the span decides."""
    words, is_bracket = analysis.before.words, span in analysis.before.spans
    for level, step in enumerate(analysis.steps, start=1):
        for made, probability in step.made.items():
            deed = f"Level {level} of the cascade made {named(words, made)}"
            sure = f"with probability {percentage(probability)}"
            if made.span == span:
                return Explanation(is_bracket, (f"{deed}, {sure}.",), probability)
            if crosses(made.span, span):
                reason = f"{deed}, {sure}. That crosses it, and no level is ever undone."
                return Explanation(is_bracket, (reason,), None, (Rival(made, probability),))
            if made.start <= span[0] and span[1] <= made.end and not is_bracket:
                reason = f"{deed}, {sure}, with no bracket around {quoted(words, span)} inside it."
                return Explanation(False, (reason,))
    return Explanation(is_bracket, (analysis.parse.explanation,))
