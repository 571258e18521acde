"""Has runs scored against gold in a thread. The project keeps the scores while that gold holds."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from bracketlab.core.model import BracketlabError
from bracketlab.core.project import Analysis, Project, ProjectError
from bracketlab.core.tasks.models.induction import STEP_SCORES, StoredRun
from bracketlab.core.tasks.models.induction_measures import StepScores, gold_sample, score_steps
from bracketlab.core.tasks.models.results import Results
from bracketlab.gui.services.loader import Loader
from bracketlab.gui.services.workspace import Workspace

_Gold = Mapping[int, Analysis]


class StepScorer:
    def __init__(self, workspace: Workspace, on_scored: Callable[[], object]) -> None:
        self._workspace, self._on_scored = workspace, on_scored
        self._loader = Loader()
        self._wanted: tuple[StoredRun, _Gold] | None = None
        self._kept: dict[str, tuple[_Gold, StepScores | None]] = {}
        self._results = Results(workspace.project, STEP_SCORES)
        self.scores: StepScores | None = None

    @property
    def has_gold(self) -> bool:
        return self._wanted is not None

    @property
    def is_busy(self) -> bool:
        return self._loader.is_busy

    def score(self, stored: StoredRun | None) -> None:
        """Sets `scores` now if they are kept, and otherwise before a later `on_scored`."""
        workspace = self._workspace
        gold = gold_sample(workspace.project, stored, workspace.gold_layer) if stored else {}
        self._wanted = (stored, gold) if stored and gold else None
        names = {info.name for info in workspace.project.models.all()}
        self._kept = {name: kept for name, kept in self._kept.items() if name in names}
        self._serve()

    def leave(self) -> None:
        self._loader.close()

    def _serve(self) -> None:
        self.scores = None
        if self._wanted is None:
            return
        stored, gold = self._wanted
        if (kept := self._kept.get(stored.name)) and kept[0] == gold:
            self.scores = kept[1]
        elif not self._loader.is_busy:
            path, saved = self._workspace.project.path, self._results.get(stored.name)
            earlier = saved.value if saved else None

            def compute() -> StepScores | None:
                with Project(path, read_only=True) as project:
                    return score_steps(project, stored, gold, earlier)

            keep = partial(self._keep, stored.name, gold, earlier)
            self._loader.start(compute, keep, keep)

    def _keep(
        self, name: str, gold: _Gold, earlier: Any, outcome: StepScores | BracketlabError | None
    ) -> None:
        if isinstance(outcome, BracketlabError):
            self._workspace.report(outcome)
            outcome = None
        self._kept[name] = gold, outcome
        self._serve()
        self._on_scored()
        is_new = outcome and (not earlier or earlier["digest"] != outcome.digest)
        if outcome and is_new and name in self._workspace.project.models:
            with suppress(ProjectError):  # A job may hold the file; the scores can be had again.
                self._results.keep(name, outcome.to_json())
