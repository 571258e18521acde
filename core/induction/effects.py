"""What each step of a run, and each of its rivals, does to gold's brackets.

Spans are counted as the unlabelled score counts them, so the effects add up to that score.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np

from bracketlab.core.induction.mdl.operators import Kind, Operator
from bracketlab.core.induction.run import NEVER, Run
from bracketlab.core.model import Span, Tree, crosses
from bracketlab.core.scoring import UNLABELLED
from bracketlab.core.scoring.significance import Interval, f1_intervals
from bracketlab.core.scoring.tree_arrays import TreeArrays, running_total

_MOST_POINTS = 200

Counted: TypeAlias = dict[Span, Span]
"""From a span over the words that count to the same span over all tokens."""


class Place(NamedTuple):
    sentence: int
    span: Span


@dataclass
class Effect:
    gained: list[Place] = field(default_factory=list)
    """Gold's brackets that it makes."""
    lost: list[Place] = field(default_factory=list)
    """Gold's brackets that it removes, or is the first to cross."""
    wrong: list[Place] = field(default_factory=list)
    """Brackets that it makes and gold lacks."""
    mended: list[Place] = field(default_factory=list)
    """Brackets that it removes and gold lacks."""

    @property
    def harm(self) -> int:
        return len(self.lost) + len(self.wrong) - len(self.gained) - len(self.mended)


class Course(NamedTuple):
    """How a whole run fares against gold."""

    effects: list[Effect]
    """Of every step."""
    steps: list[int]
    """Those that the curve is drawn at: all, or an even sample of a long run's."""
    f1: list[float]
    intervals: list[Interval]
    """Empty with too few sentences."""

    @classmethod
    def from_json(cls, value: Any) -> Self:
        effects, steps, f1, intervals = value
        places = ([[Place(at, (a, b)) for at, (a, b) in kind] for kind in each] for each in effects)
        return cls(
            [Effect(*kinds) for kinds in places], steps, f1, [*map(Interval._make, intervals)]
        )

    def to_json(self) -> Any:
        return [[each.gained, each.lost, each.wrong, each.mended] for each in self.effects], *self[
            1:
        ]

    def most_harmful(self) -> list[int]:
        """The steps that do more harm than good, the worst first."""
        harms = [effect.harm for effect in self.effects]
        return sorted((at for at, harm in enumerate(harms) if harm > 0), key=lambda at: -harms[at])


class _Gold:
    def __init__(self, sentence: int, tree: Tree, words_before: list[int]) -> None:
        self._sentence, self._words_before = sentence, words_before
        self.spans = self.counted(sorted(tree.spans))

    def counted(self, spans: Iterable[Span]) -> Counted:
        before = self._words_before
        found = {(before[start], before[end]): (start, end) for start, end in spans}
        return {(a, b): span for (a, b), span in found.items() if 1 < b - a < before[-1]}

    def add_change(self, effect: Effect, old: Counted, new: Counted) -> None:
        made = [span for span in new if span not in old]
        for span in made:
            kind = effect.gained if span in self.spans else effect.wrong
            kind.append(Place(self._sentence, new[span]))
        gone = [span for span in old if span not in new]
        effect.mended += [Place(self._sentence, old[s]) for s in gone if s not in self.spans]
        for span, tokens in self.spans.items():
            is_crossed = any(crosses(span, other) for other in made)
            if span in gone or (is_crossed and not any(crosses(span, other) for other in old)):
                effect.lost.append(Place(self._sentence, tokens))


class Effects:
    def __init__(self, run: Run, gold: Mapping[int, Tree]) -> None:
        """`gold` is by the run's own numbering of sentences."""
        self._run = run
        arrays = TreeArrays.of(gold.values())
        counts = np.split(~arrays.tagged_as(UNLABELLED.deleted), arrays.offsets[1:-1])
        self._gold = {
            at: _Gold(at, tree, running_total(own).tolist())
            for (at, tree), own in zip(gold.items(), counts, strict=True)
        }

    def course(self) -> Course:
        of_steps = [Effect() for _ in self._run.steps]
        # Steps by sentences: the changes, whose running totals are the counts.
        matched, made = np.zeros((2, len(of_steps), len(self._gold)), np.int32)
        for column, (at, own) in enumerate(self._gold.items()):
            old: Counted = {}
            for step, spans in self._changes(at):
                new = own.counted(spans)
                own.add_change(of_steps[step], old, new)
                matched[step, column] = len(new.keys() & own.spans) - len(old.keys() & own.spans)
                made[step, column] = len(new) - len(old)
                old = new
        in_gold = [len(own.spans) for own in self._gold.values()]
        matched, brackets = matched.cumsum(0), made.cumsum(0) + in_gold
        steps = sorted(
            set(np.linspace(0, len(of_steps) - 1, _MOST_POINTS).round().astype(int).tolist())
        )
        f1 = 200 * matched.sum(1) / np.maximum(brackets.sum(1), 1)
        return Course(
            of_steps, steps, f1[steps].tolist(), f1_intervals(matched[steps], brackets[steps])
        )

    def of_operators(self, step: int, operators: Iterable[Operator]) -> dict[Operator, Effect]:
        """What each would do at once, in place of that step's own. A merge makes no bracket."""
        effects = {operator: Effect() for operator in operators}
        current = self._run.symbols_at(step - 1).tolist()
        for at, own in self._gold.items():
            nodes = self._run.nodes_of(at, step - 1).tolist()
            rows = _rows_of_siblings([(a, b, born, current[s]) for _, a, b, s, born, _ in nodes])
            old = own.counted((start, end) for _, start, end, *_ in nodes)
            for operator, effect in effects.items():
                if operator.kind is Kind.COMBINE and (made := _combined(rows, operator.symbols)):
                    own.add_change(effect, old, own.counted(made) | old)
        return effects

    def _changes(self, sentence: int) -> Iterator[tuple[int, list[Span]]]:
        nodes = [node for node in self._run.nodes_of(sentence).tolist() if node[2] - node[1] > 1]
        for step in sorted({step for node in nodes for step in node[-2:]} - {NEVER}):
            yield step, [(a, b) for _, a, b, _, born, died in nodes if born <= step < died]


def _rows_of_siblings(nodes: list[tuple[int, int, int, int]]) -> list[tuple[str, list[Span]]]:
    """From (start, end, born, symbol): the right-hand sides of the tree, with their spans."""
    children: dict[int, list[tuple[str, Span]]] = defaultdict(list)
    path = [(-1, NEVER)]  # The open nodes' numbers and ends, under the root.
    preorder = sorted(nodes, key=lambda node: (node[0], -node[1], -node[2]))
    for number, (start, end, _, symbol) in enumerate(preorder):
        while path[-1][1] <= start:
            path.pop()
        children[path[-1][0]].append((chr(symbol), (start, end)))
        path.append((number, end))
    return [("".join(s for s, _ in row), [span for _, span in row]) for row in children.values()]


def _combined(rows: list[tuple[str, list[Span]]], ngram: str) -> list[Span]:
    """As the search replaces an n-gram: from the left, with no overlap."""
    made = []
    for text, spans in rows:
        at = text.find(ngram)
        while at >= 0:
            made.append((spans[at][0], spans[at + len(ngram) - 1][1]))
            at = text.find(ngram, at + len(ngram))
    return made
