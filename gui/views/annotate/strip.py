"""The sentence as wrapping text with its brackets in line: where words are selected."""

from collections.abc import Iterator, Mapping, Set
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from bracketlab.core.model import Bracket, Span, Tree
from bracketlab.gui import theme
from bracketlab.gui.widgets.looks import Look

_WORD_SIZE, _LABEL_SIZE = 18, 10
_LINE, _MARGIN, _SPACE, _BRACKET = 40, 6, 7, 9
_LEAST_LINES, _MOST_LINES = 2, 6


class _Piece(NamedTuple):
    """A word, or one side of a bracket."""

    span: Span
    side: int | None
    text: str
    box: QRectF


class WordStrip(QAbstractScrollArea):
    hovered = Signal(object)
    selected = Signal(int, int)
    """The anchor and the cursor."""
    edge_dragged = Signal(object, object)
    """A bracket's span, and where its edge was dropped."""
    double_clicked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._tree = Tree((), ())
        self._looks: Mapping[Span, Look] = {}
        self._folded: Set[Span] = frozenset()
        self._pieces: list[_Piece] = []
        self._selection: Span | None = None
        self._hover: Span | None = None
        self._anchor = 0
        self._pressed: _Piece | None = None
        self.setAccessibleName("Sentence")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)

    def show_tree(self, tree: Tree, looks: Mapping[Span, Look], folded: Set[Span]) -> None:
        self._tree, self._looks, self._folded = tree, looks, folded
        self._arrange()

    def select(self, anchor: int, cursor: int) -> None:
        self._anchor = anchor
        self._selection = start, end = min(anchor, cursor), max(anchor, cursor) + 1
        self.setAccessibleDescription("Selected: " + " ".join(self._tree.words[start:end]))
        bar, box = self.verticalScrollBar(), self._word_piece(cursor).box
        lowest = round(box.bottom()) + _MARGIN - self.viewport().height()
        bar.setValue(min(max(bar.value(), lowest), round(box.top()) - _MARGIN))
        self.viewport().update()

    def hover(self, span: Span | None) -> None:
        self._hover = span
        self.viewport().update()

    def position_of(self, place: int | Span, side: int = 0) -> QPointF:
        """In the viewport: a word, or one side of a bracket."""
        if isinstance(place, int):
            piece = self._word_piece(place)
        else:
            piece = next(each for each in self._pieces if (each.span, each.side) == (place, side))
        return piece.box.center() - QPointF(0, self.verticalScrollBar().value())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(colours.surface))
            painter.translate(0, -self.verticalScrollBar().value())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for span, colour in (
                (self._hover, colours.hover),
                (self._selection, colours.selection),
            ):
                outlined = colour == colours.selection and self.hasFocus()
                painter.setPen(QColor(colours.accent if outlined else colour))
                painter.setBrush(QColor(colour))
                for line in self._lines_of(span) if span else ():
                    painter.drawRoundedRect(line.adjusted(-2.5, 2.5, 2.5, -2.5), 5, 5)
            for piece in self._pieces:
                self._paint_piece(painter, piece)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._pieces or event.button() != Qt.MouseButton.LeftButton:
            return
        self._pressed = piece = self._piece_at(event) or self._nearest_word(event)
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._extend_to(piece.span)
        else:
            self.selected.emit(piece.span[0], piece.span[1] - 1)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        piece = self._piece_at(event)
        if self._pressed is None:
            on_edge = piece is not None and piece.side is not None
            shape = Qt.CursorShape.SizeHorCursor if on_edge else Qt.CursorShape.ArrowCursor
            self.viewport().setCursor(shape)
            self._announce_hover(piece.span if piece else None)
        elif self._pressed.side is None:
            self._extend_to(self._nearest_word(event).span)
        else:
            self._announce_hover(self._dragged_span(self._pressed, event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        if pressed is not None and pressed.side is not None:
            target = self._dragged_span(pressed, event)
            self._announce_hover(None)
            if target != pressed.span:
                self.edge_dragged.emit(pressed.span, target)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (piece := self._piece_at(event)) and piece.side is not None:
            self.double_clicked.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self._announce_hover(None)

    def _extend_to(self, span: Span) -> None:
        self.selected.emit(self._anchor, span[0] if span[0] < self._anchor else span[1] - 1)

    def _dragged_span(self, edge: _Piece, event: QMouseEvent) -> Span:
        """A left edge lands before the word it is dropped on, a right edge after it."""
        (start, end), word = edge.span, self._nearest_word(event).span
        if self._piece_at(event) == edge:
            return edge.span
        return (min(word[0], end - 1), end) if edge.side == 0 else (start, max(word[1], start + 1))

    def _announce_hover(self, span: Span | None) -> None:
        if span != self._hover:
            self.hover(span)
            self.hovered.emit(span)

    def _point(self, event: QMouseEvent) -> QPointF:
        return event.position() + QPointF(0, self.verticalScrollBar().value())

    def _piece_at(self, event: QMouseEvent) -> _Piece | None:
        point = self._point(event)
        return next((piece for piece in self._pieces if piece.box.contains(point)), None)

    def _nearest_word(self, event: QMouseEvent) -> _Piece:
        point = self._point(event)

        def distance(piece: _Piece) -> tuple[float, float]:
            across = max(piece.box.left() - point.x(), point.x() - piece.box.right())
            return abs(piece.box.center().y() - point.y()), across

        return min((piece for piece in self._pieces if piece.side is None), key=distance)

    def _word_piece(self, position: int) -> _Piece:
        return next(p for p in self._pieces if p.side is None and position < p.span[1])

    def _lines_of(self, span: Span) -> list[QRectF]:
        lines: dict[float, QRectF] = {}
        for piece in self._pieces:
            inside = span[0] <= piece.span[0] and piece.span[1] <= span[1]
            if inside or (piece.side is None and piece.span[0] <= span[0] < piece.span[1]):
                lines[piece.box.top()] = lines.get(piece.box.top(), piece.box).united(piece.box)
        return list(lines.values())

    def _paint_piece(self, painter: QPainter, piece: _Piece) -> None:
        box = piece.box
        if piece.side is None:
            painter.setFont(theme.font(_WORD_SIZE))
            painter.setPen(QColor(theme.colours().text))
            painter.drawText(box.adjusted(-9, 0, 9, 0), Qt.AlignmentFlag.AlignCenter, piece.text)
            return
        look = self._looks.get(piece.span, Look.PLAIN)
        emphasised = piece.span in (self._selection, self._hover)
        pen = look.pen((1.8 if look is Look.PLAIN else 1.3) + 0.7 * emphasised)
        painter.setPen(pen)
        spine, tips = (
            (box.left() + 2, box.left() + 7)
            if piece.side == 0
            else (box.right() - 2, box.right() - 7)
        )
        top, bottom = box.top() + 7, box.bottom() - 7
        corners = (tips, top), (spine, top), (spine, bottom), (tips, bottom)
        painter.drawPolyline([QPointF(*corner) for corner in corners])
        painter.setFont(theme.font(_LABEL_SIZE, bold=True))
        under = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom
        painter.setPen(QColor(theme.colours().muted if look is Look.PLAIN else look.colour))
        painter.drawText(box.adjusted(6, 0, 9, -9), under, piece.text)

    def _arrange(self) -> None:
        self._pieces = []
        x, y, room = float(_MARGIN), _MARGIN, self.viewport().width() - _MARGIN
        for cluster in self._clusters():
            if x > _MARGIN and x + sum(width for *_, width in cluster) > room:
                x, y = _MARGIN, y + _LINE
            for span, side, text, width in cluster:
                if x > _MARGIN and x + width > room:
                    x, y = _MARGIN, y + _LINE
                self._pieces.append(_Piece(span, side, text, QRectF(x, y, width, _LINE)))
                x += width
            x += _SPACE
        lines = (y - _MARGIN) // _LINE + 1
        shown = min(max(lines, _LEAST_LINES), _MOST_LINES)
        self.setFixedHeight(shown * _LINE + 2 * _MARGIN)
        self.verticalScrollBar().setRange(0, max(0, lines - shown) * _LINE)
        self.verticalScrollBar().setSingleStep(_LINE // 2)
        self.viewport().update()

    def _clusters(self) -> Iterator[list[tuple[Span, int | None, str, float]]]:
        """Each word with the brackets that open before it and close after it, to wrap as one."""
        word_width = QFontMetricsF(theme.font(_WORD_SIZE)).horizontalAdvance
        label_width = QFontMetricsF(theme.font(_LABEL_SIZE, bold=True)).horizontalAdvance
        words, start = self._tree.words, 0
        fold_ends = dict(sorted(self._folded & self._tree.spans))
        while start < len(words):
            end = fold_ends.get(start, start + 1)
            around = [b for b in self._tree.brackets if b.start <= start and end <= b.end]
            text = words[start] if end - start == 1 else f"{words[start]} … {words[end - 1]}"
            labels = [(b.span, self._label(b)) for b in around if b.start == start]
            yield [
                *(
                    (span, 0, name, max(_BRACKET, label_width(name) + (11 if name else 0)))
                    for span, name in labels
                ),
                ((start, end), None, text, word_width(text) + 2),
                *((b.span, 1, "", _BRACKET) for b in reversed(around) if b.end == end),
            ]
            start = end

    def _label(self, bracket: Bracket) -> str:
        return self._looks.get(bracket.span, Look.PLAIN).sign + bracket.label
