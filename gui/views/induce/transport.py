"""Moving along a run: the slider, and the curves under it."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QSlider, QWidget

from bracketlab.core.induction import Run
from bracketlab.core.tasks.models.induction_measures import StepScores
from bracketlab.gui.services.actions import Action, ActionTable
from bracketlab.gui.widgets.basics import card, column, label, row
from bracketlab.gui.widgets.plot import Plot, Series

_NO_GOLD = "Mark some sentences as done in Annotate to see F1 along the steps."
_PLAY_SECONDS = 40
_SHORTEST_PAUSE_MS, _LONGEST_PAUSE_MS = 120, 900


class Transport(QWidget):
    moved = Signal()

    def __init__(self, commands: ActionTable) -> None:
        super().__init__()
        self._commands = commands
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Step")
        self.slider.setMaximum(0)
        self.slider.valueChanged.connect(self._on_move)
        self.slider.sliderPressed.connect(self.pause)
        self._place = label(role="muted")
        self._place.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._play_on)

        def move(name: str, title: str, key: str, way: int, to_the_end: bool = False) -> Action:
            def target() -> int:
                far = self.slider.maximum() if to_the_end else 1
                return min(max(0, self.step + way * far), self.slider.maximum())

            def can_move() -> bool:
                return self.isVisible() and target() != self.step

            return Action(name, title, lambda: self.jump(target()), (key,), can_move, group="steps")

        commands.add(
            [
                move("first", "First step", "Ctrl+Home", -1, to_the_end=True),
                move("back", "Previous step", "Alt+Left", -1),
                Action(
                    "play",
                    "Play the steps",
                    self._toggle,
                    ("Ctrl+P",),
                    self.isVisible,
                    self._timer.isActive,
                    group="steps",
                ),
                move("forward", "Next step", "Alt+Right", +1),
                move("last", "Last step", "Ctrl+End", +1, to_the_end=True),
            ]
        )
        icons = {
            "first": "page-first",
            "back": "chevron-left",
            "play": "play-pause",
            "forward": "chevron-right",
            "last": "page-last",
        }
        buttons = [commands.button(name, "", icon, "quiet") for name, icon in icons.items()]
        self.cost = Plot("Cost curve")
        self.quality = Plot("Accuracy and coverage")
        self._hint = label(role="muted", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for plot in (self.cost, self.quality):
            plot.clicked.connect(lambda x: self.jump(round(x)))
        controls = row(row(*buttons, spacing=0), (self.slider, 1), self._place)
        curves = row((self.cost, 2), (self.quality, 3), (self._hint, 3))
        self.setLayout(column(card(controls, (curves, 1), margin=8, spacing=2)))
        self.setFixedHeight(232)

    @property
    def step(self) -> int:
        return self.slider.value()

    def jump(self, step: int) -> None:
        self.pause()
        self.slider.setValue(step)

    def pause(self) -> None:
        self._timer.stop()
        self._commands.update()

    def show_run(self, run: Run) -> None:
        """Quietly, at its last step."""
        self._timer.stop()
        self.slider.blockSignals(True)
        self.slider.setRange(0, run.last_step)
        self.slider.setPageStep(max(1, run.last_step // 10))
        self.slider.setValue(run.last_step)
        self.slider.blockSignals(False)
        widest = f"Step {run.last_step:,} of {run.last_step:,} "
        self._place.setMinimumWidth(self._place.fontMetrics().horizontalAdvance(widest))
        steps = range(len(run.steps))
        costs = [run.cost(step) / 1000 for step in steps]
        self.cost.show_series(
            [Series("cost", steps, costs)], (0, max(costs)), titles=("", "cost, kbit")
        )
        self._show_place()

    def show_quality(self, run: Run, scores: StepScores | None, is_scoring: bool) -> None:
        series = []
        if scores:
            course = scores.course
            series.append(Series("F1", course.steps, course.f1, intervals=course.intervals))
            ends = (0, run.last_step)
            series += [Series(name, ends, (f1, f1)) for name, f1 in scores.baselines.items()]
        if run.coverage:
            steps, shares = zip(*run.coverage, strict=True)
            series.append(Series("held-out coverage", steps, shares))
        title = f"% ({len(scores.gold):,} gold)" if scores else "coverage, %"
        self.quality.show_series(series, y_range=(0, 100), titles=("", title))
        self.quality.setVisible(bool(series))
        self._hint.setText("Scoring the steps against gold…" if is_scoring else _NO_GOLD)
        self._hint.setVisible(not series)

    def _on_move(self) -> None:
        self._show_place()
        self.moved.emit()
        self._commands.update()

    def _show_place(self) -> None:
        self._place.setText(f"Step {self.step:,} of {self.slider.maximum():,}")
        self.cost.mark(self.step)
        self.quality.mark(self.step)

    def _toggle(self) -> None:
        if self._timer.isActive():
            self.pause()
            return
        if self.step == self.slider.maximum():
            self.slider.setValue(0)
        pause = 1000 * _PLAY_SECONDS // max(1, self.slider.maximum())
        self._timer.start(min(max(pause, _SHORTEST_PAUSE_MS), _LONGEST_PAUSE_MS))

    def _play_on(self) -> None:
        self.slider.setValue(self.step + 1)
        if self.step == self.slider.maximum() or not self.isVisible():
            self.pause()
