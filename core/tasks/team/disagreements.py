"""Where several trees of one sentence differ, as questions that can be answered one at a time.

Disputed brackets that cross each other, however indirectly, are one question, and each answer is
one annotator's way of drawing them. So no two answers can cross. A phrase that annotators end in
different places is one question too.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from bracketlab.core.model import Bracket, Span, Tree, crosses
from bracketlab.core.model.tree import Chain, chains_of


@dataclass(frozen=True)
class BracketDispute:
    spans: frozenset[Span]
    answers: Mapping[str, tuple[Bracket, ...]]
    """By annotator."""

    @property
    def extent(self) -> Span:
        return min(start for start, _ in self.spans), max(end for _, end in self.spans)


@dataclass(frozen=True)
class TagDispute:
    position: int
    answers: Mapping[str, str]

    @property
    def extent(self) -> Span:
        return self.position, self.position + 1


Dispute: TypeAlias = BracketDispute | TagDispute


@dataclass(frozen=True)
class Differences:
    agreed: Tree
    """Without the disputed brackets, and with "" for the disputed tags."""
    disputes: tuple[Dispute, ...]
    """Left to right, the outer before the inner."""


def differences(trees: Mapping[str, Tree]) -> Differences:
    """Whoever gave no label or tag has no opinion on it."""
    words = next(iter(trees.values())).words
    # Here an empty chain means no bracket, so a bare bracket has the label "".
    chains = {
        name: {span: chain or ("",) for span, chain in chains_of(tree).items()}
        for name, tree in trees.items()
    }
    agreed: list[Bracket] = []
    disputed: dict[Span, dict[str, Chain]] = {}
    for span in sorted({span for own in chains.values() for span in own}):
        votes = _votes(span, chains, len(words))
        if len(opinions := set(votes.values())) == 1:
            agreed += _brackets(span, opinions.pop())
        else:
            disputed[span] = votes
    disputes: list[Dispute] = []
    for tangle in _tangles(disputed):
        answers = {
            name: tuple(b for at in tangle for b in _brackets(at, disputed[at].get(name, ())))
            for name in trees
        }
        disputes.append(BracketDispute(frozenset(tangle), answers))
    tags = []
    for position in range(len(words)):
        given = {name: tree.tags[position] for name, tree in trees.items() if tree.tags[position]}
        distinct = set(given.values())
        tags.append(min(distinct) if len(distinct) == 1 else "")
        if len(distinct) > 1:
            disputes.append(TagDispute(position, given))
    disputes.sort(key=lambda dispute: _preorder(dispute.extent))
    return Differences(Tree(words, tuple(tags), tuple(agreed)), tuple(disputes))


def _votes(span: Span, chains: Mapping[str, Mapping[Span, Chain]], length: int) -> dict[str, Chain]:
    votes = {name: own.get(span, ()) for name, own in chains.items()}
    labelled = {chain for chain in votes.values() if any(chain)}
    if span[1] - span[0] in (1, length):
        # A bare bracket around one word or all of them says nothing, and neither does its absence.
        if not labelled:
            return dict.fromkeys(votes, ("",))
        uses_labels = {name for name, own in chains.items() if any(map(any, own.values()))}
        votes = {name: chain for name, chain in votes.items() if name in uses_labels}
    if len(labelled) == 1:
        (only,) = labelled
        return {name: only if chain else () for name, chain in votes.items()}
    return votes


def _tangles(disputed: Mapping[Span, Mapping[str, Chain]]) -> list[list[Span]]:
    """The connected groups of rival spans."""

    def are_rivals(one: Span, other: Span) -> bool:
        if one[0] != other[0] and one[1] != other[1]:
            return crosses(one, other)
        ones, others = ({n: its for n, its in disputed[at].items() if its} for at in (one, other))
        labels = {*ones.values(), *others.values()}
        return ones.keys().isdisjoint(others) and len(labels) == 1 and any(labels.pop())

    tangles: list[list[Span]] = []
    for span in disputed:
        linked = [tangle for tangle in tangles if any(are_rivals(span, other) for other in tangle)]
        joined = sorted([span, *(other for tangle in linked for other in tangle)], key=_preorder)
        tangles = [*(tangle for tangle in tangles if tangle not in linked), joined]
    return tangles


def _brackets(span: Span, chain: Chain) -> list[Bracket]:
    return [Bracket(*span, label) for label in chain]


def _preorder(span: Span) -> tuple[int, int]:
    return span[0], -span[1]
