import random
import subprocess
import sys
import time

from bracketlab.core.project import Project
from support.projects import add_lines

EDITOR = """
import sys
from pathlib import Path
from bracketlab.core.project import *

project = Project(Path(sys.argv[1]))
while True:
    old = project.layers.analyses("gold", [1, 2])
    count = int(old[1].seconds) + 1 if old else 1
    new = Analysis(seconds=count, comment=str(count) * 3000)
    changes = tuple(AnalysisChange("gold", each, old.get(each), new) for each in (1, 2))
    project.apply(Edit(str(count), changes))
    print(count, flush=True)
"""


def test_a_killed_editor_leaves_every_acknowledged_edit_and_no_half_of_one(project):
    add_lines(project, "no rash", "no fever")
    project.layers.add("gold")
    project.close()
    chance = random.Random(7)
    for _ in range(8):
        command = [sys.executable, "-c", EDITOR, project.path]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as editor:
            first = editor.stdout.readline()
            time.sleep(chance.uniform(0, 0.06))
            editor.kill()
            acknowledged = int((first + editor.stdout.read()).split()[-1])
        with Project(project.path) as survivor:
            assert survivor._database.value("PRAGMA integrity_check") == "ok"
            one, two = survivor.layers.analyses("gold", [1, 2]).values()
            assert one == two
            assert acknowledged <= one.seconds <= acknowledged + 1
            assert survivor.undo_title == str(int(one.seconds))


def test_opening_a_project_again_leaves_the_lock_of_an_edit_under_way(project):
    rival = "import sqlite3, sys; sqlite3.connect(sys.argv[1], 0).execute('BEGIN IMMEDIATE')"
    with project.transaction():
        project.layers.add("gold")
        Project(project.path, read_only=True).close()
        tried = subprocess.run([sys.executable, "-c", rival, project.path], capture_output=True)
    assert b"database is locked" in tried.stderr
