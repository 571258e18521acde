"""The paper's experiments on the project's own sentences."""

from dataclasses import astuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from bracketlab.core.induction import Settings
from bracketlab.core.induction.experiments import Figure
from bracketlab.core.scoring.significance import FEWEST_SENTENCES
from bracketlab.core.tasks.models.induction_measures import experiment_on_project
from bracketlab.core.tasks.models.results import Results
from bracketlab.gui.services.actions import Action, ActionTable
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.induce.options import Switches
from bracketlab.gui.widgets.basics import STRETCH, Chooser, EmptyState, card, column, label, row
from bracketlab.gui.widgets.plot import Plot, Series

_JOB = "Running the experiment"
_FIGURES = {
    "coverage": "Figure 2: coverage of novel sentences, by weight",
    "accuracy": "Figure 3: precision, recall and F1, by weight",
    "size": "Figure 4: F1, by training size and length",
}


class ExperimentsPanel(QWidget):
    def __init__(self, workspace: Workspace, commands: ActionTable) -> None:
        super().__init__()
        self._workspace = workspace
        self._results = Results(workspace.project, "induction experiments")
        self.figure = Chooser("Experiment", 34)
        self.figure.offer((title, name) for name, title in _FIGURES.items())
        self.longest = Chooser("Sentence length", 16)
        lengths = [(f"Up to {length} words", length) for length in (10, 15, 20, 40)]
        self.longest.offer([("Lengths as in the paper", 0), *lengths])
        self.switches = Switches(Settings())
        for chooser in (self.figure, self.longest):
            chooser.currentIndexChanged.connect(self._show)
        for box in self.switches.boxes:
            box.toggled.connect(self._show)
        self.switches.beam.valueChanged.connect(self._show)

        def can_run() -> bool:
            return self.isVisible() and not workspace.jobs.is_running(_JOB)

        commands.add(
            [
                Action(
                    "experiment",
                    "Run the experiment",
                    self._run,
                    enabled=can_run,
                    group="experiments",
                )
            ]
        )
        self.plot: Plot | None = None
        self.note = label(role="muted", wrap=True)
        self._empty = EmptyState(
            "Repeat an experiment from the paper",
            "It induces a grammar for each point, by the paper’s method, from this project’s "
            "sentences. Figures 3 and 4 score against your gold brackets.",
        )
        self._figure = column(self._empty)
        choices = row((self.figure, 1), self.longest, commands.button("experiment", role="primary"))
        switches = row(*self.switches.boxes, label("Beam"), self.switches.beam, STRETCH, spacing=14)
        self.setLayout(column(card(choices, switches, (self._figure, 1), self.note)))

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _choice(self) -> tuple[str, int, Settings]:
        return self.figure.currentData(), self.longest.currentData(), self.switches.settings()

    def _run(self) -> None:
        choice = name, longest, settings = self._choice()
        workspace = self._workspace

        def keep(figure: Figure) -> None:
            self._results.keep(_key(*choice), figure._asdict())
            self._show()

        arguments = workspace.project, name, workspace.gold_layer, settings, longest or None
        workspace.jobs.start(_JOB, experiment_on_project, *arguments, on_done=keep)

    def _show(self) -> None:
        kept = self._results.get(_key(*self._choice()))
        figure = Figure(**kept.value) if kept else None
        self._empty.setVisible(figure is None)
        if self.plot is None:  # Made late, because a plot is slow to build.
            self.plot = Plot("Experiment")
            self._figure.addWidget(self.plot)
        self.plot.setVisible(figure is not None)
        self.note.clear()
        if figure and kept:
            has_band = any(map(any, figure.intervals.values()))
            lack = "" if has_band else f" A 95% band needs {FEWEST_SENTENCES} sentences."
            self.note.setText(f"{figure.note}{lack} {kept.remark}")
            series = [
                Series(name, figure.xs, values, intervals=figure.intervals.get(name, ()))
                for name, values in figure.series.items()
            ]
            self.plot.show_series(series, (0, 100), titles=(figure.x_title, figure.y_title))


def _key(figure: str, longest: int, settings: Settings) -> str:
    return " ".join(map(str, (figure, longest, *astuple(settings))))
