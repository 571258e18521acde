"""Inducing on a project: runs are kept as its models, and each fills a layer of the same name."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isclose
from pathlib import Path
from typing import NamedTuple

from bracketlab.core.formats.files import replacing_text
from bracketlab.core.induction import (
    Method,
    Run,
    Settings,
    induce,
    parser_of,
    run_from_model,
    to_model,
)
from bracketlab.core.induction.export import grammar_lines
from bracketlab.core.induction.mdl.derivations import replayed
from bracketlab.core.induction.mdl.operators import Candidate
from bracketlab.core.induction.run_file import KIND
from bracketlab.core.induction.wording import operator_text
from bracketlab.core.model import BracketlabError, Progress, Sentence, no_progress, part_of, tracked
from bracketlab.core.project import Analysis, Edit, LayerKind, Project, RecordChange, StoredSentence
from bracketlab.core.tasks.models.results import Results

NAMES = "induced symbol names"
"""The kind of record that holds the user's names for a run's symbols."""
STEP_SCORES = "induction step scores"
"""The kind of result that holds a run's scores against gold."""
_SENTENCE_IDS = "sentence_ids"
_FORK = "fork"
_MOST_HELD_OUT = 200


class Origin(NamedTuple):
    """Of a run that went on from a step of another."""

    parent: str
    step: int
    is_ban: bool
    ends_alike: bool
    """Whether it ends at its parent's cost, with the same brackets on every sentence."""


@dataclass(eq=False)
class StoredRun:
    name: str
    run: Run
    sentence_ids: list[int]
    """By the run's own numbering; empty for a model that was made elsewhere."""
    origin: Origin | None = None
    given_names: list[str] = field(init=False)
    _replay: tuple[Sentence, Run] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        self.given_names = list(self.run.names)

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {sentence_id: at for at, sentence_id in enumerate(self.sentence_ids)}

    def position(self, stored: StoredSentence) -> int | None:
        """None for a sentence that was added, or whose tokens were changed, after the run."""
        at = self._positions.get(stored.id)
        return at if at is not None and self.run.lengths[at] == len(stored.sentence) else None

    def placed(self, stored: StoredSentence) -> tuple[Run, int] | None:
        """A run that has the sentence, and its place there. `mdl` replays its steps on any."""
        if (at := self.position(stored)) is not None:
            return self.run, at
        if self.run.settings.method is not Method.MDL:
            return None
        if self._replay is None or self._replay[0] != stored.sentence:
            given = replace(self.run, names=self.given_names)
            self._replay = stored.sentence, replayed(given, stored.sentence)
        self._replay[1].names = self.run.names
        return self._replay[1], 0

    def read_names(self, project: Project) -> None:
        chosen = project.records.get(NAMES, self.name, {})
        self.run.names = [
            str(chosen.get(str(at), name)) for at, name in enumerate(self.given_names)
        ]


def run_names(project: Project) -> list[str]:
    """Newest first."""
    return [info.name for info in reversed(project.models.all(KIND))]


def load_run(project: Project, name: str) -> StoredRun:
    model = project.models.load(name)
    run = run_from_model(model)
    info = project.models.info(name)
    with model.reading():
        ids = [int(each) for each in info.details.get(_SENTENCE_IDS, ())] if info else []
        origin = Origin(*info.details[_FORK]) if info and _FORK in info.details else None
        stored = StoredRun(name, run, ids if len(ids) == len(run.lengths) else [], origin)
        stored.read_names(project)
    return stored


def induce_on_project(
    project: Project,
    settings: Settings | None = None,
    name: str = "",
    learnt_from: Collection[int] = (),
    progress: Progress = no_progress,
) -> str:
    """Learn from all sentences and parse them. Gives the name of the run and of its layer.

    `learnt_from` names any sentences whose gold brackets had a say in the settings.
    """
    settings = settings or Settings()
    progress("Reading the sentences", None)
    stored = list(project.sentences)
    sentences = [each.sentence for each in stored]
    learning = part_of(progress, 0, 0.6)
    if settings.method is Method.MDL:
        from bracketlab.core.induction.mdl.method import induce_mdl

        run = induce_mdl(sentences, settings, _held_out(len(stored)), progress=learning)
    else:
        run = induce(sentences, settings, learning)
    name = name or _name_for(settings)
    return _keep(project, name, run, stored, learnt_from, part_of(progress, 0.6, 1))


def fork_run(
    project: Project,
    name: str,
    step: int,
    instead: Candidate | None,
    progress: Progress = no_progress,
) -> str:
    """A new run that takes a rival at that step or, with None, bans the step's operator."""
    from bracketlab.core.induction.mdl.method import fork_at, induce_mdl

    progress("Reading the sentences", None)
    parent = load_run(project, name)
    stored = list(project.sentences.each(parent.sentence_ids))
    sentences = [each.sentence for each in stored]
    fork = fork_at(parent.run, step, instead)
    run = induce_mdl(
        sentences, parent.run.settings, _held_out(len(stored)), fork, part_of(progress, 0, 0.6)
    )
    choice = parent.run.steps[step].choice
    assert choice is not None
    operator = operator_text(parent.run, (instead or choice.taken).operator)
    deed = f"{operator} at step {step}" if instead else f"no {operator}"
    origin = Origin(name, step, instead is None, _end_alike(parent.run, run))
    info = project.models.info(name)
    learnt_from = info.learnt_from if info else ()
    title = f"{name}; {deed}"
    return _keep(project, title, run, stored, learnt_from, part_of(progress, 0.6, 1), origin)


def renaming(project: Project, stored: StoredRun, symbol: int, name: str) -> Edit:
    """An empty name brings back the one that the run gave."""
    name = "_".join(name.split()) or stored.given_names[symbol]
    bearers = [at for at, each in enumerate(stored.run.names) if each == name and at != symbol]
    if not all(stored.run.is_terminal(at) for at in bearers):
        raise BracketlabError(f'Another symbol is called "{name}"; choose another name.')
    before = project.records.get(NAMES, stored.name)
    after = {**(before or {}), str(symbol): name}
    return Edit("rename symbol", (RecordChange(NAMES, stored.name, before, after),))


def remove_run(project: Project, name: str) -> None:
    with project.transaction():
        for layer in project.layers.all(LayerKind.MODEL):
            if layer.model == name:
                project.layers.remove(layer.name)
        project.models.remove(name)
        project.records.put(NAMES, name, None)
        Results(project, STEP_SCORES).remove(name)


def write_grammar(run: Run, step: int, path: Path, probabilities: bool) -> None:
    with replacing_text(path) as stream:
        stream.writelines(f"{line}\n" for line in grammar_lines(run, step, probabilities))


def _end_alike(first: Run, second: Run) -> bool:
    def ending(run: Run) -> set[tuple[int, int, int]]:
        return set(run.nodes[["sentence", "start", "end"]].tolist())

    costs = first.cost(first.last_step), second.cost(second.last_step)
    return isclose(*costs) and ending(first) == ending(second)


def _name_for(settings: Settings) -> str:
    is_mdl = settings.method is Method.MDL
    return f"induced (mdl {settings.grammar_weight:g})" if is_mdl else "induced"


def _held_out(count: int) -> range:
    """A tenth of the sentences, or fewer, is kept back to measure coverage."""
    stride = max(10, count // _MOST_HELD_OUT)
    return range(stride - 1, count, stride)


def _keep(
    project: Project,
    wanted: str,
    run: Run,
    stored: Sequence[StoredSentence],
    learnt_from: Collection[int],
    progress: Progress,
    origin: Origin | None = None,
) -> str:
    parser = parser_of(run)
    parses = [
        (each, Analysis.of_parse(parser.parse(each.sentence)))
        for each in tracked(stored, "Parsing", progress)
    ]
    model = to_model(run)
    details: dict[str, object] = {_SENTENCE_IDS: [each.id for each in stored]}
    if origin:
        details[_FORK] = list(origin)
    with project.transaction():
        name = project.layers.unused_name(wanted)
        project.models.save(name, model, learnt_from, details)
        project.layers.write_parses(name, name, parses)
    return name
