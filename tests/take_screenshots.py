"""Draw the manual's pictures from a fresh demo: `make screenshots`."""

import os
import tempfile
import time

from PySide6.QtWidgets import QApplication

from bracketlab.gui import theme
from bracketlab.gui.shell.window import MainWindow
from support.data import ROOT
from support.window import press


def settle(window):
    def is_busy():
        desk = window.desk
        if not desk or desk.workspace.jobs.running or desk.loader.is_busy:
            return True
        return desk.view("annotate").suggester.is_loading

    quiet_since = time.monotonic()
    while time.monotonic() - quiet_since < 0.5:
        QApplication.processEvents()
        time.sleep(0.02)
        quiet_since = time.monotonic() if is_busy() else quiet_since


def take(window, view, sentence, *keys, **request):
    workspace = window.desk.workspace
    texts = workspace.project.sentences.texts(workspace.queue)
    workspace.go_to(next(entry for entry, text in texts.items() if text.startswith(sentence)))
    workspace.show_view(view, **request)
    settle(window)
    press(*keys)
    settle(window)
    window.statusBar().clearMessage()
    window.grab().save(str(ROOT / "docs" / "images" / f"{view}.png"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["BRACKETLAB_HOME"] = home
        application = QApplication([])
        theme.apply_theme(application, theme.LIGHT)
        window = MainWindow()
        window.show()
        window.activateWindow()
        window.open_demo()
        settle(window)
        take(window, "annotate", "Her daughter", "Tab", "Tab", "Space", "Tab", "Tab")
        take(window, "compare", "A chest radiograph showed right")
        take(window, "induce", "She denies chest", *["Alt+Left"] * 25, model="induced (mdl 0.8)")
        take(window, "terms", "The patient")
        window.close()
