"""A score taken apart: by sentence length, by any grouping of sentences, and by label."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from operator import add

import numpy as np

from bracketlab.core.scoring.matching import Judgement, Verdict
from bracketlab.core.scoring.scores import Counts, Score
from bracketlab.core.scoring.tree_arrays import Codes, Flags, Ints

_LENGTH_LIMITS = (0, 5, 10, 15, 20, 25, 30, 40, 60)


def length_bands(lengths: Ints) -> dict[str, Flags]:
    """The sentences of each band of lengths that has any, shortest first."""
    bands = {
        f"{low + 1}–{high}": (low < np.maximum(lengths, 1)) & (lengths <= high)
        for low, high in pairwise(_LENGTH_LIMITS)
    }
    bands[f"{_LENGTH_LIMITS[-1] + 1}+"] = lengths > _LENGTH_LIMITS[-1]
    return {name: flags for name, flags in bands.items() if flags.any()}


def by_group(score: Score, groups: Sequence[str]) -> dict[str, tuple[int, Counts]]:
    """Sentences scored and bracket counts, given each sentence's group; largest first."""
    names = Codes()
    codes = names.of(groups)[score.scored]
    each = score.each
    sentences = np.bincount(codes, minlength=len(names))
    counts = [
        np.bincount(codes, column[score.scored], len(names))
        for column in (each.matched, each.gold, each.test)
    ]
    return {
        name: (int(sentences[code]), Counts(*(int(column[code]) for column in counts)))
        for name, code in sorted(names.items(), key=lambda item: -sentences[item[1]])
        if sentences[code]
    }


def by_label(judgement: Judgement) -> dict[str, Counts]:
    """A matched bracket counts under its gold label on both sides.

    Otherwise labels that the convention takes as equal could give a precision over 100.
    """
    gold, test, size = judgement.gold, judgement.test, len(judgement.labels)
    expected = np.bincount(gold.labels, minlength=size)
    matched = np.bincount(gold.labels[gold.verdicts == Verdict.MATCHED], minlength=size)
    found = matched + np.bincount(test.labels[test.verdicts != Verdict.MATCHED], minlength=size)
    rows = zip(matched.tolist(), expected.tolist(), found.tolist(), strict=True)
    table = zip(judgement.labels, rows, strict=True)
    return {label: Counts(*row) for label, row in table if any(row)}


def summed_by_label(tables: Iterable[Mapping[str, Counts]]) -> dict[str, Counts]:
    """Commonest in gold first."""
    totals: dict[str, Counts] = {}
    for table in tables:
        for label, counts in table.items():
            totals[label] = Counts(*map(add, totals.get(label, (0, 0, 0)), counts))
    return dict(sorted(totals.items(), key=lambda item: (-item[1].gold, item[0])))


def wrong_by_label(judgement: Judgement) -> dict[str, Ints]:
    """For each label, the sentence of every wrong bracket that has it."""
    sides = [judgement.gold, judgement.test] if judgement.convention.labelled else [judgement.gold]
    labels = np.concatenate([side.labels[side.verdicts != Verdict.MATCHED] for side in sides])
    places = np.concatenate([side.sentences[side.verdicts != Verdict.MATCHED] for side in sides])
    return {judgement.labels[code]: places[labels == code] for code in set(labels.tolist())}


def by_change(before: Score, after: Score) -> dict[str, Flags]:
    """The sentences that both scored, by what happened to their F1."""
    both = before.scored & after.scored
    old, new = (np.nan_to_num(score.each.f1, nan=100) for score in (before, after))
    return {
        "Fixed: now wholly right": both & (old < 100) & (new == 100),
        "Better": both & (old < new) & (new < 100),
        "No change": both & (old == new),
        "Worse": both & (new < old) & (old < 100),
        "Broken: was wholly right": both & (old == 100) & (new < 100),
    }
