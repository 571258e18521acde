"""What else the selection could be, and the likeliest other attachments of a phrase."""

from __future__ import annotations

from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

from bracketlab.core.checking import Rules, check_tree
from bracketlab.core.model import Span, Tree
from bracketlab.core.project.draft import Draft
from bracketlab.core.tasks.annotating.reattaching import attachments, reshaped
from bracketlab.core.tasks.annotating.typed_trees import shortened

if TYPE_CHECKING:  # It brings in numpy, which blind work never needs.
    from bracketlab.core.fusion.span_scores import SpanScores

_MOST_OFFERED = 3
_HOPELESS = 12.0
"""In log-odds against the tree on screen. A drag or Ctrl and an arrow still go anywhere."""


class Alternative(NamedTuple):
    description: str
    draft: Draft


def other_attachments(
    tree: Tree, draft: Draft, phrase: Span, scores: SpanScores | None, rules: Rules | None = None
) -> list[Alternative]:
    """Those that bring new faults come last. With no scores, the smallest changes come first.

    With scores the hopeless are left out. Nothing is offered for a bare word or the first one,
    where the cursor merely rests.
    """

    def loss(spans: frozenset[Span]) -> float:
        if scores is None:
            return len(spans ^ tree.spans)
        gone, new = tree.spans - spans, spans - tree.spans
        return sum(map(scores.scores.item, gone)) - sum(map(scores.scores.item, new))

    if phrase == (0, 1) or (phrase[1] - phrase[0] == 1 and phrase not in tree.spans):
        return []
    faults, ranked = len(check_tree(tree, rules)), []
    for move in attachments(tree, phrase):
        after = tree.with_brackets(move.brackets)
        if (move.is_usual or not move.host.label) and (not scores or loss(after.spans) < _HOPELESS):
            ranked.append(((len(check_tree(after, rules)) > faults, loss(after.spans)), move))
    offered = []
    for _, (host, adjoined, brackets, _) in sorted(ranked, key=itemgetter(0))[:_MOST_OFFERED]:
        words = shortened(tree.words[host.start : host.end], 4)
        description = " ".join(
            filter(None, ("beside" if adjoined else "in", host.label, f"“{words}”"))
        )
        offered.append(Alternative(description, reshaped(draft, brackets, phrase)))
    return offered
