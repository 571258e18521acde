"""The best whole tree that the checker accepts.

Each bracket gains its probability less a threshold, which aims at the best expected F1, and each
fault costs more than any bracket gains. The checker's rules tie a node only to its parent, so the
best subtree under a span and label follows from those of shorter spans, as in CKY. The likely
spans are tried first, and many more if they do not all fit into a faultless tree.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.checking import Need, Rules
from bracketlab.core.fusion.chart import WORTH_KEEPING, Chart
from bracketlab.core.learning.arrays import Doubles, Floats, Integers
from bracketlab.core.learning.compiling import compiled
from bracketlab.core.model import Bracket, Constraints
from bracketlab.core.model.tree import Chain

_FAULT = 100.0
_REQUIRED = 1e5
_SPARE_SPANS_IN_A_REPAIR = 120
"""Tried beside two for each word, which is the most that a tree can have."""
_CHOICES, _CHOICES_IN_A_REPAIR = 1, 6
"""Of label chains for a span, and of tags for a word."""
_TIE_BREAK = 0.03
"""The weight of log-probability, which ranks the choices whose probabilities are all near 0."""


class _Relations(NamedTuple):
    """Labels by symbols, which are the labels and then the tags."""

    is_fault: NDArray[np.bool_]
    """Whether the symbol may not lie directly under the label."""
    satisfies: NDArray[np.bool_]
    """Whether it is the child that the label needs; always so if the label needs none."""


class WellFormedDecoder:
    def __init__(self, rules: Rules, chains: Sequence[Chain], tags: Sequence[str]) -> None:
        self._chains, self._tags = chains, tags
        labels = sorted({label for chain in chains for label in chain})
        self._first_tag = len(labels)
        self._relations = relations = _relations(rules, labels, tags)
        numbered = [[labels.index(label) for label in chain] for chain in chains]
        self._outer_and_inner = np.array([(chain[0], chain[-1]) for chain in numbered])
        is_bad = relations.is_fault | ~relations.satisfies
        if not rules.allow_doubled:
            np.fill_diagonal(is_bad, True)
        self._faults_inside = np.array([sum(is_bad[p] for p in pairwise(c)) for c in numbered])
        needy = {name for need in rules.phrase_needs_parent for name in need.names}
        self._faults_as_root = np.array([chain[0] in needy for chain in chains])

    def decode(
        self,
        marginals: Chart,
        chain_scores: Callable[[Integers, Integers], Floats],
        tag_scores: Floats,
        constraints: Constraints,
    ) -> tuple[tuple[Bracket, ...], list[str]]:
        """The brackets, and each word's tag. Scores are log-probabilities."""
        for is_repair in (False, True):
            least, choices = WORTH_KEEPING, _CHOICES
            if is_repair:
                ranked = np.sort(marginals, axis=None)[::-1]
                least = ranked[min(2 * len(marginals) + _SPARE_SPANS_IN_A_REPAIR, len(ranked) - 1)]
                choices = _CHOICES_IN_A_REPAIR
            starts, ends, span_gains = _candidates(marginals, least)
            chains, gains = _likeliest(chain_scores(starts, ends), choices)
            gains += span_gains[:, None]
            faults = self._faults_inside[chains]
            faults[-1] += self._faults_as_root[chains[-1]]
            gains -= _FAULT * faults
            for start, end in constraints.required:
                gains[:-1][(starts[:-1] == start) & (ends[:-1] == end)] += _REQUIRED
            tags, tag_gains = _likeliest(tag_scores, choices)
            labels, symbols = self._outer_and_inner[chains], tags + self._first_tag
            has_fault, chain_choices, tag_choices = _best_tree(
                starts, ends, gains, faults > 0, labels, tag_gains, symbols, *self._relations
            )
            if not has_fault and chain_choices.min() >= 0:
                break
        chosen = zip(
            starts.tolist(), ends.tolist(), chains.tolist(), chain_choices.tolist(), strict=True
        )
        brackets = tuple(
            Bracket(start, end, label)
            for start, end, own, choice in chosen
            if choice >= 0
            for label in self._chains[own[choice]]
        )
        words = zip(tags.tolist(), tag_choices.tolist(), strict=True)
        return brackets, [self._tags[own[choice]] for own, choice in words]


def _relations(rules: Rules, labels: Sequence[str], tags: Sequence[str]) -> _Relations:
    """As in the checker, a label or tag that the rules do not know satisfies every need."""

    def is_among(need: Need, name: str, known: frozenset[str]) -> bool:
        return name in need.among or not name or (bool(known) and name not in known)

    symbols = [(label, rules.phrase_needs_parent, rules.labels) for label in labels]
    symbols += [(tag, rules.word_needs_parent, rules.tags) for tag in tags]
    is_fault = np.zeros((len(labels), len(symbols)), np.bool_)
    satisfies = ~is_fault
    for column, (name, needs, known) in enumerate(symbols):
        for need in needs:
            if name in need.names:
                is_fault[:, column] |= [not is_among(need, x, rules.labels) for x in labels]
        for need in rules.phrase_needs_child:
            if not is_among(need, name, known):
                satisfies[:, column] &= [label not in need.names for label in labels]
    return _Relations(is_fault, satisfies)


def _likeliest(scores: Floats, count: int) -> tuple[Integers, Doubles]:
    """For each row its best columns, and what each loses beside the very best."""
    if count == 1:
        return scores.argmax(axis=1)[:, None], np.zeros((len(scores), 1))
    columns = np.ascontiguousarray(np.argsort(-scores, axis=1, kind="stable")[:, :count])
    best = np.take_along_axis(scores, columns, axis=1).astype(np.float64)
    gains = np.exp(best) + _TIE_BREAK * best
    return columns, gains - gains[:, :1]


@compiled()
def _candidates(marginals: Chart, least: float) -> tuple[Integers, Integers, Doubles]:
    """The starts, ends and gains of the spans that are likelier than `least`.

    By end, and then by falling start: so each span follows all those inside it.
    """
    count = np.count_nonzero(marginals > least)
    starts, ends, gains = np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count)
    at = 0
    for end in range(len(marginals)):
        for start in range(len(marginals) - 1, -1, -1):
            found = marginals[start, end]
            if found > least:
                starts[at], ends[at] = start, end
                gains[at] = found - WORTH_KEEPING + _TIE_BREAK * np.log(found / WORTH_KEEPING)
                at += 1
    return starts, ends, gains


@compiled()
def _best_tree(
    starts: Integers,
    ends: Integers,
    gains: Doubles,
    has_fault: NDArray[np.bool_],
    labels: Integers,
    tag_gains: Doubles,
    tags: Integers,
    is_fault: NDArray[np.bool_],
    satisfies: NDArray[np.bool_],
) -> tuple[bool, Integers, Integers]:
    """Whether the best tree has a fault; each span's choice in it (-1 if none), and each word's.

    `gains` and `has_fault` are (spans, choices); `labels` adds an axis, for a chain's two ends.
    `tag_gains` and `tags` are (words, choices). The last span is the sentence.
    """
    spans, choices = gains.shape
    words = len(tags)
    best = gains.copy()
    # For a span and choice: the best row of children up to a place, in two states: without the
    # child that the label needs, and with it. A step is the last child (a span, or -1 for a word),
    # its choice, and the state before it.
    steps = np.zeros((spans, choices, words + 1, 2, 3), np.int16)
    last_states = np.zeros((spans, choices), np.int64)
    row = np.zeros((words + 1, 2))
    faulty = np.zeros((words + 1, 2), np.bool_)
    first_ending = np.searchsorted(ends, np.arange(words + 2))
    for span in range(spans):
        start, end = starts[span], ends[span]
        for choice in range(choices):
            label = labels[span, choice, 1]
            row[start : end + 1] = -np.inf
            row[start, 0], faulty[start, 0] = 0.0, False
            for place in range(start + 1, end + 1):
                for child in range(first_ending[place] - 1, min(first_ending[place + 1], span)):
                    is_word = child < first_ending[place]
                    before = place - 1 if is_word else starts[child]
                    if before < start:
                        break
                    for option in range(tags.shape[1] if is_word else choices):
                        symbol = tags[before, option] if is_word else labels[child, option, 0]
                        gain = tag_gains[before, option] if is_word else best[child, option]
                        gain -= _FAULT * is_fault[label, symbol]
                        is_bad = is_fault[label, symbol] or (
                            not is_word and has_fault[child, option]
                        )
                        for state in range(2):
                            after = 1 if satisfies[label, symbol] else state
                            if row[before, state] + gain > row[place, after]:
                                row[place, after] = row[before, state] + gain
                                faulty[place, after] = is_bad or faulty[before, state]
                                step = steps[span, choice, place, after]
                                step[0], step[1], step[2] = -1 if is_word else child, option, state
            state = 1 if row[end, 1] >= row[end, 0] - _FAULT else 0
            last_states[span, choice] = state
            best[span, choice] += row[end, state] - _FAULT * (1 - state)
            has_fault[span, choice] |= faulty[end, state] or state == 0

    chosen, chosen_tags = np.full(spans, -1), np.zeros(words, np.int64)
    chosen[-1] = np.argmax(best[-1])
    for span in range(spans - 1, -1, -1):
        if chosen[span] >= 0:
            place, state = ends[span], last_states[span, chosen[span]]
            while place > starts[span]:
                step = steps[span, chosen[span], place, state]
                state = step[2]
                if step[0] < 0:
                    place -= 1
                    chosen_tags[place] = step[1]
                else:
                    place = starts[step[0]]
                    chosen[step[0]] = step[1]
    return has_fault[-1, chosen[-1]], chosen, chosen_tags
