"""The one plot, on pyqtgraph. Each series has its own dashes and symbol as well as its colour."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

from PySide6.QtCore import QEvent, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QSizePolicy, QWidget

from bracketlab.gui import theme
from bracketlab.gui.widgets.basics import column
from bracketlab.gui.widgets.legend import Legend, Swatch

_DASHES = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DotLine,
    Qt.PenStyle.DashDotLine,
    Qt.PenStyle.DashDotDotLine,
)
_SYMBOLS = (("o", "●"), ("s", "■"), ("t1", "▲"), ("d", "◆"), ("t", "▼"), ("star", "★"))
_LEAST_RANGE = 20
_BAND_OPACITY = 0.18
_MOST_POINTS_WITH_SYMBOLS = 30


class Series(NamedTuple):
    name: str
    xs: Sequence[float]
    ys: Sequence[float]
    """NaN leaves a gap."""
    bars: bool = False
    intervals: Sequence[Sequence[float] | None] = ()
    """The low and high end at each x, or None where there is none. They are drawn as a band."""


def percent_range(series: Sequence[Series]) -> tuple[float, float]:
    """Up to 100, from a whole ten: an axis fitted to the points makes a tenth look like a leap."""
    values = [y for each in series for y in each.ys if not math.isnan(y)]
    values += [ends[0] for each in series for ends in each.intervals if ends]
    return min(100 - _LEAST_RANGE, min(values, default=0) // 10 * 10), 100


class Plot(QWidget):
    clicked = Signal(float)
    """With the x value under the pointer."""

    def __init__(self, name: str, x_title: str = "", y_title: str = "") -> None:
        import pyqtgraph

        super().__init__()
        self.setAccessibleName(name)
        self.series: Sequence[Series] = ()
        self._colours = theme.colours()
        self._titles = {"bottom": x_title, "left": y_title}
        self._graph = pyqtgraph.PlotWidget(enableMenu=False)
        self._graph.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._graph.setAntialiasing(True)
        self._graph.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._item = self._graph.getPlotItem()
        self._item.setMouseEnabled(False, False)
        self._item.hideButtons()
        self._item.showGrid(y=True, alpha=0.15)
        self._marker = pyqtgraph.InfiniteLine(angle=90)
        self._marker.hide()
        self._legend = Legend()
        self._graph.scene().sigMouseClicked.connect(self._on_click)
        self.setLayout(column(self._legend, (self._graph, 1), spacing=2))
        self.setMinimumSize(160, 110)
        self._draw()

    def sizeHint(self) -> QSize:
        return QSize(320, 190)

    def show_series(
        self,
        series: Sequence[Series],
        y_range: tuple[float, float] | None = None,
        x_names: Sequence[str] = (),
        titles: tuple[str, str] | None = None,
    ) -> None:
        """`x_names` label the positions 0, 1, 2…; `titles` are the x and y axes'."""
        self.series = series
        if titles:
            self._titles = dict(zip(self._titles, titles, strict=True))
        self._item.getAxis("bottom").setTicks([list(enumerate(x_names))] if x_names else None)
        self._draw()
        self._item.enableAutoRange()
        if y_range:
            self._item.setYRange(*y_range)

    def mark(self, x: float | None) -> None:
        """A vertical line, for the current step."""
        self._marker.setVisible(x is not None)
        self._marker.setValue(x or 0)

    def picture_size(self) -> QSize:
        return self.size()

    def paint_picture(self, painter: QPainter) -> None:
        painter.fillRect(self.rect(), theme.colours().surface)
        self._legend.paint(painter)
        self._graph.scene().render(painter, QRectF(self._graph.geometry()), self._graph.viewRect())

    def changeEvent(self, event: QEvent) -> None:
        """Qt also reports a change of style whenever an ancestor gets a parent."""
        is_restyled = event.type() == QEvent.Type.StyleChange and self.layout() is not None
        if is_restyled and theme.colours() is not self._colours:
            self._draw()

    def _draw(self) -> None:
        import pyqtgraph

        self._colours = colours = theme.colours()
        self._graph.setBackground(colours.surface)
        for side, title in self._titles.items():
            axis = self._item.getAxis(side)
            axis.setPen(colours.border)
            axis.setTextPen(colours.muted)
            axis.setTickFont(theme.font(11))
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=1)
            axis.setLabel(title, color=colours.muted, **{"font-size": "11px"})
        self._item.clear()
        swatches = [self._add(number, series) for number, series in enumerate(self.series)]
        has_band = any(any(series.intervals) for series in self.series)
        self._legend.show_swatches(swatches if len(swatches) > 1 or has_band else [])
        self._marker.setPen(pyqtgraph.mkPen(colours.text, width=1))
        self._item.addItem(self._marker, ignoreBounds=True)

    def _add(self, number: int, series: Series) -> Swatch:
        import pyqtgraph

        palette = theme.colours().series
        colour, dashes = palette[number % len(palette)], _DASHES[number % len(_DASHES)]
        if series.bars:
            width = 0.7 / len(self.series)
            xs = [x + (number - (len(self.series) - 1) / 2) * width for x in series.xs]
            bars = {"x": xs, "height": list(series.ys), "width": width, "brush": colour}
            self._item.addItem(pyqtgraph.BarGraphItem(**bars, pen=colour))
            return Swatch(series.name, colour, Qt.PenStyle.NoPen, "■")
        self._add_band(series, colour)
        few = len(series.xs) <= _MOST_POINTS_WITH_SYMBOLS
        symbol, glyph = _SYMBOLS[number % len(_SYMBOLS)] if few else (None, "")
        self._item.plot(
            list(series.xs),
            list(series.ys),
            pen=pyqtgraph.mkPen(colour, width=2, style=dashes),
            symbol=symbol,
            symbolSize=7,
            symbolBrush=colour,
            symbolPen=colour,
            connect="finite",
            antialias=True,
        )
        name = f"{series.name}, 95% band" if any(series.intervals) else series.name
        return Swatch(name, colour, dashes, glyph)

    def _add_band(self, series: Series, colour: str) -> None:
        """It breaks where a point has no interval. A point alone gets a thick upright line."""
        import pyqtgraph

        tint = theme.tint(colour, _BAND_OPACITY)
        points = zip(series.xs, series.intervals, strict=False)
        for _, run in groupby(points, key=lambda point: not point[1]):
            known = [(x, *ends) for x, ends in run if ends]
            if len(known) == 1:
                x, *ends = known[0]
                self._item.plot([x, x], ends, pen=pyqtgraph.mkPen(tint, width=9))
            elif known:
                xs, lows, highs = map(list, zip(*known, strict=True))
                edges = (pyqtgraph.PlotCurveItem(xs, ys) for ys in (lows, highs))
                self._item.addItem(pyqtgraph.FillBetweenItem(*edges, tint))

    def _on_click(self, event: Any) -> None:
        self.clicked.emit(self._item.vb.mapSceneToView(event.scenePos()).x())
