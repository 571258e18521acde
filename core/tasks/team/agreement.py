"""How a team stands: who has done what, how far they agree, and what is left to adjudicate."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from bracketlab.core.formats.writers.tables import write_table
from bracketlab.core.model import BracketlabError, Progress, no_progress, tracked
from bracketlab.core.project import Analysis, Project
from bracketlab.core.tasks.team.adjudication import (
    Case,
    Panel,
    Standing,
    annotators,
    cases,
    panels,
    shared_ids,
)

TITLES = {
    "first": "Annotator",
    "second": "With",
    "sentences": "Sentences",
    "f1": "Unlabelled F1",
    "low": "95% from",
    "high": "95% to",
    "complete_match": "Same spans",
    "labelled_f1": "Labelled F1",
    "same_label": "Same label",
    "same_suggestion": "Same suggestion",
}
"""Of the fields of a `Pair`."""


class Pair(NamedTuple):
    """Figures are percentages, and None where there is nothing to count."""

    first: str
    second: str
    sentences: int
    f1: float | None
    low: float | None
    high: float | None
    complete_match: float | None
    labelled_f1: float | None
    same_label: float | None
    same_suggestion: int
    """Sentences for which both saw a suggestion of the same parser."""

    def rounded(self) -> "Pair":
        return Pair._make(round(cell, 2) if isinstance(cell, float) else cell for cell in self)

    @property
    def caution(self) -> str:
        return (
            f"{self.first} and {self.second} began from the same parser's suggestion in "
            f"{self.same_suggestion:,} of {self.sentences:,} sentences, which flatters their "
            "agreement. Blind mode avoids that."
        ) * bool(self.same_suggestion)


class Item(NamedTuple):
    """A sentence on the adjudicator's list."""

    sentence_id: int
    text: str
    standing: Standing
    open_disputes: int
    disputes: int

    @classmethod
    def of(cls, case: Case) -> "Item":
        counts = len(case.open_disputes), len(case.differences.disputes)
        return cls(case.stored.id, case.stored.sentence.text, case.standing, *counts)


@dataclass(frozen=True)
class Survey:
    pairs: Sequence[Pair] = ()
    panel: Panel | None = None
    items: Sequence[Item] = ()


def agreement(
    project: Project, layers: Sequence[str] = (), progress: Progress = no_progress
) -> list[Pair]:
    """Of each pair of the layers (by default, of annotators), on the sentences done in both."""
    from bracketlab.core.scoring import pairwise_agreement

    names = list(dict.fromkeys(layers)) or annotators(project)
    if len(names) < 2:
        raise BracketlabError("Agreement needs two annotators' layers; merge a colleague's file.")
    progress("Measuring agreement", None)
    ids = shared_ids(project, names)
    sentences = {stored.id: stored.sentence for stored in project.sentences.each(ids)}
    done = {
        name: {one: its for one, its in project.layers.analyses(name, ids).items() if its.done}
        for name in names
    }
    trees = {
        name: {one: done[name][one].tree(sentences[one]) for one in ids if one in done[name]}
        for name in names
    }
    pairs = []
    for found in pairwise_agreement(trees):
        ones, others = done[found.first], done[found.second]
        spans, labelled = found.unlabelled, found.labelled
        figures = (
            None if spans.is_empty else spans.f1,
            *(found.interval or (None, None)),
            None if spans.is_empty else spans.complete_match,
            None if labelled is None or labelled.is_empty else labelled.f1,
            found.same_label,
        )
        alike = sum(_share_a_parser(ones[one], others[one]) for one in ones.keys() & others.keys())
        pairs.append(Pair._make([found.first, found.second, spans.sentences, *figures, alike]))
    return pairs


def _share_a_parser(first: Analysis, second: Analysis) -> bool:
    """An annotator may have seen the suggestions of several."""
    return not set(first.suggested_by.splitlines()).isdisjoint(second.suggested_by.splitlines())


def write_agreement(pairs: Sequence[Pair], path: Path) -> None:
    write_table(path, list(TITLES.values()), map(Pair.rounded, pairs))


def survey(project: Project, progress: Progress = no_progress) -> Survey:
    pairs = agreement(project, progress=progress) if len(annotators(project)) > 1 else []
    known = panels(project)
    if not (known and (ids := shared_ids(project, known[-1].annotators))):
        return Survey(pairs)
    counted = tracked(ids, "Finding disagreements", progress)
    found = zip(counted, cases(project, known[-1], ids), strict=False)
    return Survey(pairs, known[-1], [Item.of(case) for _, case in found])
