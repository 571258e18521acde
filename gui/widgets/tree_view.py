"""The one tree widget: zoom, pan, fold, and selection that is linked with the words."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QPoint, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from bracketlab.core.model import Span, Tree
from bracketlab.gui import theme
from bracketlab.gui.widgets.looks import Look
from bracketlab.gui.widgets.tree_drawing import Looks, TreeDrawing, TreeScene

_LEGIBLE_FIT, _LARGEST_FIT = 0.64, 1.15
_LARGEST_WHEN_SCROLLING = 0.85
_LEAST_ZOOM, _MOST_ZOOM = 0.1, 4.0


class TreeView(QAbstractScrollArea):
    hovered = Signal(object)
    """The span under the pointer, or None."""
    selected = Signal(object)
    """The span that the user clicked or dragged over."""
    bracket_clicked = Signal(object, bool)
    """The bracket, and whether it is in the lower tree."""
    folds_changed = Signal()

    def __init__(self, name: str = "Tree") -> None:
        super().__init__()
        self.drawing: TreeDrawing | None = None
        self.selection: Span | None = None
        self.folded: set[Span] = set()
        self._hover: Span | None = None
        self._message = ""
        self._zoom: float | None = None
        self._drag_from: Span | None = None
        self._pan_from: QPoint | None = None
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(160, 100)

    def show_tree(
        self,
        tree: Tree,
        looks: Looks | None = None,
        below: Tree | None = None,
        below_looks: Looks | None = None,
        word_looks: Mapping[int, Look] | None = None,
    ) -> None:
        """`below` hangs under the same words. Zoom and folds last until the words change."""
        is_new = self.drawing is None or self.drawing.scene.tree.words != tree.words
        if is_new:
            self.folded.clear()
            self._zoom = self.selection = self._hover = None
        scene = TreeScene(tree, looks or {}, below, below_looks or {}, word_looks or {})
        self._draw(scene)
        if is_new:
            self.horizontalScrollBar().setValue(0)

    def show_message(self, message: str) -> None:
        """In place of a tree."""
        self.drawing, self._message = None, message
        self._update_extent()

    def select(self, span: Span | None) -> None:
        self.selection = span
        if span is not None and self.drawing is not None and self._drag_from is None:
            box = self.drawing.span_box(span)
            left, right = self._to_view(box.topLeft()), self._to_view(box.bottomRight())
            if right.x() > self.viewport().width() or left.x() < 0:
                self._centre_on(box.center())
        self.viewport().update()

    def hover(self, span: Span | None) -> None:
        self._hover = span
        self.viewport().update()

    def toggle_fold(self, span: Span) -> None:
        if self.drawing is not None:
            self.folded ^= {span}
            self._draw(self.drawing.scene)
            self.folds_changed.emit()

    @property
    def scale(self) -> float:
        """Until the user zooms, the tree fits the widget if it stays legible.

        One that must scroll sideways in any case is as large as the height allows.
        """
        if self._zoom or self.drawing is None or self._fitting_scale() >= _LEGIBLE_FIT:
            return self._zoom or self._fitting_scale()
        room = self.height() - self.horizontalScrollBar().sizeHint().height()
        return max(_LEGIBLE_FIT, min(_LARGEST_WHEN_SCROLLING, room / self.drawing.layout.height))

    def zoom(self, factor: float, around: QPointF | None = None) -> None:
        anchor = QPointF(self.viewport().rect().center()) if around is None else around
        fixed = self._to_scene(anchor)
        self._zoom = min(_MOST_ZOOM, max(_LEAST_ZOOM, self.scale * factor))
        self._update_extent()
        self._scroll_by(self._to_view(fixed) - anchor)

    def fit(self) -> None:
        """Show the whole tree, however small."""
        self._zoom = self._fitting_scale()
        self._update_extent()

    def position_of(self, span: Span, below: bool = False) -> QPoint:
        """In the viewport: the span's bracket if it has one, else the middle of its words."""
        assert self.drawing is not None
        for node in self.drawing.layout.nodes:
            if node.bracket.span == span and node.below == below:
                return self._to_view(QPointF(node.x, node.y)).toPoint()
        return self._to_view(self.drawing.span_box(span).center()).toPoint()

    def picture_size(self) -> QSize:
        if self.drawing is None:
            return QSize()
        return QSize(round(self.drawing.layout.width), round(self.drawing.layout.height))

    def paint_picture(self, painter: QPainter) -> None:
        if self.drawing is not None:
            size = self.picture_size()
            painter.fillRect(0, 0, size.width(), size.height(), QColor(theme.colours().surface))
            self.drawing.paint(painter)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(theme.colours().surface))
            if self.drawing is None:
                painter.setPen(QColor(theme.colours().muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                area = self.viewport().rect().adjusted(24, 0, -24, 0)
                painter.drawText(area, flags, self._message)
                return
            painter.translate(self._origin())
            painter.scale(self.scale, self.scale)
            self.drawing.paint(painter, self.selection, self._hover)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._update_extent()
        self._keep_words_in_view()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.0015 ** event.angleDelta().y(), event.position())
        elif self.verticalScrollBar().maximum() == 0:
            self._scroll_by(QPointF(-event.angleDelta().x() - event.angleDelta().y(), 0))
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.drawing is None or event.button() == Qt.MouseButton.RightButton:
            return
        point = self._to_scene(event.position())
        if node := self.drawing.node_at(point):
            bracket = self.drawing.bracket_of(node)
            self._choose(bracket.span)
            self.bracket_clicked.emit(bracket, node.below)
        elif word := self.drawing.word_at(point):
            self._drag_from = word.span
            self._choose(word.span)
        else:
            self._pan_from = event.position().toPoint()
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.drawing is None:
            return
        point = self._to_scene(event.position())
        if self._pan_from is not None:
            self._scroll_by(QPointF(self._pan_from) - event.position())
            self._pan_from = event.position().toPoint()
        elif self._drag_from is not None:
            reached = min(self.drawing.layout.words, key=lambda word: abs(word.x - point.x())).span
            self._choose((min(self._drag_from[0], reached[0]), max(self._drag_from[1], reached[1])))
        else:
            node, word = self.drawing.node_at(point), self.drawing.word_at(point)
            self._announce_hover(node.bracket.span if node else word.span if word else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag_from = self._pan_from = None
        self.viewport().unsetCursor()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.drawing and (node := self.drawing.node_at(self._to_scene(event.position()))):
            self.toggle_fold(node.bracket.span)
        else:
            self.fit()

    def leaveEvent(self, event: QEvent) -> None:
        self._announce_hover(None)

    def _choose(self, span: Span) -> None:
        self.selection = span
        self.viewport().update()
        self.selected.emit(span)

    def _announce_hover(self, span: Span | None) -> None:
        if span != self._hover:
            self.hover(span)
            self.hovered.emit(span)

    def _draw(self, scene: TreeScene) -> None:
        self.drawing = TreeDrawing(scene, self.folded)
        self.setAccessibleDescription(" ".join(scene.tree.words))
        self._update_extent()
        self._keep_words_in_view()

    def _keep_words_in_view(self) -> None:
        if self._zoom is None and self.drawing is not None and self.drawing.layout.words:
            words = self._to_view(QPointF(0, self.drawing.layout.words[0].y))
            self._scroll_by(QPointF(0, words.y() - self.viewport().height() / 2))

    def _fitting_scale(self) -> float:
        if self.drawing is None:
            return 1.0
        # The widget's size, not the viewport's: scroll bars must not change the scale.
        layout = self.drawing.layout
        return min(_LARGEST_FIT, self.width() / layout.width, self.height() / layout.height)

    def _overflow(self) -> QPointF:
        size = self.picture_size() * self.scale if self.drawing else QSize(0, 0)
        room = self.viewport().size()
        return QPointF(size.width() - room.width(), size.height() - room.height())

    def _update_extent(self) -> None:
        overflow, room = self._overflow(), self.viewport().size()
        for bar, hidden, page in (
            (self.horizontalScrollBar(), overflow.x(), room.width()),
            (self.verticalScrollBar(), overflow.y(), room.height()),
        ):
            bar.setRange(0, round(hidden) if hidden > 12 else 0)  # The rest is only margin.
            bar.setPageStep(page)
            bar.setSingleStep(24)
        self.viewport().update()

    def _origin(self) -> QPointF:
        overflow = self._overflow()
        x = -self.horizontalScrollBar().value() if overflow.x() > 0 else -overflow.x() / 2
        y = -self.verticalScrollBar().value() if overflow.y() > 0 else -overflow.y() / 2
        return QPointF(x, y)

    def _to_scene(self, point: QPointF) -> QPointF:
        return (point - self._origin()) / self.scale

    def _to_view(self, point: QPointF) -> QPointF:
        return point * self.scale + self._origin()

    def _centre_on(self, point: QPointF) -> None:
        self._scroll_by(self._to_view(point) - QPointF(self.viewport().rect().center()))

    def _scroll_by(self, shift: QPointF) -> None:
        across, down = self.horizontalScrollBar(), self.verticalScrollBar()
        across.setValue(across.value() + round(shift.x()))
        down.setValue(down.value() + round(shift.y()))
