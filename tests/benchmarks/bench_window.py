"""The window's start beside the first release's, and the longest stall as each view first opens.

BRACKETLAB_RELEASE is the first release's environment; without it only today's start is measured.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.bench_editor import SENTENCES, build
from bracketlab.core.project import Project
from bracketlab.core.tasks.corpus.demo import analyse_demo, create_demo
from bracketlab.gui.views import VIEWS

PROBE = Path(__file__).with_name("window_probe.py")
STARTS = 9
FIRST_FORMAT = """
import sqlite3, sys
from pathlib import Path
from bracketlab.core.project import Project

Project.create(Path(sys.argv[2])).close()
with sqlite3.connect(sys.argv[2]) as old:
    old.execute("ATTACH ? AS new", sys.argv[1:2])
    for table in "documents sentences layers analyses records".split():
        columns = ",".join(row[1] for row in old.execute(f"PRAGMA main.table_info({table})"))
        old.execute(f"INSERT INTO main.{table} SELECT {columns} FROM new.{table}")
"""
"""Run by the first release: the same project, in the format that it can open."""


def probe(python, *arguments):
    command = [python, PROBE, *arguments]
    return float(subprocess.run(command, capture_output=True, check=True, timeout=600).stdout)


def release_python():
    if not (given := os.environ.get("BRACKETLAB_RELEASE")):
        return None
    places = Path(given).parent, Path(given, "bin"), Path(given, ".venv", "bin")
    return next(place / "python" for place in places if (place / "python").is_file())


def starts(folder):
    """The two take turns, so that a busy spell of the machine falls on both."""
    print("| CPU ms to the first paint | Today | 1.0.0 |\n|---|--:|--:|")
    for size in (300, SENTENCES):
        runs = [(sys.executable, build(folder / f"{size}.bracketlab", size))]
        if python := release_python():
            runs.append((python, folder / f"{size}-old.bracketlab"))
            subprocess.run([python, "-c", FIRST_FORMAT, runs[0][1], runs[1][1]], check=True)
        _warming, *times = ([probe(*run) for run in runs] for _ in range(1 + STARTS))
        medians = " | ".join(f"{median(each):.0f}" for each in zip(*times, strict=True))
        print(f"| {size:,} sentences | {medians} |", flush=True)


def stalls(folder):
    demo = create_demo(folder / "demo.bracketlab")
    with Project(demo) as project:
        analyse_demo(project)
    cases = (demo,), (demo, "--at-once"), (folder / f"{SENTENCES}.bracketlab",)
    print(f"\n| Longest stall, CPU ms | Demo | … at once | {SENTENCES:,} sentences |")
    print("|---|--:|--:|--:|")
    for entry in VIEWS:
        found = []
        for number, (path, *options) in enumerate(cases):
            copy = shutil.copy(path, folder / f"{entry.name}-{number}.bracketlab")
            found.append(f"{probe(sys.executable, copy, entry.name, *options):.0f}")
            Path(copy).unlink()
        print(f"| {entry.title} | {' | '.join(found)} |", flush=True)


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BRACKETLAB_HOME"] = folder
        starts(Path(folder))
        stalls(Path(folder))
        del os.environ["BRACKETLAB_HOME"]
