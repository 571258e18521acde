"""What else the selection could be, and the likeliest other attachments of a phrase."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from bracketlab.core.checking import Rules, check_tree
from bracketlab.core.model import Bracket, Span, Tree
from bracketlab.core.project.draft import Draft
from bracketlab.core.tasks.annotating.reattaching import attachments, reshaped
from bracketlab.core.tasks.annotating.typed_trees import shortened

if TYPE_CHECKING:  # It brings in numpy, which blind work never needs.
    from bracketlab.core.fusion.span_scores import SpanScores

_MOST_OFFERED = 3


class Alternative(NamedTuple):
    description: str
    draft: Draft


def other_attachments(
    tree: Tree, draft: Draft, phrase: Span, scores: SpanScores | None, rules: Rules | None = None
) -> list[Alternative]:
    """Those that bring new faults come last. With no scores, the smallest changes come first."""

    def cost(brackets: Sequence[Bracket]) -> tuple[bool, float]:
        other = tree.with_brackets(brackets)
        is_worse = len(check_tree(other, rules)) > faults
        if scores is None:
            return is_worse, len(other.spans ^ tree.spans)
        return is_worse, -sum(scores.scores.item(span) for span in other.spans)

    faults = len(check_tree(tree, rules))
    offered = []
    usual = (each for each in attachments(tree, phrase) if each.is_usual or not each.host.label)
    ranked = sorted(usual, key=lambda each: cost(each.brackets))
    for host, adjoined, brackets, _ in ranked[:_MOST_OFFERED]:
        words = [tree.words[at] for at in range(*host.span) if not phrase[0] <= at < phrase[1]]
        parts = "beside" if adjoined else "in", host.label, f"“{shortened(words, 4)}”"
        description = " ".join(filter(None, parts))
        offered.append(Alternative(description, reshaped(draft, brackets, phrase)))
    return offered
