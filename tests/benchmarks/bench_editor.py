"""The editor in a project of 100,000 sentences."""

import os
import random
import tempfile
import time
from collections import defaultdict
from dataclasses import replace
from itertools import cycle
from pathlib import Path
from statistics import median, quantiles

from bracketlab.core.formats.penn import read_trees
from bracketlab.core.fusion import builtin_parser
from bracketlab.core.model import Constraints, Sentence
from bracketlab.core.project import Analysis, Project, SentenceFilter
from bracketlab.core.project.conventions import choose_labelled
from bracketlab.core.scoring import RIGHT_BRANCHING
from bracketlab.core.tasks.inputs import read_documents
from support.data import DATA

SENTENCES = 100_000


def build(path, sentences):
    """The discharge summaries over and over; the second half is done, to fill the layer.

    A note with a list of drugs of 100 tokens comes first.
    """
    notes = cycle(read_documents([DATA / "notes" / "discharge"]))
    with Project.create(path) as project, project.transaction():
        project.layers.add("gold")
        choose_labelled(project, True)
        project.documents.add(*read_documents([DATA / "notes" / "discharge" / "2792.txt"]))
        count = 0
        while count < sentences:
            note = next(notes)
            ids = project.documents.add(replace(note, name=f"{count} {note.name}"))
            count += len(ids)
            if count > sentences / 2:
                trees = (RIGHT_BRANCHING.parse(sentence).tree for sentence in note.sentences)
                project.layers.fill("gold", zip(ids, map(Analysis.of_tree, trees), strict=True))
    return path


def timed(action, clock=time.perf_counter):
    start = clock()
    action()
    return 1000 * (clock() - start)


def key_times(path, turns=400):
    """CPU time, at 1280×720, with labels."""
    from PySide6.QtWidgets import QApplication

    from bracketlab.gui import theme
    from bracketlab.gui.shell.window import MainWindow
    from support.window import press

    application = QApplication.instance() or QApplication([])
    theme.apply_theme(application, theme.LIGHT)
    window = MainWindow()
    window.open_project(path, "annotate")
    window.resize(1280, 720)
    window.show()
    window.activateWindow()
    view = window.desk.current
    while view.suggester.is_loading:
        application.processEvents()
        time.sleep(0.01)
    # Repeats would be offered their gold; time the slower case, a parse at every key.
    view.project.layers.done_repeat = lambda layer, stored: None
    view.suggester.learn_if_due = lambda: None
    view.offers.timer.setInterval(10**6)  # They wait for a pause, and are timed on their own.
    times = defaultdict(list)

    def time_key(name, key):
        times[name].append(timed(lambda: press(key), time.process_time))

    for turn in range(turns):
        if view.editor.length > 3:
            press("Right", "Shift+Right")
            time_key(
                "Edit to repaint", "X" if view.editor.span in view.editor.draft.spans else "Space"
            )
            offer = view.offers.timer.timeout.emit
            times["Alternatives, after a pause"].append(timed(offer, time.process_time))
        if turn % 2:
            time_key("Next sentence", "PgDown")
        else:
            press(*["Return"] * bool(view.editor.faults))
            time_key("Mark done and go on", "Return")
    view.workspace.go_to(view.project.sentences.ids(SentenceFilter(min_length=100))[0])
    press("Shift+X")
    for _ in range(40):
        press("Right", "Shift+Right")
        if not view.editor.draft.clashes(view.editor.span):
            key = "X" if view.editor.span in view.editor.draft.spans else "Space"
            time_key(f"Edit to repaint, {view.editor.length} tokens", key)
    window.close()
    return times


def reparse_times(trees):
    parser, chance = builtin_parser(), random.Random(1)
    times = []
    for tree in (tree for tree in trees if len(tree) >= 38):
        fixed = Constraints(frozenset(chance.sample(sorted(tree.spans), 2)))
        sentence = Sentence.from_words(tree.words)
        times.append(timed(lambda s=sentence, f=fixed: parser.parse(s, f), time.process_time))
    return times


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    trees = read_trees(DATA / "craft" / "dev-1000.mrg")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BRACKETLAB_HOME"] = folder
        large = build(Path(folder, "large"), SENTENCES)
        print("| CPU time | Median, ms | 95th percentile, ms |\n|---|--:|--:|")
        times = {**key_times(large), "Re-parse of 38 to 40 tokens": reparse_times(trees)}
        del os.environ["BRACKETLAB_HOME"]
    for name, each in times.items():
        print(f"| {name} | {median(each):.0f} | {quantiles(each, n=20)[-1]:.0f} |")
