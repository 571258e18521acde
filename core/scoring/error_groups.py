"""Mistakes counted by kind and by tag pattern, and what a new system fixed and broke."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple, TypeAlias

import numpy as np

from bracketlab.core.model import Progress, no_progress
from bracketlab.core.scoring.breakdowns import wrong_by_label
from bracketlab.core.scoring.conventions import Convention
from bracketlab.core.scoring.error_kinds import Mistake, mistakes
from bracketlab.core.scoring.matching import Verdict, judge_each
from bracketlab.core.scoring.tag_letters import TagLetters
from bracketlab.core.scoring.tree_arrays import Ints, TreeArrays, in_blocks

MOST_PATTERNS = 300
_LONGEST_EXAMPLE = 12
_FAULTS = {
    Verdict.MISSING: "missing",
    Verdict.EXTRA: "not in gold",
    Verdict.CROSSING: "not in gold",
    Verdict.RELABELLED: "wrong label",
}

_Key: TypeAlias = tuple[str, str]


class ErrorGroup(NamedTuple):
    """Each array has the sentence of every bracket, so a sentence may be in it more than once."""

    name: str
    fault: str
    """Of a pattern: "missing", "not in gold" or "wrong label"."""
    example: str
    wrong: Ints
    fixed: Ints
    """Wrong in the earlier system only."""
    broken: Ints
    """Wrong in the tested system only."""


@dataclass(frozen=True)
class ErrorAnalysis:
    """Commonest first."""

    kinds: Sequence[ErrorGroup]
    patterns: Sequence[ErrorGroup]
    """Only those that recur, and no more than MOST_PATTERNS."""
    by_label: Mapping[str, Ints]
    """The sentences in which a bracket with that label is wrong."""
    has_earlier: bool


def analyse_errors(
    gold: TreeArrays,
    systems: Sequence[TreeArrays],
    convention: Convention,
    progress: Progress = no_progress,
) -> ErrorAnalysis:
    """Of the first system. A second is taken as the earlier one."""
    wrong: list[Mistake] = []
    fixed: list[Mistake] = []
    broken: list[Mistake] = []
    labels: dict[str, list[Ints]] = defaultdict(list)
    for first, (part, *parts) in in_blocks(gold, *systems):
        progress("Sorting the errors", first / max(1, len(gold)))
        judgements, letters = judge_each(part, parts, convention), TagLetters(part)
        found = [mistakes(judgement, letters, first) for judgement in judgements]
        wrong += found[0]
        for label, sentences in wrong_by_label(judgements[0]).items():
            labels[label].append(first + sentences)
        if len(found) > 1:
            skipped = {first + skip.sentence for each in judgements for skip in each.skips}
            now, before = ([one for one in each if one.sentence not in skipped] for each in found)
            fixed += _without(before, now, convention)
            broken += _without(now, before, convention)
    columns = wrong, fixed, broken
    return ErrorAnalysis(
        _grouped(gold, columns, lambda mistake: (mistake.kind, ""), fewest=1),
        _grouped(gold, columns, lambda one: (one.pattern, _FAULTS[one.verdict]), fewest=2),
        {label: np.concatenate(sentences) for label, sentences in labels.items()},
        has_earlier=len(systems) > 1,
    )


def _without(these: list[Mistake], those: list[Mistake], convention: Convention) -> list[Mistake]:
    identity = attrgetter("sentence", "start", "end", "verdict", *["label"] * convention.labelled)
    remaining = Counter(map(identity, those))
    kept = []
    for mistake in these:
        if remaining.get(key := identity(mistake)):
            remaining[key] -= 1
        else:
            kept.append(mistake)
    return kept


def _grouped(
    gold: TreeArrays, columns: Sequence[list[Mistake]], key: Callable[[Mistake], _Key], fewest: int
) -> list[ErrorGroup]:
    groups: dict[_Key, tuple[list[Mistake], ...]] = defaultdict(lambda: ([], [], []))
    for column, listed in enumerate(columns):
        for mistake in listed:
            groups[key(mistake)][column].append(mistake)
    sizes = {name: len(wrong) + len(fixed) for name, (wrong, fixed, _) in groups.items()}
    largest = sorted(sizes, key=lambda name: (-sizes[name], name))[:MOST_PATTERNS]
    return [
        ErrorGroup(
            str(name[0]),
            name[1],
            _example(gold, groups[name][0] or groups[name][1]),
            *(np.array([one.sentence for one in part], np.int64) for part in groups[name]),
        )
        for name in sorted(largest, key=lambda name: -len(groups[name][0]))
        if sizes[name] >= fewest
    ]


def _example(gold: TreeArrays, group: list[Mistake]) -> str:
    """Of the first few, the one closest to a length that shows the mistake at a glance."""
    chosen = min(group[:50], key=lambda mistake: abs(mistake.end - mistake.start - 4))
    words = gold.words[chosen.sentence][chosen.start : chosen.end]
    if len(words) > _LONGEST_EXAMPLE:
        words = [*words[: _LONGEST_EXAMPLE - 3], "…", *words[-2:]]
    return " ".join(words)
