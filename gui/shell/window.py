"""The main window. It holds the parts together and does no work of its own."""

import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QByteArray, QMargins, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QWidget

from bracketlab.core.model import BracketlabError
from bracketlab.core.tasks.corpus.demo import analyse_demo, create_demo, demo_path
from bracketlab.gui import theme
from bracketlab.gui.services.actions import Action, ActionTable
from bracketlab.gui.services.jobs import Jobs
from bracketlab.gui.services.workspace import Request
from bracketlab.gui.shell.chrome import Banner, JobIndicator, Rail
from bracketlab.gui.shell.conventions import convention_actions
from bracketlab.gui.shell.desk import Desk
from bracketlab.gui.shell.file_menu import FileMenu
from bracketlab.gui.shell.help_menu import HelpMenu
from bracketlab.gui.shell.menus import edit_actions, view_actions
from bracketlab.gui.shell.project_menu import ProjectMenu
from bracketlab.gui.shell.session import Session, is_meant_as_project, project_for
from bracketlab.gui.shell.settings import settings
from bracketlab.gui.views import VIEWS
from bracketlab.gui.widgets.basics import EmptyState, column, label, panel, row

_NOTE_MS = 8_000
_FRAME = QMargins(0, 40, 0, 0)
"""Room for a title bar, whose true size is not known until the window is shown."""


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.desk: Desk | None = None
        self._session: Session | None = None
        self.rail, self.banner, self.job_indicator = Rail(), Banner(), JobIndicator()
        self.notice = Banner("notice")
        self.jobs = Jobs(self.report)
        """Those that belong to no project."""
        self.files = FileMenu(self, self)
        self.help = HelpMenu(self)
        self._file_table = self._table(self, self.files.actions())
        self._help_table = self._table(self, self.help.actions())
        self._project_tables: dict[str, ActionTable] = {}
        self._welcome = EmptyState(
            "Bracketlab",
            "Open a project, or drop notes on this window. Nothing ever leaves this computer.",
            self._file_table.button("import", role="primary"),
            self._file_table.button("open"),
            self._file_table.button("demo"),
        )
        self._body = column(self.banner, self.notice, (self._welcome, 1), margin=10)
        self.setCentralWidget(panel(row(self.rail, (self._body, 1), spacing=0)))
        self._demo_note = label("Demo: invented sentences, model-labelled brackets", "muted")
        self.statusBar().addPermanentWidget(self.job_indicator)
        self.statusBar().addPermanentWidget(self._demo_note)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().setContentsMargins(6, 0, 10, 0)
        self.rail.chosen.connect(self.show_view)
        self.jobs.changed.connect(self._show_jobs)
        self.setAcceptDrops(True)
        self.resize(1280, 720)
        if isinstance(geometry := settings().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self._show_state()

    @property
    def shows_demo(self) -> bool:
        return self.desk is not None and self.desk.workspace.is_demo

    def setVisible(self, visible: bool) -> None:
        if visible and not self.styleSheet():
            theme.style_window(self)
        super().setVisible(visible)

    def show_on_screen(self) -> None:
        """On a small screen the status bar, with progress and Cancel, would hang off the edge."""
        wanted = self.size().grownBy(_FRAME)
        if wanted.boundedTo(self.screen().availableSize()) == wanted:
            self.show()
        else:
            self.showMaximized()

    def report(self, problem: object) -> None:
        self.banner.tell(str(problem))

    def open_project(self, path: Path, view: str | None = None) -> bool:
        """The open project stays open if the new one cannot be."""
        if self.desk and path.exists() and path.samefile(self.desk.workspace.project.path):
            return True
        try:
            session = Session(path)
        except BracketlabError as error:
            self.report(error)
            return False
        self._close_project()
        self.banner.hide()
        self.notice.hide()
        self._session, workspace = session, session.workspace
        workspace.reported.connect(self.report)
        workspace.informed.connect(self.notice.tell)
        workspace.noted.connect(self._note)
        workspace.import_requested.connect(self._ask_import)
        workspace.jobs.changed.connect(self._show_jobs)
        # Queued, so that the view that asks is not closed in the middle of its command.
        workspace.own_project_requested.connect(
            self._leave_demo, Qt.ConnectionType.QueuedConnection
        )
        self.desk = desk = Desk(workspace)
        project_actions = ProjectMenu(workspace, self).actions()
        project_actions += convention_actions(workspace, self)
        self._project_tables = {
            "Edit": self._table(desk, [*edit_actions(desk), *desk.trial_bar.actions_offered()]),
            "View": self._table(desk, [*view_actions(desk), self._theme_action()]),
            "Project": self._table(desk, project_actions),
        }
        self._body.addWidget(desk, 1)
        desk.view_changed.connect(self._show_state)
        view = view or workspace.recall("view")
        desk.show_view(view if view in self.rail.buttons else VIEWS[0].name)
        desk.show()
        desk.focus_view()
        if workspace.project.migration_notice:
            workspace.inform(workspace.project.migration_notice)
        if workspace.project.read_only:
            self.report(f"{path.name} is read-only. To change it, use File ▸ Save a copy.")
        return True

    def open_demo(self, view: str | None = None) -> None:
        def show(path: Path) -> None:
            if self.open_project(path, view) and self.desk:
                workspace = self.desk.workspace
                if not workspace.project.models.all():
                    workspace.jobs.start(
                        "Analysing the demo",
                        analyse_demo,
                        workspace.project,
                        on_done=lambda _: workspace.announce_contents(),
                    )

        if demo_path().exists():
            show(demo_path())
        else:
            self.jobs.start("Setting up the demo", create_demo, demo_path(), on_done=show)

    def open_paths(self, paths: Sequence[Path]) -> None:
        """A project is opened; other files go to the view if it wants them, else are imported."""
        if paths and is_meant_as_project(paths[0]):
            if not self.open_project(paths[0]):
                return
            paths = paths[1:]
        try:
            if paths and not (self.desk and self.desk.current.take_files(paths)):
                self.files.import_paths(paths)
        except BracketlabError as error:
            self.report(error)

    def show_view(self, name: str) -> None:
        if self.desk is not None:
            self.desk.open_view(name)

    def menu_tables(self, views: Sequence[str] = ()) -> dict[str, ActionTable]:
        """By menu title, with the menus of the named views, or else of the current one."""
        tables = {"File": self._file_table, **self._project_tables}
        if self.desk is not None:
            for name in views or [self.desk.view_name]:
                if name in self.rail.buttons:
                    tables[name.capitalize()] = self.desk.view(name).commands
        return {**tables, "Help": self._help_table}

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        self.open_paths([Path(url.toLocalFile()) for url in urls if url.isLocalFile()])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.banner.hide()
            self.notice.hide()
            if self.desk is not None:
                self.desk.focus_view()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.jobs.cancel()
        settings().setValue("geometry", self.saveGeometry())
        try:
            self._close_project()
        except Exception as error:  # PySide crashes if one escapes from here.
            sys.excepthook(type(error), error, error.__traceback__)

    def _leave_demo(self, source: Path, request: Request) -> None:
        try:
            view = self.desk.view_name if self.desk else ""
            if view and self.open_project(project_for([source]), view) and self.desk:
                self.desk.workspace.show_view(view, **dict(request))
        except (BracketlabError, OSError) as error:
            self.report(error)

    def _close_project(self) -> None:
        try:
            if self.desk is not None:
                self.desk.deleteLater()
                self.desk.leave()
        finally:
            if self._session is not None:
                self._session.close()
            self.desk = self._session = None
            self._project_tables = {}

    def _table(self, owner: QWidget, actions: list[Action]) -> ActionTable:
        table = ActionTable(owner, self.report)
        table.add(actions)
        return table

    def _theme_action(self) -> Action:
        def is_dark() -> bool:
            return theme.colours() is theme.DARK

        return Action("dark", "Dark theme", self._switch_theme, ("Ctrl+Shift+D",), checked=is_dark)

    def _switch_theme(self) -> None:
        chosen = theme.LIGHT if theme.colours() is theme.DARK else theme.DARK
        settings().setValue("theme", chosen.name)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        theme.apply_theme(application, chosen)
        if self.desk is not None:
            self.desk.workspace.announce_contents()

    def _ask_import(self) -> None:
        self._file_table.run("import")

    def _note(self, message: str) -> None:
        self.statusBar().showMessage(message, _NOTE_MS)

    def _show_jobs(self) -> None:
        of_project = self.desk.workspace.jobs.running if self.desk else []
        self.job_indicator.show_jobs([*self.jobs.running, *of_project])
        self._welcome.wait_for(self.jobs.awaited)

    def _show_state(self) -> None:
        desk = self.desk
        self._welcome.setVisible(desk is None)
        self._demo_note.setVisible(self.shows_demo)
        self.rail.setEnabled(desk is not None)
        self.rail.mark(desk.view_name if desk else "")
        name = f"{desk.workspace.project.path.stem} – " if desk else ""
        self.setWindowTitle(f"{name}Bracketlab")
        bar = self.menuBar()
        for old in bar.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly):
            bar.removeAction(old.menuAction())
            old.deleteLater()
        for title, table in self.menu_tables().items():
            is_view = title.lower() in self.rail.buttons
            table.fill(bar.addMenu(title if is_view else f"&{title}"))
