"""One answer: its key, its words drawn in groups, and what it would mean."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from bracketlab.gui import theme
from bracketlab.gui.views.terms.questions import Answer

_MARGIN, _KEY_SIZE, _PADDING, _GAP = 12, 26, 11, 8
_TAG_WIDTH = 104
_TALL = 62
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class AnswerButton(QAbstractButton):
    def __init__(self, number: int) -> None:
        super().__init__()
        self._key = str(number)
        self.answer = Answer((), "")
        self.is_suggested = self.is_chosen = False
        self.setAccessibleName(f"Answer {number}")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(34)
        self.setMaximumHeight(76)

    def sizeHint(self) -> QSize:
        return QSize(420, 34)

    def show_answer(self, answer: Answer, is_suggested: bool, is_chosen: bool) -> None:
        self.answer, self.is_suggested, self.is_chosen = answer, is_suggested, is_chosen
        spoken = [" / ".join(answer.groups), answer.meaning, *self._tags()]
        self.setAccessibleDescription(". ".join(filter(None, spoken)))
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The second click would answer for the next term, unseen."""

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            is_marked = self.is_chosen or self.hasFocus()
            fill = colours.hover if self.underMouse() else colours.surface
            painter.setBrush(QColor(colours.selection if self.is_chosen else fill))
            painter.setPen(QPen(QColor(colours.accent if is_marked else colours.border), 1.2))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 8, 8)
            self._draw_key(painter)
            painter.setFont(theme.font(12, bold=True))
            painter.setPen(QColor(colours.accent))
            painter.drawText(
                self.rect().adjusted(0, 0, -_MARGIN, 0), _RIGHT, "\n".join(self._tags())
            )
            self._draw_answer(painter)

    def _tags(self) -> list[str]:
        return ["✓ Your answer"] * self.is_chosen + ["Suggested"] * self.is_suggested

    def _draw_key(self, painter: QPainter) -> None:
        colours = theme.colours()
        box = QRectF(_MARGIN, (self.height() - _KEY_SIZE) / 2, _KEY_SIZE, _KEY_SIZE)
        painter.setBrush(QColor(colours.window))
        painter.setPen(QColor(colours.border))
        painter.drawRoundedRect(box, 5, 5)
        painter.setFont(theme.font(13, bold=True))
        painter.setPen(QColor(colours.muted))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, self._key)

    def _draw_answer(self, painter: QPainter) -> None:
        """The meaning goes under the words where there is room, and else beside them."""
        area = QRectF(self.rect()).adjusted(2 * _MARGIN + _KEY_SIZE, 0, -_TAG_WIDTH, 0)
        groups, meaning = self.answer.groups, self.answer.meaning
        if groups and meaning and area.height() >= _TALL:
            middle = area.center().y()
            self._draw_groups(painter, QRectF(area.left(), middle - 27, area.width(), 34))
            area = QRectF(area.left() + _PADDING, middle + 8, area.width() - _PADDING, 20)
        elif groups:
            meaning = meaning.partition(":")[0]
            room = area.adjusted(0, 0, -_TAG_WIDTH if meaning else 0, 0)
            area.setLeft(self._draw_groups(painter, room) + _GAP)
        painter.setFont(theme.font(13 if groups else 16))
        painter.setPen(QColor(theme.colours().muted if groups else theme.colours().text))
        shown = painter.fontMetrics().elidedText(
            meaning, Qt.TextElideMode.ElideRight, int(area.width())
        )
        painter.drawText(area, _LEFT, shown)

    def _draw_groups(self, painter: QPainter, area: QRectF) -> float:
        """In the largest type that fits; gives where they end."""
        colours, groups = theme.colours(), self.answer.groups
        room = area.width() - len(groups) * (2 * _PADDING + _GAP)
        for pixels in range(17 if self.height() >= _TALL else 15, 8, -1):
            metrics = QFontMetricsF(theme.font(pixels))
            if sum(map(metrics.horizontalAdvance, groups)) <= room:
                break
        painter.setFont(theme.font(pixels))
        left, height = area.left(), metrics.height() + 7
        for group in groups:
            width = metrics.horizontalAdvance(group) + 2 * _PADDING
            box = QRectF(left, area.center().y() - height / 2, width, height)
            is_group = " " in group
            painter.setBrush(theme.tint(colours.blue, 0.14 if is_group else 0))
            painter.setPen(QPen(QColor(colours.blue if is_group else colours.border), 1.4))
            painter.drawRoundedRect(box, height / 2, height / 2)
            painter.setPen(QColor(colours.text))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, group)
            left += width + _GAP
        return left
