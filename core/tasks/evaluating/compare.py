"""Comparing the layers of a project. Only analyses that are done take part."""

import gc
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bracketlab.core.formats.writers.tables import write_table
from bracketlab.core.model import Progress, no_progress
from bracketlab.core.project import Project, SentenceFilter
from bracketlab.core.project.columns import LayerColumns
from bracketlab.core.scoring import LABELLED, UNLABELLED
from bracketlab.core.scoring.comparison import Comparison, Treebank
from bracketlab.core.scoring.error_groups import ErrorAnalysis
from bracketlab.core.scoring.scores import percent
from bracketlab.core.scoring.tree_arrays import TreeArrays
from bracketlab.core.tasks.evaluating.compare_guards import Exposure, cautions, exposure
from bracketlab.core.tasks.evaluating.layer_arrays import arrays_of
from bracketlab.core.tasks.evaluating.report import write_report
from bracketlab.core.tasks.evaluating.score import Evaluation


class Scope(StrEnum):
    ALL = "All gold"
    TEST_SET = "Test set only"
    UNSEEN = "Unseen only"
    """Neither learnt from by the models compared, nor begun as their suggestions."""


@dataclass(frozen=True)
class Question:
    gold: str
    test: str
    earlier: str = ""
    """A third layer, to see what `test` fixed and broke."""
    labelled: bool | None = None
    """None: labelled if the layers use the same labels."""
    scope: Scope = Scope.ALL

    @property
    def systems(self) -> list[str]:
        return [self.test, self.earlier] if self.earlier else [self.test]


class Material(NamedTuple):
    """What a question is answered from. Reading it takes as long as scoring, so it is handed on."""

    names: Sequence[str]
    layers: Sequence[LayerColumns]
    """Gold, then the systems."""
    ids: Sequence[int]
    """Of the sentences, in the order that the comparison numbers them."""


@dataclass(frozen=True)
class Findings:
    material: Material
    comparison: Comparison
    cautions: Sequence[str]
    full_parses: float
    """The percentage of the test's analyses that are whole, not joined from pieces."""
    suggested: float
    """The percentage of the scored gold that began as any parser's suggestion."""

    @property
    def ids(self) -> Sequence[int]:
        return self.material.ids


class Details(NamedTuple):
    errors: ErrorAnalysis
    sections: Sequence[str]
    """Of each sentence."""


def fair_scope(project: Project, gold: str, test: str) -> Scope:
    """The test set, if it has any gold and the layer's model has learnt from gold."""
    info = project.models.info(project.layers[test].model)
    is_trained = info is not None and bool(info.learnt_from)
    has_test_gold = is_trained and project.sentences.ids(
        SentenceFilter(gold, "done", held_out=True)
    )
    return Scope.TEST_SET if has_test_gold else Scope.ALL


def compare_layers(
    project: Project, question: Question, progress: Progress = no_progress
) -> Findings:
    with _without_collection():
        material, exposed = _read(project, question, progress)
        progress("Scoring", None)
        evaluation = _evaluation(project, material, question.labelled, progress, with_words=False)
        comparison, ids = evaluation.comparison, material.ids
    gold, test, *_ = material.layers
    parsed, scored = set(test.ids).intersection(ids), comparison.test.score.scored
    suggested = np.array([one in gold.suggested_by for one in ids], bool)
    return Findings(
        material,
        comparison,
        cautions(project, comparison, ids, exposed),
        percent(len(parsed - test.incomplete), len(parsed)),
        percent((suggested & scored).sum(), scored.sum()),
    )


def examine_layers(
    project: Project, material: Material, labelled: bool, progress: Progress = no_progress
) -> Details:
    """What needs the words, and so comes after the figures."""
    with _without_collection():
        evaluation = _evaluation(project, material, labelled, progress)
        return Details(evaluation.errors, evaluation.sections)


def export_report(
    project: Project,
    question: Question,
    path: Path,
    with_text: bool = True,
    progress: Progress = no_progress,
) -> None:
    material, exposed = _read(project, question, progress)
    evaluation = _evaluation(project, material, question.labelled, progress)
    sample = f"Sentences: {question.scope.lower()}, counting those marked done."
    warnings = cautions(project, evaluation.comparison, material.ids, exposed)
    write_report(evaluation, path, with_text, sample, warnings)


def export_table(
    project: Project, question: Question, name: str, path: Path, progress: Progress = no_progress
) -> None:
    material, _ = _read(project, question, progress)
    _, header, rows = _evaluation(project, material, question.labelled, progress).table(name)
    write_table(path, header, rows)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Millions of small objects and no cycles: looking for some would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read(project: Project, question: Question, progress: Progress) -> tuple[Material, Exposure]:
    progress("Reading the layers", None)
    names = [question.gold, *question.systems]
    layers = list(map(project.layers.columns, names))
    held_out = True if question.scope is Scope.TEST_SET else None
    done = set(layers[0].ids)
    ids = [one for one in project.sentences.ids(SentenceFilter(held_out=held_out)) if one in done]
    suggested = {name: layer.suggested_by for name, layer in zip(names, layers, strict=True)}
    exposed = exposure(project, question.gold, question.systems, ids, suggested)
    if question.scope is Scope.UNSEEN:
        flattering = exposed.flattering
        ids = [one for one in ids if one not in flattering]
    return Material(names, layers, ids), exposed


def _evaluation(
    project: Project,
    material: Material,
    labelled: bool | None,
    progress: Progress,
    with_words: bool = True,
) -> Evaluation:
    arrays, sections = arrays_of(project, material.layers, material.ids, with_words)
    gold, *systems = map(Treebank, material.names, arrays)
    if labelled is None:
        labelled = all(_share_labels(gold.arrays, system.arrays) for system in systems)
    return Evaluation(gold, systems, LABELLED if labelled else UNLABELLED, sections, progress)


def _share_labels(gold: TreeArrays, test: TreeArrays) -> bool:
    """Whether most brackets of each side have a label that the other side uses too."""

    def uses(arrays: TreeArrays) -> Counter[str | None]:
        found: Counter[str | None] = Counter()
        for name, count in zip(arrays.names, np.bincount(arrays.labels).tolist(), strict=False):
            found[LABELLED.counted_label(name)] += count
        return +found

    sides = uses(gold), uses(test)
    shared = sides[0].keys() & sides[1].keys() - {""}
    return all(2 * sum(side[label] for label in shared) > side.total() for side in sides)
