"""Whether more gold would still help."""

from itertools import zip_longest

from PySide6.QtWidgets import QStackedLayout, QWidget

from bracketlab.core.tasks.models.fusion_curve import Curve
from bracketlab.gui.services.actions import ActionTable
from bracketlab.gui.widgets.basics import EmptyState, column, label, panel, row
from bracketlab.gui.widgets.plot import Plot, Series, percent_range
from bracketlab.gui.widgets.table import Column, Table

_FEW_TEST_TREES = 50


class CurvePage(QWidget):
    def __init__(self, commands: ActionTable) -> None:
        super().__init__()
        self.plot: Plot | None = None
        self.caption = label(role="muted", wrap=True)
        self.points: Table[tuple[int, float, str]] = Table(
            "Learning curve's points",
            [
                Column("Gold", lambda point: point[0], ",d", stretch=True),
                Column("F1", lambda point: point[1], ".1f"),
                Column("95% interval", lambda point: point[2] or None),
            ],
            sortable=False,
        )
        self.points.setFixedWidth(240)
        self._body = row(self.points)
        bar = row((self.caption, 1), commands.button("curve", "Draw again…"))
        advice = "See how the parser improves as your gold grows, and whether more would help."
        self._pages = QStackedLayout(self)
        self._pages.addWidget(EmptyState("No learning curve yet", advice, commands.button("curve")))
        self._pages.addWidget(panel(column(bar, (self._body, 1), margin=6)))

    def show_curve(self, curve: Curve, remark: str) -> None:
        if self.plot is None:  # Made late, because pyqtgraph is slow to import.
            self.plot = Plot("Learning curve")
            self._body.insertWidget(0, self.plot, 1)
        measure = "Labelled F1" if curve.is_labelled else "Unlabelled F1"
        baselines = {"Built-in parser": curve.builtin_f1}
        if not curve.is_labelled:
            baselines["Right-branching"] = curve.right_branching_f1
        places = range(len(curve.sizes))
        series = [Series("Trained on your gold", places, curve.f1s, intervals=curve.intervals)]
        series += [Series(name, places, [f1] * len(places)) for name, f1 in baselines.items()]
        self.plot.show_series(
            series,
            percent_range(series),
            x_names=[f"{size:,}" for size in curve.sizes],
            titles=("Gold sentences, doubling at each step", measure),
        )
        intervals = [f"{low:.1f} to {high:.1f}" for low, high in curve.intervals]
        self.points.show_rows(list(zip_longest(curve.sizes, curve.f1s, intervals)))
        source = "of the test set" if curve.uses_test_set else "kept back from training"
        caption = f"{measure} on {curve.test_size:,} sentences {source}."
        if curve.test_size < _FEW_TEST_TREES:
            caption += " With so few, a difference of some points may be chance."
        self.caption.setText(
            f"{caption} The built-in parser scores {curve.builtin_f1:.1f}. {remark}"
        )
        self._pages.setCurrentIndex(1)
