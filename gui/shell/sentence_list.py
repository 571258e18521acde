"""The sentence list that the views share. It reads only the rows that are on screen."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from bracketlab.core.project import AnalysisChange, Edit
from bracketlab.gui import theme
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.shell.queue_controls import QueueControls
from bracketlab.gui.widgets.basics import ElidedLabel, column, plain_tip
from bracketlab.gui.widgets.table import Column, Table

_MOST_REMEMBERED = 2_000
_ROWS_AHEAD = 2
_SIGNS = "✓ done\n◐ started\n? doubtful\n– skipped\n◇ in the test set"


class _Entry(NamedTuple):
    sign: str
    text: str


class SentenceList(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._entries: dict[int, _Entry] = {}
        self._sentence_count = len(workspace.project.sentences)
        self.controls = QueueControls(workspace)
        columns: list[Column[int]] = [
            Column("State", lambda entry: self._entry(entry).sign, colour=self._colour),
            Column("Sentence", lambda entry: self._entry(entry).text, stretch=True),
        ]
        self.table = Table("Sentences", columns, sortable=False)
        self.table.horizontalHeader().hide()
        self.table.horizontalHeader().setResizeContentsPrecision(1)  # Its widths are fixed.
        self.table.setWordWrap(True)
        self.table.verticalHeader().setDefaultSectionSize(44)
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # The keys stay with the view.
        self.table.chosen.connect(workspace.go_to)
        self.summary = ElidedLabel(role="muted")
        self.summary.setToolTip(plain_tip(_SIGNS))
        self.setLayout(column(self.controls, (self.table, 1), self.summary, spacing=6))
        self.setMinimumWidth(200)
        workspace.queue_changed.connect(self._show_queue)
        workspace.sentence_changed.connect(self._show_place)
        workspace.edited.connect(self._on_edit)
        workspace.contents_changed.connect(self._on_contents)
        self._show_queue()

    def _entry(self, sentence_id: int) -> _Entry:
        if sentence_id not in self._entries:
            if len(self._entries) > _MOST_REMEMBERED:
                self._entries.clear()
            project, layer = self._workspace.project, self._workspace.gold_layer
            stored = project.sentences.get(sentence_id)
            analysis = project.layers.analysis(layer, sentence_id) if layer else None
            sign = "◇" if stored and stored.held_out else ""
            if analysis is not None:
                state = "?" if analysis.doubtful else "✓" if analysis.done else "◐"
                state = "–" if analysis.skipped else state
                sign = f"{state}\n{sign}".strip()
            self._entries[sentence_id] = _Entry(sign, stored.sentence.text if stored else "")
        return self._entries[sentence_id]

    def _colour(self, sentence_id: int) -> str:
        colours = theme.colours()
        sign = self._entry(sentence_id).sign[:1]
        return {"✓": colours.green, "?": colours.orange}.get(sign, colours.muted)

    def _on_contents(self) -> None:
        count = len(self._workspace.project.sentences)
        if count != self._sentence_count or self.controls.plan.wanted.state:
            self._sentence_count = count
            self.controls.rebuild()
        self._read_again()

    def _on_edit(self, edit: Edit) -> None:
        """Most edits change no row, and repainting the list would take a third of their time."""
        if edit.changes_sentences or len(edit.changes) != 1:
            self._read_again()
        elif isinstance(change := edit.changes[0], AnalysisChange):
            shown = self._entries.pop(change.sentence_id, None)
            if shown != self._entry(change.sentence_id):
                self._repaint(change.sentence_id)

    def _repaint(self, sentence_id: int) -> None:
        table, stored, position = self.table, self._workspace.stored, self._workspace.position
        area = table.viewport().rect()
        if stored and stored.id == sentence_id and position is not None:
            area.setTop(table.rowViewportPosition(position))
            area.setHeight(table.rowHeight(position))
        table.viewport().update(area)

    def _read_again(self) -> None:
        self._entries.clear()
        self.table.viewport().update()
        self._show_place()

    def _show_queue(self) -> None:
        self._entries.clear()
        self.table.show_rows(self._workspace.queue)
        self.table.setColumnWidth(0, 26)
        self._show_place()

    def _show_place(self) -> None:
        stored, position = self._workspace.stored, self._workspace.position
        if position is not None:  # What comes next is in sight too.
            ahead = min(position + _ROWS_AHEAD, len(self._workspace.queue) - 1)
            self.table.scrollTo(self.table.model().index(ahead, 0))
        self.table.select(stored.id if stored else None)
        listed = len(self._workspace.queue)
        if not listed:
            self.summary.setText("No sentence matches")
        elif position is None:
            self.summary.setText(f"{listed:,} listed")
        else:
            self.summary.setText(f"Sentence {position + 1:,} of {listed:,}")
