"""Moving the selected phrase, and the alternatives that are offered for it, one key each."""

from PySide6.QtCore import QEvent, QObject, QTimer, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from bracketlab.core.model import Span
from bracketlab.core.tasks.annotating import reattaching
from bracketlab.core.tasks.annotating.alternatives import Alternative, other_attachments
from bracketlab.gui.views.annotate.editor import Editor
from bracketlab.gui.widgets.basics import column, label, row
from bracketlab.gui.widgets.tree_scene import Part

ATTACHMENT_KEYS, BRACKETING_KEYS = "123", "456789"
_PAUSE_MS = 120
"""Alternatives are worked out once the keys rest."""


class Offers(QObject):
    changed = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.by_key: dict[str, Alternative] = {}
        self.timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self.timer.timeout.connect(self._work_out)
        editor.changed.connect(self._expire)
        editor.moved.connect(self._expire)

    def take(self, key: str) -> None:
        if self.timer.isActive():
            self._work_out()
        if offer := self.by_key.get(key):
            self._editor.save("re-attach" if key in ATTACHMENT_KEYS else "rebracket", offer.draft)

    def step(self, upwards: bool) -> None:
        editor = self._editor
        self._attach(editor.span, reattaching.attachment_step(editor.tree, editor.span, upwards))

    def drop(self, phrase: Span, target: Part) -> None:
        """On a label or a word it goes inside; on a bracket's edge it is adjoined."""
        adjoin = target.side is not None
        self._attach(
            phrase, reattaching.attachment_to(self._editor.tree, phrase, target.span, adjoin)
        )

    def _attach(self, phrase: Span, attachment: reattaching.Attachment | None) -> None:
        editor = self._editor
        if attachment is None:
            editor.workspace.note("A phrase can only move into a bracket next to it or round it.")
        else:
            editor.save(
                "re-attach", reattaching.reshaped(editor.draft, attachment.brackets, phrase)
            )

    def _expire(self) -> None:
        self.by_key = {}
        self.timer.start()
        self.changed.emit()

    def _work_out(self) -> None:
        self.timer.stop()
        if self._editor.draft.spans:
            self._offer()
        self.changed.emit()

    def _offer(self) -> None:
        editor = self._editor
        reading = editor.suggester.read(editor.stored)
        scores = reading.scores if reading else None
        place = editor.tree, editor.draft, editor.span
        moves = other_attachments(*place, scores, editor.rules)
        self.by_key = dict(zip(ATTACHMENT_KEYS, moves, strict=False))
        if scores:
            from bracketlab.core.tasks.annotating.rebracketing import other_bracketings

            insides = other_bracketings(*place, scores, bool(editor.labels))
            self.by_key.update(zip(BRACKETING_KEYS, insides, strict=False))


class _OfferRow(QWidget):
    pointed_at = Signal(object)

    def __init__(self, offers: Offers, key: str) -> None:
        super().__init__()
        self._offers, self._key = offers, key
        self.text = label(wrap=True)
        self.setLayout(row(column(label(key, "key"), None), (self.text, 1), spacing=6))
        for part in (self, *self.findChildren(QWidget)):
            part.setMouseTracking(True)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Not on entering: a row that appears under a resting pointer must not change the tree."""
        self.pointed_at.emit(self._offers.by_key.get(self._key))

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed_at.emit(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._offers.take(self._key)


class OfferList(QWidget):
    pointed_at = Signal(object)
    """The Alternative under the pointer, or None."""

    def __init__(self, offers: Offers) -> None:
        super().__init__()
        self._offers = offers
        self.rows = {key: _OfferRow(offers, key) for key in ATTACHMENT_KEYS + BRACKETING_KEYS}
        self._headings = {
            ATTACHMENT_KEYS: label("Attach it instead", "muted"),
            BRACKETING_KEYS: label("Bracket it instead", "muted"),
        }
        parts = (
            part
            for keys, heading in self._headings.items()
            for part in (heading, *(self.rows[key] for key in keys))
        )
        self.setLayout(column(*parts, spacing=3))
        for each in self.rows.values():
            each.pointed_at.connect(self.pointed_at)
        offers.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        offered = self._offers.by_key
        if self._offers.timer.isActive():  # Greyed, not hidden, so that nothing jumps at each key.
            self.setEnabled(False)
            self.pointed_at.emit(None)
            return
        self.setEnabled(True)
        for keys, heading in self._headings.items():
            heading.setVisible(keys[0] in offered)
        for key, each in self.rows.items():
            each.setVisible(key in offered)
            each.text.setText(offered[key].description if key in offered else "")
