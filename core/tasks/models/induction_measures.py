"""How good induced grammars are: along a run's steps, and in the paper's experiments."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from bracketlab.core.formats.standoff import digest_of
from bracketlab.core.induction import Settings
from bracketlab.core.induction.effects import Course, Effects
from bracketlab.core.induction.experiments import FIGURES, Experiment, Figure, Gold, pick_weight
from bracketlab.core.model import (
    BracketlabError,
    InputError,
    Progress,
    Tree,
    no_progress,
    part_of,
)
from bracketlab.core.project import Analysis, Project, SentenceFilter
from bracketlab.core.scoring import NOUN_CHUNKS, RIGHT_BRANCHING, UNLABELLED, score
from bracketlab.core.scoring.tree_arrays import TreeArrays
from bracketlab.core.tasks.inputs import read_documents
from bracketlab.core.tasks.models.induction import StoredRun, induce_on_project

_MOST_SCORED = 1_000


class StepScores(NamedTuple):
    effects: Effects
    gold: dict[int, Tree]
    """By the run's own numbering."""
    course: Course
    baselines: dict[str, float]
    digest: str
    """Of the run and the gold: a kept result holds for as long as this is the same."""

    def to_json(self) -> dict[str, Any]:
        return {"digest": self.digest, "course": self.course.to_json(), "baselines": self.baselines}


def gold_sample(project: Project, stored: StoredRun, gold_layer: str) -> dict[int, Analysis]:
    """By sentence id: the done sentences of the run, or an even sample if there are many."""
    ids = project.sentences.ids(SentenceFilter(gold_layer, "done")) if gold_layer else []
    ids = sorted(set(ids) & set(stored.sentence_ids))
    return project.layers.analyses(gold_layer, ids[:: 1 + len(ids) // _MOST_SCORED]) if ids else {}


def score_steps(
    project: Project, stored: StoredRun, analyses: Mapping[int, Analysis], kept: Any = None
) -> StepScores | None:
    """Unlabelled, of the trees that the debugger shows; None with no gold in the run.

    `kept` is the `to_json` of earlier scores, which are used if they still hold.
    """
    sentences = {stored.position(each): each for each in project.sentences.each(analyses)}
    gold = {
        at: analyses[each.id].tree(each.sentence)
        for at, each in sentences.items()
        if at is not None
    }
    if not gold:
        return None
    effects, costs = Effects(stored.run, gold), [step[:2] for step in stored.run.steps]
    digest = digest_of(
        repr((costs, [(at, tree.tags, sorted(tree.spans)) for at, tree in gold.items()]))
    )
    if kept and kept["digest"] == digest:
        return StepScores(
            effects, gold, Course.from_json(kept["course"]), kept["baselines"], digest
        )
    text = TreeArrays.of(sentences[at].sentence.tree(()) for at in gold)
    baselines = {
        baseline.name: score(gold.values(), baseline.arrays(text), UNLABELLED).f1
        for baseline in (NOUN_CHUNKS, RIGHT_BRANCHING)
    }
    return StepScores(effects, gold, effects.course(), baselines, digest)


def experiment_on_project(
    project: Project,
    figure: str,
    gold_layer: str,
    settings: Settings,
    longest: int | None,
    progress: Progress = no_progress,
) -> Figure:
    progress("Reading the sentences", None)
    sentences = [each.sentence for each in project.sentences]
    experiment = Experiment(sentences, _gold_of(project, gold_layer), settings, longest=longest)
    return FIGURES[figure](experiment, progress)


def induce_with_picked_weight(
    project: Project, gold_layer: str, settings: Settings, progress: Progress = no_progress
) -> str:
    """Pick on gold outside the test set, and record that the run has seen it."""
    tuning = list(project.layers.done(gold_layer, held_out=False))[:_MOST_SCORED]
    if not tuning:
        raise BracketlabError(
            f'"{gold_layer}" has no done sentence outside the test set to pick on.'
        )
    sentences = [each.sentence for each in project.sentences]
    gold = [Gold(each.stored.sentence, each.tree) for each in tuning]
    weight, _ = pick_weight(sentences, gold, settings, progress=part_of(progress, 0, 0.8))
    return induce_on_project(
        project,
        replace(settings, grammar_weight=weight),
        learnt_from=[each.stored.id for each in tuning],
        progress=part_of(progress, 0.8, 1),
    )


def read_gold(path: Path, keep_tags: bool) -> list[Gold]:
    gold = [
        Gold(sentence, tree)
        for document in read_documents([path], keep_tags)
        for sentence, tree in zip(document.sentences, document.trees, strict=False)
        if tree is not None
    ]
    if not gold:
        raise InputError(path, "holds no trees. Give a treebank as gold.")
    return gold


def _gold_of(project: Project, layer: str) -> Sequence[Gold]:
    done = project.layers.done(layer) if layer else ()
    return [Gold(each.stored.sentence, each.tree) for each in done]
