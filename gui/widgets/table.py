"""The one table: any sequence of rows, shown through columns that are functions of a row."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from bracketlab.gui import theme
from bracketlab.gui.widgets.basics import plain_tip

Row = TypeVar("Row")
Index: TypeAlias = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()
_ROW_HEIGHT = 26
# Qt asks for every role of every cell, and looking up one of its constants is slow.
_TEXT, _TIP = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole
_ALIGNMENT, _COLOUR = Qt.ItemDataRole.TextAlignmentRole, Qt.ItemDataRole.ForegroundRole


@dataclass(frozen=True)
class Column(Generic[Row]):
    title: str
    value: Callable[[Row], Any]
    """Rows sort by this; None shows as a dash and sorts last."""
    format: str = ""
    """For numbers, which align right: ".1f", ",d"."""
    stretch: bool = False
    colour: Callable[[Row], str | None] | None = None
    tip: str = ""

    def text(self, row: Row) -> str:
        value = self.value(row)
        return "–" if value is None else format(value, self.format)


class TableModel(QAbstractTableModel, Generic[Row]):
    def __init__(self, columns: Sequence[Column[Row]]) -> None:
        super().__init__()
        self.columns = columns
        self.rows: Sequence[Row] = ()
        self.arrows: dict[int, str] = {}

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.columns)

    def data(self, index: Index, role: int = _TEXT) -> Any:
        column = self.columns[index.column()]
        if role == _TEXT:
            return column.text(self.rows[index.row()])
        if role == _TIP and column.stretch:
            return plain_tip(column.text(self.rows[index.row()]))
        if role == _ALIGNMENT:
            return _alignment(column)
        if role == _COLOUR and column.colour:
            colour = column.colour(self.rows[index.row()])
            return QColor(colour) if colour else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _TEXT:
            return column.title + self.arrows.get(section, "")
        if role == _TIP:
            return plain_tip(column.tip) or None
        return _alignment(column) if role == _ALIGNMENT else None


def _alignment(column: Column[Any]) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column.format else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


class Table(QTableView, Generic[Row]):
    chosen = Signal(object)
    """The user moved to this row, by mouse or keys."""
    opened = Signal(object)
    """The user double-clicked this row or pressed Enter on it."""

    def __init__(self, name: str, columns: Sequence[Column[Row]], sortable: bool = True) -> None:
        super().__init__()
        self._model: TableModel[Row] = TableModel(columns)
        self._given: Sequence[Row] = ()
        self._quiet = False
        self._placeholder = ""
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setMinimumSectionSize(24)
        header.setResizeContentsPrecision(50)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSectionsClickable(sortable)
        header.sortIndicatorChanged.connect(lambda: self.show_rows(self._given))
        self.selectionModel().selectionChanged.connect(self._announce)
        self.activated.connect(lambda index: self.opened.emit(self.rows[index.row()]))

    @property
    def rows(self) -> Sequence[Row]:
        """In the order shown."""
        return self._model.rows

    @property
    def current(self) -> Row | None:
        selected = self.selectionModel().selectedRows()
        return self.rows[selected[0].row()] if selected else None

    def show_rows(self, rows: Sequence[Row], columns: Sequence[Column[Row]] | None = None) -> None:
        """Keeps the sort order, and the selection if that row is still there."""
        current, self._given = self.current, rows
        self._model.beginResetModel()
        self._model.columns = columns or self._model.columns
        self._model.rows = self._sorted(rows)
        self._model.endResetModel()
        header = self.horizontalHeader()
        for position, column in enumerate(self._model.columns):
            if column.stretch:
                header.setSectionResizeMode(position, QHeaderView.ResizeMode.Stretch)
            else:
                header.setSectionResizeMode(position, QHeaderView.ResizeMode.Interactive)
                self.resizeColumnToContents(position)
        self.select(current)

    def select(self, row: Row | None) -> None:
        """Without `chosen`."""
        self._quiet = True
        if row is not None and row in self.rows:
            self.selectRow(self.rows.index(row))
            self.scrollTo(self.currentIndex())
        else:
            self.clearSelection()
        self._quiet = False

    def sort_by(self, position: int, descending: bool = False) -> None:
        order = Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder
        self.horizontalHeader().setSortIndicator(position, order)

    def fit_height(self) -> None:
        """Be exactly as tall as the rows, for a short table inside a column of other things."""
        header = self.horizontalHeader()
        top = 0 if header.isHidden() else header.sizeHint().height()
        self.setFixedHeight(top + len(self.rows) * _ROW_HEIGHT + 4)

    def say_when_empty(self, text: str) -> None:
        self._placeholder = text
        self.setAccessibleDescription(text)
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.colours().muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), flags, self._placeholder)

    def _sorted(self, rows: Sequence[Row]) -> Sequence[Row]:
        header = self.horizontalHeader()
        position = header.sortIndicatorSection()
        if not 0 <= position < len(self._model.columns):
            return rows
        value = self._model.columns[position].value
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        # Qt's own arrow is drawn over right-aligned titles.
        self._model.arrows = {position: " ↓" if descending else " ↑"}
        known = [row for row in rows if value(row) is not None]
        unknown = [row for row in rows if value(row) is None]
        return [*sorted(known, key=value, reverse=descending), *unknown]

    def _announce(self) -> None:
        if not self._quiet and self.current is not None:
            self.chosen.emit(self.current)
