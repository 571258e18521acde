"""A system's score with all that is needed to read it: baselines, intervals and tests."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bracketlab.core.scoring.baselines import BASELINES
from bracketlab.core.scoring.breakdowns import by_label, summed_by_label
from bracketlab.core.scoring.conventions import UNLABELLED, Convention
from bracketlab.core.scoring.matching import judge_each, judge_instead
from bracketlab.core.scoring.scores import Counts, Score, joined, tally
from bracketlab.core.scoring.significance import Bootstrap, Difference, Interval
from bracketlab.core.scoring.tree_arrays import TreeArrays, in_blocks


class Treebank(NamedTuple):
    name: str
    arrays: TreeArrays


class Entry(NamedTuple):
    name: str
    score: Score
    interval: Interval | None
    is_baseline: bool = False


class Contest(NamedTuple):
    """The tested system against a rival; positive points mean that it is the better."""

    rival: Entry
    difference: Difference


@dataclass(frozen=True)
class Comparison:
    gold_name: str
    systems: Sequence[Entry]
    """The tested system, then any earlier one that it is to be set against."""
    unlabelled: Sequence[Entry]
    """The systems again and then the baselines, which have no labels, by Kate's convention."""
    contests: Sequence[Contest]
    """Against the earlier system, if any, and against the best baseline."""
    labels: Mapping[str, Counts]

    @property
    def test(self) -> Entry:
        return self.systems[0]

    @property
    def earlier(self) -> Entry | None:
        return self.systems[1] if len(self.systems) > 1 else None

    @property
    def convention(self) -> Convention:
        return self.test.score.convention

    @property
    def entries(self) -> list[Entry]:
        return [*([] if self.convention == UNLABELLED else self.systems), *self.unlabelled]


def compare(gold: Treebank, systems: Sequence[Treebank], convention: Convention) -> Comparison:
    banks = gold.arrays, *(system.arrays for system in systems)
    blocks = [_score_block(part, parts, convention) for _, (part, *parts) in in_blocks(*banks)]
    scores = list(map(joined, zip(*(block.scores for block in blocks), strict=True)))
    unlabelled = list(map(joined, zip(*(block.unlabelled for block in blocks), strict=True)))
    spans = unlabelled[: len(systems)]
    scores = scores or spans
    names = [baseline.name for baseline in BASELINES.values()]
    baselines = dict(zip(names, unlabelled[len(systems) :], strict=True))
    bootstrap = Bootstrap(list(dict.fromkeys([*scores, *spans, *baselines.values()])))

    def entries(results: Sequence[Score]) -> list[Entry]:
        return [
            Entry(system.name, result, bootstrap.interval(result))
            for system, result in zip(systems, results, strict=True)
        ]

    floors = [Entry(name, one, bootstrap.interval(one), True) for name, one in baselines.items()]
    best = max(floors, key=lambda entry: entry.score.f1)
    contests = [
        Contest(rival, bootstrap.difference(rival.score, scores[0]))
        for rival in entries(scores)[1:]
    ]
    contests.append(Contest(best, bootstrap.difference(best.score, spans[0])))
    labels = summed_by_label(block.labels for block in blocks)
    return Comparison(gold.name, entries(scores), [*entries(spans), *floors], contests, labels)


class _Block(NamedTuple):
    scores: list[Score]
    """Empty if the convention is the unlabelled one."""
    unlabelled: list[Score]
    """The systems', then the baselines'."""
    labels: Mapping[str, Counts]


def _score_block(gold: TreeArrays, systems: Sequence[TreeArrays], convention: Convention) -> _Block:
    own = judge_each(gold, systems, convention) if convention != UNLABELLED else []
    by_span = judge_each(gold, systems, UNLABELLED)
    by_span += [judge_instead(by_span[0], each.arrays(gold)) for each in BASELINES.values()]
    return _Block(list(map(tally, own)), list(map(tally, by_span)), by_label((own or by_span)[0]))
