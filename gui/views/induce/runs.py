"""The project's runs: which is open, and making, forking, exporting and removing them."""

from collections.abc import Callable

from PySide6.QtCore import Signal

from bracketlab.core.induction import Settings
from bracketlab.core.induction.mdl.operators import Candidate
from bracketlab.core.model import BracketlabError
from bracketlab.core.tasks.models import induction as tasks
from bracketlab.core.tasks.models.induction_measures import induce_with_picked_weight
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.induce.options import ask_settings
from bracketlab.gui.widgets.basics import Chooser
from bracketlab.gui.widgets.dialogs import ask_form, ask_save_path, ask_text

INDUCING = "Inducing a grammar"
_GRAMMAR_FILTERS = "With probabilities, for nltk.PCFG (*.pcfg);;Without, for nltk.CFG (*.cfg)"


class Runs(Chooser):
    loaded = Signal(object)
    """With a Run that was not the open one."""
    opened = Signal()
    """`stored` is up to date, whether or not it is another run."""
    made = Signal(object)
    """A new run is open; with the step that it forked at, or None."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Run", 36)
        self._workspace, self._project = workspace, workspace.project
        self.stored: tasks.StoredRun | None = None
        self.activated.connect(lambda: self.open(self.currentData()))

    @property
    def names(self) -> list[str]:
        return tasks.run_names(self._project)

    @property
    def is_idle(self) -> bool:
        return not self._workspace.jobs.is_running(INDUCING)

    def reopen(self) -> None:
        """The run that was open last, or else the newest."""
        names = self.names
        wanted = self.stored.name if self.stored else self._workspace.recall("run")
        self.open(wanted if wanted in names else next(iter(names), None))

    def open(self, name: str | None) -> None:
        self.offer(self.names, name)
        if name is None:
            self.stored = None
        elif self.stored is not None and self.stored.name == name:
            self.stored.read_names(self._project)
        else:
            try:
                self.stored = tasks.load_run(self._project, name)
                self.loaded.emit(self.stored.run)
                self._workspace.remember("run", name)
            except BracketlabError as error:
                self.stored = None
                self._workspace.report(error)
        self.opened.emit()

    def induce(self) -> None:
        gold = self._workspace.gold_layer
        has_gold = bool(gold and self._project.layers.tally(gold).done)
        last = self.stored.run.settings if self.stored else Settings()
        if answer := ask_settings(self.window(), last, has_gold):
            settings, picks_weight = answer
            if picks_weight:
                self._start(induce_with_picked_weight, gold, settings)
            else:
                self._start(tasks.induce_on_project, settings)

    def fork(self, name: str, step: int, instead: Candidate | None) -> None:
        self._start(tasks.fork_run, name, step, instead, step=step)

    def compare(self, has_gold: bool) -> None:
        """A fork is set against its parent."""
        workspace, stored = self._workspace, self.stored
        layers = {each.model: each.name for each in reversed(self._project.layers.all())}
        if not (stored and (layer := layers.get(stored.name))):
            raise BracketlabError(
                "No layer holds this run’s parses. Parse the project with it first."
            )
        parent = layers.get(stored.origin.parent, "") if stored.origin else ""
        if parent and not has_gold:
            workspace.show_view("compare", gold=parent, test=layer)
        else:
            workspace.show_view("compare", gold=workspace.gold_layer, test=layer, earlier=parent)

    def export(self, step: int) -> None:
        title = "Export the grammar at this step"
        path = ask_save_path(self.window(), title, "grammar.pcfg", _GRAMMAR_FILTERS)
        if path and self.stored:
            tasks.write_grammar(self.stored.run, step, path, path.suffix.lower() != ".cfg")
            self._workspace.note(f"Wrote {path.name}.")

    def remove(self) -> None:
        name = self.currentData()
        warning = f'"{name}" and the layer of its parses will be removed. Gold is not touched.'
        if ask_form(self.window(), "Remove this run", warning, accept="Remove"):
            tasks.remove_run(self._project, name)
            self._workspace.announce_contents()

    def rename(self, symbol: int) -> None:
        if self.stored:
            old = self.stored.run.names[symbol]
            name = ask_text(self.window(), "Rename the symbol", "Name", old)
            if name is not None and name != old:
                self._workspace.apply(tasks.renaming(self._project, self.stored, symbol, name))

    def _start(self, task: Callable[..., str], *arguments: object, step: int | None = None) -> None:
        def show(name: str) -> None:
            self._workspace.announce_contents()
            self.open(name)
            self.made.emit(step)
            self._workspace.note(f'The run and its parses are kept as "{name}".')

        self._workspace.jobs.start(INDUCING, task, self._project, *arguments, on_done=show)
