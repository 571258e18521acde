"""F1 by sentence length. The plotting library and the intervals wait until the page is shown."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import chain, repeat

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from bracketlab.core.scoring.comparison import Comparison
from bracketlab.core.scoring.significance import Interval
from bracketlab.core.tasks.evaluating import score_tables as tables
from bracketlab.gui.services.loader import Loader
from bracketlab.gui.widgets.basics import column
from bracketlab.gui.widgets.plot import Plot, Series, percent_range


class LengthPage(QWidget):
    chosen = Signal(str, object)
    """A band of lengths, and the flags of its sentences."""

    def __init__(self) -> None:
        super().__init__()
        self.plot: Plot | None = None
        self._comparison: Comparison | None = None
        self._intervals: Sequence[Sequence[Interval | None]] = ()
        self._loader = Loader()
        self._column = column(margin=2)
        self.setLayout(self._column)

    def show_comparison(self, comparison: Comparison | None) -> None:
        self._comparison, self._intervals = comparison, ()
        self._draw()

    def clear_choice(self) -> None:
        if self.plot:
            self.plot.mark(None)

    def leave(self) -> None:
        self._loader.close()

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def _draw(self) -> None:
        if not self.isVisible():
            return
        if self.plot is None:
            self.plot = Plot("F1 by length", "Words in the sentence", "F1")
            self.plot.clicked.connect(self._choose)
            self._column.addWidget(self.plot)
        if (comparison := self._comparison) is None:
            self.plot.show_series((), (0, 100))
            return
        bands = tables.bands_of(comparison)
        # There is room for one baseline. Like all of them, it has no labels.
        baseline = comparison.contests[-1].rival
        remark = "unlabelled baseline" if comparison.convention.labelled else "baseline"
        entries = *comparison.systems, baseline._replace(name=f"{baseline.name} ({remark})")
        series = [
            Series(
                entry.name,
                range(len(bands)),
                [
                    math.nan if part.is_empty else part.f1
                    for part in map(entry.score.of, bands.values())
                ],
                intervals=intervals,
            )
            for entry, intervals in zip(entries, chain(self._intervals, repeat(())), strict=False)
        ]
        self.plot.show_series(series, percent_range(series), list(bands))
        if not (self._intervals or self._loader.is_busy):
            resample = partial(tables.length_intervals, comparison)
            self._loader.start(resample, partial(self._take, comparison), lambda _: None)

    def _take(self, comparison: Comparison, intervals: list[list[Interval | None]]) -> None:
        if comparison is self._comparison:
            self._intervals = intervals
        self._draw()

    def _choose(self, x: float) -> None:
        bands = list(tables.bands_of(self._comparison).items()) if self._comparison else []
        if bands and self.plot:
            place = min(max(round(x), 0), len(bands) - 1)
            self.chosen.emit(*bands[place])
            self.plot.mark(place)
