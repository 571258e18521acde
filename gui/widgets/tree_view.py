"""The one tree widget: a drawing where that fits, else an outline; with zoom, pan and folds."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QPoint, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QResizeEvent, QWheelEvent

from bracketlab.core.formats.tree_outline import Indenting
from bracketlab.core.model import Span, Tree
from bracketlab.gui import theme
from bracketlab.gui.widgets.basics import button, plain_tip
from bracketlab.gui.widgets.looks import Look
from bracketlab.gui.widgets.tree_canvas import TreeCanvas
from bracketlab.gui.widgets.tree_drawing import TreeDrawing
from bracketlab.gui.widgets.tree_scene import Looks, Picture, TreeScene
from bracketlab.gui.widgets.tree_text import TreeText, Typeface

_LEGIBLE_FIT, _LARGEST_FIT = 0.72, 1.15
_LARGEST_WHEN_SCROLLING = 0.85
_LEAST_ZOOM, _MOST_ZOOM = 0.1, 4.0
_MUCH_SHORTER = 0.7
_A_NOTICE = 40
"""Pixels. A notice that comes or goes beside the tree is no reason to lay it out afresh."""
_OUTLINES = (
    Typeface(15, 11, 23, Indenting(), tags=True),
    Typeface(15, 11, 24, Indenting()),
    Typeface(14, 11, 21, Indenting(16)),
    Typeface(13, 10, 18, Indenting(14)),
    Typeface(13, 10, 18, Indenting(12, packed=True, drift=0.4)),
    Typeface(12, 10, 16, Indenting(10, packed=True, drift=0.4)),
    Typeface(12, 9, 15, Indenting(8, packed=True, lists=False, drift=0.55)),
    Typeface(11, 9, 14, Indenting(8, packed=True, lists=False, drift=0.55)),
)
"""From roomy to tight; the first that fits is used."""


class TreeView(TreeCanvas):
    folds_changed = Signal()

    def __init__(self, name: str = "Tree") -> None:
        super().__init__(name)
        self.drawing: TreeDrawing | None = None
        self.folded: set[Span] = set()
        self._zoom: float | None = None
        self._pan_from: QPoint | None = None
        self._wants_outline: bool | None = None
        """The user's choice. That of the drawing lasts for one sentence, since few fit it."""
        self._tightness: int | None = None
        """The outline in use. Only a great change loosens it, so that the page does not jump."""
        self._chosen_for = QSize()
        """The widget's size when that was chosen."""
        self._switch = button("", self.switch_form, "quiet", "file-tree")
        self._switch.setAccessibleName("Outline or drawing")
        self._switch.setToolTip(plain_tip("Outline or drawing  (F4)"))
        self._switch.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._switch.setParent(self)
        self._switch.hide()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(160, 100)

    def show_tree(
        self,
        tree: Tree,
        looks: Looks | None = None,
        below: Tree | None = None,
        below_looks: Looks | None = None,
        word_looks: Mapping[int, Look] | None = None,
    ) -> None:
        """`below` is a second tree over the same words."""
        self.show_scene(TreeScene(tree, looks or {}, below, below_looks or {}, word_looks or {}))

    def show_scene(self, scene: TreeScene, folded: Iterable[Span] | None = None) -> None:
        """Zoom and folds last until the words change, or other folds are given."""
        is_new = self.drawing is None or self.drawing.scene.tree.words != scene.tree.words
        if is_new:
            self.folded.clear()
            self._zoom = self.selection = self._hover = None
            self._wants_outline = self._wants_outline or None
        if folded is not None:
            self.folded = set(folded)
        was_hiding = self.drawing is not None and not self.drawing.scene.shows_hidden
        if is_new or folded is not None or was_hiding == scene.shows_hidden:
            self._tightness = None
        height = self.picture_size().height()
        self._draw(scene)
        if self._tightness and self.picture_size().height() < _MUCH_SHORTER * height and not is_new:
            self._tightness = None
            self._arrange()
        if is_new:
            self.horizontalScrollBar().setValue(0)
            if self.is_outline:
                self.verticalScrollBar().setValue(0)

    def show_message(self, message: str) -> None:
        """In place of a tree."""
        self.drawing, self._message = None, message
        self._arrange()

    def toggle_fold(self, span: Span) -> None:
        if self.drawing is not None:
            self.show_scene(self.drawing.scene, self.folded ^ {span})
            self.folds_changed.emit()

    @property
    def is_outline(self) -> bool:
        return self.picture is not self.drawing

    def switch_form(self) -> None:
        self._wants_outline, self._zoom, self._tightness = not self.is_outline, None, None
        self._arrange()
        self.select(self.selection)

    @property
    def scale(self) -> float:
        """Until the user zooms, a drawing fits the widget if it stays legible.

        One that must scroll sideways in any case is as large as the height allows.
        """
        if self._zoom or self.drawing is None or self.is_outline:
            return self._zoom or 1.0
        if (fitting := self._fitting_scale(self.drawing)) >= _LEGIBLE_FIT:
            return fitting
        room = self.height() - self.horizontalScrollBar().sizeHint().height()
        return max(_LEGIBLE_FIT, min(_LARGEST_WHEN_SCROLLING, room / self.drawing.layout.height))

    def zoom(self, factor: float, around: QPointF | None = None) -> None:
        anchor = QPointF(self.viewport().rect().center()) if around is None else around
        fixed = self._to_scene(anchor)
        self._zoom = min(_MOST_ZOOM, max(_LEAST_ZOOM, self.scale * factor))
        self._arrange()
        self._scroll_by(self._to_view(fixed) - anchor)

    def fit(self) -> None:
        """Show the whole tree, however small."""
        self._zoom = self._tightness = None
        self._arrange()
        if self.picture is not None and not self.is_outline:
            self._zoom = self._fitting_scale(self.picture)
            self._update_extent()
        while self.picture and self._fitting_scale(self.picture) < self.scale > _LEAST_ZOOM:
            self.zoom(0.92)

    def position_of(self, span: Span, below: bool = False) -> QPoint:
        """In the viewport: the span's bracket if it has one, else the middle of its words."""
        assert self.picture is not None
        return self._to_view(self.picture.place_of(span, below)).toPoint()

    def picture_size(self) -> QSize:
        return QSize() if self.picture is None else self.picture.size.toSize()

    def paint_picture(self, painter: QPainter) -> None:
        if self.picture is not None:
            size = self.picture_size()
            painter.fillRect(0, 0, size.width(), size.height(), QColor(theme.colours().surface))
            self.picture.paint(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        grown = self.size() - self._chosen_for
        if self._zoom is None and (grown.width() or grown.height() > _A_NOTICE):
            self._tightness = None
        if self._tightness is None or grown.width() or self._overflow().y() > 0:
            self._arrange()
        self._update_extent()
        corner = self.viewport().geometry().bottomRight()
        self._switch.setGeometry(corner.x() - 27, corner.y() - 25, 28, 26)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.0015 ** event.angleDelta().y(), event.position())
        elif self.verticalScrollBar().maximum() == 0:
            self._scroll_by(QPointF(-event.angleDelta().x() - event.angleDelta().y(), 0))
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if self._pressed is None and event.button() != Qt.MouseButton.RightButton:
            self._pan_from = event.position().toPoint()
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is None:
            super().mouseMoveEvent(event)
        else:
            self._scroll_by(QPointF(self._pan_from) - event.position())
            self._pan_from = event.position().toPoint()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pan_from = None
        self.viewport().unsetCursor()
        super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        part = self._part_at(event)
        if part and (part.bracket or part.span in self.folded):
            self.toggle_fold(part.span)
        else:
            self.fit()

    def _draw(self, scene: TreeScene) -> None:
        self.drawing = TreeDrawing(scene, self.folded)
        self.setAccessibleDescription(" ".join(scene.tree.words))
        self._arrange()

    def _arrange(self) -> None:
        drawing = self.drawing
        self.picture = (
            self._outline(drawing.scene) if drawing and self._needs_outline() else drawing
        )
        self._switch.setVisible(drawing is not None)
        self._update_extent()
        if self._zoom is None and drawing and not self.is_outline and drawing.layout.words:
            words = self._to_view(QPointF(0, drawing.layout.words[0].y))
            self._scroll_by(QPointF(0, words.y() - self.viewport().height() / 2))

    def _needs_outline(self) -> bool:
        assert self.drawing is not None
        if self._wants_outline is not None:
            return self._wants_outline
        scene = self.drawing.scene
        if self._tightness is not None or (scene.shows_hidden and scene.tree.hidden):
            return True
        return self._zoom is None and self._fitting_scale(self.drawing) < _LEGIBLE_FIT

    def _outline(self, scene: TreeScene) -> TreeText:
        room = (self.width() - self.verticalScrollBar().sizeHint().width()) / (self._zoom or 1)
        for tightness in range(self._tightness or 0, len(_OUTLINES)):
            if tightness != self._tightness:
                self._tightness, self._chosen_for = tightness, self.size()
            outline = TreeText(scene, self.folded, room, _OUTLINES[tightness])
            if self._zoom or self._fitting_scale(outline) >= 1:
                break
        return outline

    def _fitting_scale(self, picture: Picture) -> float:
        # The widget's size, not the viewport's: scroll bars must not change the scale.
        size = picture.size
        return min(_LARGEST_FIT, self.width() / size.width(), self.height() / size.height())

    def _origin(self) -> QPointF:
        """A drawing that fits is centred."""
        origin, overflow = super()._origin(), self._overflow()
        if self.is_outline:
            return origin
        return origin - QPointF(min(0, overflow.x()), min(0, overflow.y())) / 2
