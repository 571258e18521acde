"""The sentence as wrapping text, with its brackets in line if there is room. It has the keys."""

from collections.abc import Collection
from math import ceil

from PySide6.QtCore import QPointF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent

from bracketlab.core.model import Span, Tree
from bracketlab.gui.widgets.tree_canvas import TreeCanvas
from bracketlab.gui.widgets.tree_scene import Part, TreeScene
from bracketlab.gui.widgets.tree_text import MARGIN, TreeText, Typeface

_BRACKETED = Typeface(18, 10, 34)
_FACES = _BRACKETED, Typeface(16, 11, 25, brackets=False), Typeface(14, 11, 20, brackets=False)
"""A long sentence leaves its brackets to the outline, where they can be read."""
_USUAL_ROOM = 3 * _BRACKETED.line + 2 * MARGIN
_MOST_ROOM = 8 * _FACES[-1].line + 2 * MARGIN


class WordStrip(TreeCanvas):
    double_clicked = Signal()
    picture: TreeText

    def __init__(self) -> None:
        super().__init__("Sentence")
        self.is_editable = True
        self.has_set_height = False
        """Whether the user has moved the divider; if not, the strip asks for what it needs."""
        self._scene = TreeScene(Tree((), ()))
        self._folded: Collection[Span] = ()
        self._tightness = 0
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._arrange()

    def show_scene(self, scene: TreeScene, folded: Collection[Span]) -> None:
        was_folded = bool(self._folded)
        if scene.tree.words != self._scene.tree.words or folded != self._folded:
            self._tightness = 0
        self._scene, self._folded = scene, set(folded)
        if folded or was_folded or not self.picture.show_looks_of(scene):
            self._arrange()
        self.viewport().update()

    def select(self, span: Span | None, anchor: int | None = None) -> None:
        super().select(span, anchor)
        words = self._scene.tree.words[slice(*span)] if span else ()
        self.setAccessibleDescription("Selected: " + " ".join(words))

    def position_of(self, place: int | Span, side: int = 0) -> QPointF:
        """In the viewport: a word, or one side of a bracket."""
        if isinstance(place, int):
            return self._to_view(self.picture.word_place(place))
        return self._to_view(self.picture.edge_place(place, side))

    def sizeHint(self) -> QSize:
        least = 2 * (_BRACKETED.line + MARGIN)
        return QSize(200, min(max(ceil(self.picture.size.height()), least), _MOST_ROOM))

    def minimumSizeHint(self) -> QSize:
        return QSize(200, _BRACKETED.line + 2 * MARGIN)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.has_set_height or event.size().width() != event.oldSize().width():
            self._tightness = 0
            self._arrange()
        self._update_extent()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (part := self._part_at(event)) and part.bracket:
            self.double_clicked.emit()

    def _part_to_press(self, event: QMouseEvent) -> Part | None:
        if not self._scene.tree.words:
            return None
        point = self._to_scene(event.position())
        return self._part_at(event) or Part(self.picture.nearest_word(point))

    def _arrange(self) -> None:
        width = self.width() - self.verticalScrollBar().sizeHint().width()
        room = self.height() if self.has_set_height else _USUAL_ROOM
        for tightness in range(self._tightness, len(_FACES)):
            self._tightness = tightness
            self.picture = TreeText(self._scene, self._folded, width, _FACES[tightness])
            if self.picture.size.height() <= room:
                break
        self._update_extent()
        self.updateGeometry()
