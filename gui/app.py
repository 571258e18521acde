"""Starting the window from the command line."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QIcon
from PySide6.QtWidgets import QApplication

from bracketlab.core.model import BracketlabError
from bracketlab.core.tasks.worker import describe_fault
from bracketlab.gui import theme
from bracketlab.gui.services.loader import Loader
from bracketlab.gui.shell.session import is_meant_as_project, project_for, recent_projects
from bracketlab.gui.shell.settings import settings
from bracketlab.gui.shell.window import MainWindow
from bracketlab.gui.views import VIEWS
from bracketlab.resources import resource_path


class _OnlyWindow(MainWindow):
    """Closing it quits the program."""

    def closeEvent(self, event: QCloseEvent) -> None:
        Loader.abandoned = Loader.abandoned or []
        super().closeEvent(event)


def run_window(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser("bracketlab", epilog="For the commands: bracketlab --help")
    parser.add_argument("paths", nargs="*", type=Path, metavar="PROJECT | INPUT")
    parser.add_argument("--view", choices=[entry.name for entry in VIEWS])
    asked = parser.parse_intermixed_args(arguments)
    for path in asked.paths:
        if not path.exists():
            parser.error(f"{path} is not a file, a folder or a command (see bracketlab --help)")
    application = QApplication(["bracketlab"])
    application.setApplicationName("Bracketlab")
    application.setWindowIcon(QIcon(str(resource_path("theme", "icon.svg"))))
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    is_dark = settings().value("theme", "dark" if system_is_dark else "light") == "dark"
    theme.apply_theme(application, theme.DARK if is_dark else theme.LIGHT)
    window = _OnlyWindow()

    def report(kind: type[BaseException], error: BaseException, _: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt):
            window.close()
        else:
            window.report(error if isinstance(error, BracketlabError) else describe_fault(error))

    sys.excepthook = report
    start(window, asked.paths, asked.view)
    window.show_on_screen()
    gc.freeze()  # Or each full collection would go through every module, and stall the window.
    gc.enable()
    status = application.exec()
    if any(thread.is_alive() for thread in Loader.abandoned or ()):
        # The project is closed. Python's own exit would crash a thread that is in native code.
        settings().sync()
        os._exit(status)
    return status


def start(window: MainWindow, paths: Sequence[Path], view: str | None = None) -> None:
    """Open what was asked for; with nothing, the last project or the demo."""
    try:
        if paths and is_meant_as_project(paths[0]):
            project, paths = paths[0], paths[1:]
        elif paths:
            project = project_for(paths)
        elif recent := recent_projects():
            project = recent[0]
        else:
            window.open_demo(view)
            return
        if window.open_project(project, view):
            if window.shows_demo:
                window.open_demo()
            window.open_paths(paths)
    except (BracketlabError, OSError) as error:
        window.report(error)
