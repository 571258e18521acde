"""An open project's part of the window: the sentence list beside the current view."""

from functools import partial

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from bracketlab.core.model import BracketlabError
from bracketlab.gui.services.loader import Loader
from bracketlab.gui.services.workspace import Request, Workspace
from bracketlab.gui.shell.conventions import LabelQuestion
from bracketlab.gui.shell.sentence_list import SentenceList
from bracketlab.gui.shell.trial_bar import TrialBar
from bracketlab.gui.views import TRIAL, VIEWS
from bracketlab.gui.views.base import View
from bracketlab.gui.widgets.basics import EmptyState, button, column, panel, row
from bracketlab.gui.widgets.dividers import beside

_LIST_WIDTH = 236
_TURN_MS = 20
_ENTRIES = {entry.name: entry for entry in (*VIEWS, TRIAL)}


class Desk(QWidget):
    view_changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.view_name = ""
        self.sentence_list = SentenceList(workspace)
        self._views: dict[str, View] = {}
        self._empty = EmptyState(
            "This project has no sentences yet",
            "Import notes, a spreadsheet or a treebank, or drop files or a folder on this window.",
            button("Import files…", workspace.import_requested.emit, "primary"),
        )
        self._opening = EmptyState("Opening…", "")
        self._opening.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.loader = Loader()
        self._awaited: tuple[str, Request | None] | None = None
        """The view that was last asked for, while its code is being imported."""
        self.shows_list = True
        # Not a QStackedWidget: that is as wide as its widest page, hidden or not.
        self._row = row((self._empty, 1), (self._opening, 1))
        panes = beside(self.sentence_list, panel(self._row), widths=(_LIST_WIDTH, 0))
        self.label_question = LabelQuestion(workspace)
        self.trial_bar = TrialBar(workspace)
        self._before_trial = VIEWS[0].name
        self.setLayout(column(self.label_question, self.trial_bar, (panes, 1)))
        self.sentence_list.controls.finished.connect(self.focus_view)
        workspace.contents_changed.connect(self._arrange)
        workspace.view_requested.connect(self.open_view)
        workspace.trial_requested.connect(self._show_trial)
        workspace.trial.changed.connect(self._on_trial)
        workspace.jobs.changed.connect(self._show_work)

    @property
    def current(self) -> View:
        return self.view(self.view_name)

    def view(self, name: str) -> View:
        if name not in self._views:
            self._views[name] = _ENTRIES[name].create(self.workspace)
            self._row.addWidget(self._views[name], 1)
            self._views[name].hide()
        return self._views[name]

    def open_view(self, name: str, request: Request | None = None) -> None:
        """As `show_view`, but the window stays alive while the view's libraries are imported."""
        entry = _ENTRIES[name]
        if name in self._views or (entry.is_imported and not self.loader.is_busy):
            self.show_view(name)
            if request is not None:
                self.current.open_request(**dict(request))
            return
        self._awaited = name, request
        self._arrange()
        self._opening.setFocus()  # Keys that are meant for the new view must not reach the old.
        if not self.loader.is_busy:
            self.loader.start(entry.import_code, partial(self._build, name), self._stay)

    def show_view(self, name: str) -> None:
        self.view(name)
        self.view_name, self._awaited = name, None
        self._arrange()
        if name != TRIAL.name:
            self._before_trial = name
            self.workspace.remember("view", name)
        self.focus_view()
        self.view_changed.emit()

    def toggle_list(self) -> None:
        self.shows_list = not self.shows_list
        self._arrange()

    def focus_view(self) -> None:
        self.current.setFocus()

    def leave(self) -> None:
        self.loader.close()
        self._awaited = None
        for view in self._views.values():
            view.leave()
        self.hide()

    def event(self, event: QEvent) -> bool:
        """Where there is no sentence list to move in, the page keys are left to the tables."""
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
            and not self.current.uses_sentence_list
        ):
            event.accept()
            return True
        return super().event(event)

    def _build(self, name: str, _: object) -> None:
        """The window gets a turn between building a view and filling it: each takes a while."""
        QTimer.singleShot(_TURN_MS, self, self._open_awaited)
        if self._awaited and self._awaited[0] == name:
            self.view(name)

    def _open_awaited(self) -> None:
        if self._awaited is not None:
            self.open_view(*self._awaited)

    def _stay(self, error: BracketlabError) -> None:
        self.workspace.report(error)
        self.show_view(self.view_name)

    def _show_trial(self) -> None:
        self.show_view(self.view_name if self.current.shows_trial else TRIAL.name)

    def _on_trial(self) -> None:
        if self.view_name == TRIAL.name and not self.workspace.trial.is_open:
            self.show_view(self._before_trial)
        else:
            self._arrange()

    def _show_work(self) -> None:
        self._empty.wait_for(self.workspace.jobs.awaited)

    def _arrange(self) -> None:
        is_empty = self.workspace.stored is None
        needs_sentences = self.current.uses_sentence_list
        was_waiting = not self._empty.isHidden()
        is_trying = self.current.shows_trial and self.workspace.trial.is_open
        self.trial_bar.setVisible(is_trying)
        page = self._empty if needs_sentences and is_empty and not is_trying else self.current
        page = self._opening if self._awaited else page
        for other in (self._empty, self._opening, *self._views.values()):
            if other is not page:
                other.hide()
        self.sentence_list.setVisible(needs_sentences and self.shows_list and not is_empty)
        self.label_question.ask_if_open(self.view_name == "annotate" and not is_empty)
        page.show()
        if was_waiting and not self.trial_bar.field.hasFocus():
            self.focus_view()
