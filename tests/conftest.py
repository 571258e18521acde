import multiprocessing
import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As in main.py, and before numpy loads.

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Settings, backups and the demo go to a folder of the test's own, never the developer's."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("BRACKETLAB_HOME", str(home))
    return home


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run a command line in this process."""
    from bracketlab.core.cli.app import run_command

    def run(*arguments):
        capsys.readouterr()
        status = run_command([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def project(tmp_path):
    from bracketlab.core.project import Project

    with Project.create(tmp_path / "test.bracketlab") as empty:
        yield empty


@pytest.fixture
def open_window(qtbot, qapp):
    """open_window(*paths, view=None) starts the window as the command line does."""
    from bracketlab.gui import theme
    from bracketlab.gui.app import start
    from bracketlab.gui.shell.window import MainWindow
    from bracketlab.gui.views import VIEWS

    for entry in VIEWS:  # So that a view opens at once, whichever test ran before.
        entry.import_code()
    theme.apply_theme(qapp, theme.LIGHT)
    windows = []

    def opened(*paths, view=None):
        window = MainWindow()
        windows.append(window)
        qtbot.addWidget(window)
        start(window, paths, view)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    yield opened
    for window in windows:
        window.close()
    assert not multiprocessing.active_children(), "a job outlived its window"
