"""Shows a note's text, with labelled highlights painted behind it."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple, cast

from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextLine,
)
from PySide6.QtWidgets import QTextEdit

from bracketlab.core.model import Span
from bracketlab.gui import theme

_TEXT_PIXELS, _LABEL_PIXELS, _LINE_PIXELS = 15, 10, 35
_EMPTY_LINE_PIXELS = 6
_BEYOND_16_BITS = re.compile("[\U00010000-\U0010ffff]")
# One character for one, so that offsets hold: Qt would make a single break of "\r\n".
_UNPRINTABLE = re.compile(r"\r(?=\n)|[\x00-\x08\x0b\x0c\x0e-\x1f\ufdd0\ufdd1\ufffc]")


class Look(Enum):
    """In the order of painting."""

    CURRENT = auto()
    SENTENCE_START = auto()
    TERM = auto()
    UNIT = auto()
    DISPUTED = auto()
    SELECTED = auto()


class Highlight(NamedTuple):
    start: int
    end: int
    look: Look
    colour: str
    """The name of a field of the theme's colours."""
    label: str = ""


class NoteText(QTextEdit):
    """Speaks in code points of the document; Qt's UTF-16 units stay inside."""

    picked = Signal(int, int)
    """The user clicked (start equals end) or dragged over this range."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Note")
        self.setReadOnly(True)
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setStyleSheet(f"QTextEdit {{ font-size: {_TEXT_PIXELS}px; }}")
        self.document().setDocumentMargin(14)
        self.highlights: Sequence[Highlight] = ()
        self._shown: tuple[str, int, list[Span]] = ("", 0, [])
        self._wide: list[int] = []

    def show_text(self, text: str, start: int, headers: Iterable[Span]) -> None:
        """`text` begins at `start` in its document. The same text keeps its scroll position."""
        shown = text, start, list(headers)
        if shown == self._shown:
            return
        self._shown = shown
        self._wide = [start + match.start() for match in _BEYOND_16_BITS.finditer(text)]
        self.setCurrentCharFormat(QTextCharFormat())
        self.setPlainText(_UNPRINTABLE.sub(" ", text).replace("\r", "\n"))
        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()
        self._space_lines(cursor)
        bold = QTextCharFormat()
        bold.setFontWeight(QFont.Weight.Bold)
        for header in shown[2]:
            self._cursor(*header).mergeCharFormat(bold)
        cursor.endEditBlock()

    def show_highlights(self, highlights: Iterable[Highlight]) -> None:
        self.highlights = sorted(highlights, key=lambda each: (each.look.value, each.start))
        self.viewport().update()

    def reveal(self, start: int, end: int) -> None:
        """Scroll no further than is needed."""
        boxes = list(self.boxes(start, end))
        if boxes:
            below = boxes[-1].bottom() + _LINE_PIXELS / 2 - self.viewport().height()
            above = boxes[0].top() - _LINE_PIXELS
            bar = self.verticalScrollBar()
            bar.setValue(bar.value() + round(min(above, max(below, 0))))

    def boxes(self, start: int, end: int) -> Iterator[QRectF]:
        """Around the range's text in the viewport, one a line."""
        first, last = self._units(start), self._units(end)
        scrolled = QPointF(self.horizontalScrollBar().value(), self.verticalScrollBar().value())
        block = self.document().findBlock(first)
        while block.isValid() and block.position() < last:
            corner = self.document().documentLayout().blockBoundingRect(block).topLeft() - scrolled
            layout = block.layout()
            for line in map(layout.lineAt, range(layout.lineCount())):
                left = max(first - block.position(), line.textStart())
                right = min(last - block.position(), line.textStart() + line.textLength())
                if left < right:
                    x, to_x = _x_of(line, left), _x_of(line, right)
                    to_x = min(to_x, line.x() + line.naturalTextWidth())
                    yield QRectF(x, line.y(), to_x - x, line.height()).translated(corner)
            block = block.next()

    def offset_at(self, point: QPoint) -> int:
        """Of the character under the point, which may lie before the nearest gap."""
        cursor = self.cursorForPosition(point)
        is_before = point.x() < self.cursorRect(cursor).x() and cursor.columnNumber() > 0
        return self._offset(cursor.position()) - is_before

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            cursor = self.textCursor()
            start, end = self._offset(cursor.selectionStart()), self._offset(cursor.selectionEnd())
            if start == end:
                start = end = self.offset_at(event.position().toPoint())
            cursor.clearSelection()
            self.setTextCursor(cursor)
            self.picked.emit(start, end)

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.viewport().rect().adjusted(0, -_LINE_PIXELS, 0, _LINE_PIXELS)
        is_near_top = self.verticalScrollBar().value() < 2 * _LINE_PIXELS
        first = 0 if is_near_top else self.offset_at(area.topLeft())
        last = self.offset_at(area.bottomRight())
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(theme.font(_LABEL_PIXELS, bold=True))
            labels = []
            for highlight in self.highlights:
                if highlight.end >= first and highlight.start <= last:
                    colour = getattr(theme.colours(), highlight.colour)
                    boxes = list(self.boxes(highlight.start, highlight.end))
                    for box in boxes:
                        _paint(painter, highlight.look, box, colour)
                    if highlight.label and boxes:
                        labels.append((boxes[0].topLeft(), highlight.label, colour))
            _paint_labels(painter, labels, area.width())
        super().paintEvent(event)

    def _space_lines(self, cursor: QTextCursor) -> None:
        """Leave room for a label above each line."""
        spacing = QTextBlockFormat()
        fixed = QTextBlockFormat.LineHeightTypes.FixedHeight.value
        while True:
            is_empty = not cursor.block().text().strip()
            spacing.setLineHeight(_EMPTY_LINE_PIXELS if is_empty else _LINE_PIXELS, fixed)
            cursor.setBlockFormat(spacing)
            if not cursor.movePosition(QTextCursor.MoveOperation.NextBlock):
                return

    def _cursor(self, start: int, end: int) -> QTextCursor:
        cursor = QTextCursor(self.document())
        cursor.setPosition(self._units(start))
        cursor.setPosition(self._units(end), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _units(self, offset: int) -> int:
        text, start, _ = self._shown
        offset = min(max(offset, start), start + len(text))
        return offset - start + bisect_left(self._wide, offset)

    def _offset(self, units: int) -> int:
        return self._shown[1] + units - bisect_left(self._wide, units, key=self._units)


def _x_of(line: QTextLine, position: int) -> float:
    return cast(tuple[float, int], line.cursorToX(position))[0]


def _paint(painter: QPainter, look: Look, box: QRectF, colour: str) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if look is Look.CURRENT:
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(box.adjusted(-4, -_LABEL_PIXELS - 3, 4, 4), 4, 4)
    elif look is Look.SENTENCE_START:
        painter.setPen(QPen(theme.tint(colour, 0.7), 1.2))
        painter.drawLine(QLineF(box.topLeft(), box.bottomLeft()).translated(-3, 0))
    elif look is Look.TERM:
        painter.setBrush(theme.tint(colour, 0.18))
        painter.drawRoundedRect(box.adjusted(-1, 0, 1, 1), 3, 3)
    elif look is Look.UNIT:
        painter.setPen(QPen(QColor(colour), 1, Qt.PenStyle.DashLine))
        painter.drawRoundedRect(box.adjusted(-1, 0, 1, 1), 3, 3)
    elif look is Look.DISPUTED:
        painter.setPen(QPen(QColor(colour), 1.2))
        steps = range(int(box.width() / 2.5) + 1)
        painter.drawPolyline([box.bottomLeft() + QPointF(at * 2.5, at % 2 * 2) for at in steps])
    else:
        painter.setPen(QPen(QColor(colour), 1.8))
        painter.drawRoundedRect(box.adjusted(-2, 0, 2, 2), 4, 4)


def _paint_labels(painter: QPainter, labels: list[tuple[QPointF, str, str]], width: int) -> None:
    in_order = sorted(labels, key=lambda label: (label[0].y(), label[0].x()))
    for y, on_line in groupby(in_order, key=lambda label: label[0].y()):
        corners, texts, colours = zip(*on_line, strict=True)
        widths = [painter.fontMetrics().horizontalAdvance(text) + 4 for text in texts]
        places = _spread([corner.x() for corner in corners], widths, width)
        for x, text, colour in zip(places, texts, colours, strict=True):
            painter.setPen(QColor(colour))
            painter.drawText(QPointF(x, y - 3), text)


def _spread(wanted: list[float], widths: list[int], edge: float) -> list[float]:
    """A label that is wider than its word nudges the next along; the edge nudges them back."""
    places = list(wanted)
    for at in range(1, len(places)):
        places[at] = max(places[at], places[at - 1] + widths[at - 1])
    for at in reversed(range(len(places))):
        edge = places[at] = min(places[at], edge - widths[at])
    return places
