import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from bracketlab.core.cli.app import run_command

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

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

    def run(*arguments):
        capsys.readouterr()
        status = run_command([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run
