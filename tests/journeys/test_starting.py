"""The window appears before anything heavy is imported, and stays alive while a view's code is."""

import subprocess
import sys
import threading

import pytest

from bracketlab.gui.views import ViewEntry
from support.data import ROOT
from support.projects import add_lines, snapshot
from support.window import error_shown, press

HEAVY = """numpy numba nltk pyqtgraph qtawesome ctranslate2 openpyxl pypdfium2 typer rich jieba
    importlib.metadata xml.etree html.parser
    bracketlab.core.formats.readers bracketlab.core.prepare bracketlab.core.tagging
    bracketlab.core.fusion bracketlab.core.induction bracketlab.core.terms bracketlab.core.scoring
    bracketlab.gui.views.compare"""
MODULES_AT_FIRST_PAINT = """
import os, sys
from benchmarks.window_probe import after_first_paint
from bracketlab.main import main

after_first_paint(lambda: (print(*sys.modules, flush=True), os._exit(0)))
main(sys.argv[1:])
"""


def test_nothing_heavy_is_imported_before_the_first_paint(project):
    add_lines(project, "No new rash .")
    command = [sys.executable, "-c", MODULES_AT_FIRST_PAINT, project.path]
    run = subprocess.run(
        command, cwd=ROOT / "tests", capture_output=True, text=True, timeout=120, check=True
    )
    imported = set(run.stdout.split())
    assert "bracketlab.gui.views.annotate.view" in imported
    assert imported & set(HEAVY.split()) == set()


@pytest.fixture
def slow_imports(project, open_window, monkeypatch):
    """A window whose other views are imported only once the event is set."""
    add_lines(project, "No new rash .", "No fever .")
    window, finished = open_window(project.path), threading.Event()
    monkeypatch.setattr(ViewEntry, "is_imported", property(lambda _: finished.is_set()))
    monkeypatch.setattr(ViewEntry, "import_code", lambda _: finished.wait())
    yield window, finished
    finished.set()


def test_keys_do_not_reach_the_old_view_while_a_new_one_opens(slow_imports, project, qtbot):
    window, finished = slow_imports
    before = snapshot(project)
    press("Ctrl+3", "Shift+Right", "Space", "Return", "Ctrl+7")
    assert snapshot(project) == before
    finished.set()
    qtbot.waitUntil(lambda: window.desk.view_name == "text")
    assert window.desk.current.isVisible() and not error_shown(window)


def test_going_back_drops_the_view_that_was_opening(slow_imports, qtbot):
    window, finished = slow_imports
    press("Ctrl+3", "Ctrl+1")
    assert window.desk.current.isVisible()
    finished.set()
    qtbot.waitUntil(lambda: not window.desk.loader.is_busy)
    assert window.desk.view_name == "annotate"
