"""Compare on 20,000 sentences, in the real window: how soon, and how smoothly."""

import gc
import os
import random
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from bracketlab.core.formats.penn import read_trees
from bracketlab.core.model import document_from_trees
from bracketlab.core.project import Analysis, LayerKind, Project
from bracketlab.core.scoring import BASELINES, UNLABELLED, score
from bracketlab.core.scoring.tree_arrays import TreeArrays
from support.data import DATA

SENTENCES = 20_000


def damaged(tree, chance):
    """One bracket in ten lost and one in twenty relabelled, to stand for a good parser."""
    kept = [bracket for bracket in tree.brackets if chance.random() > 0.1]
    return tree.with_brackets(b._replace(label="NP") if chance.random() < 0.05 else b for b in kept)


def build(path):
    trees = read_trees(DATA / "craft" / "train.mrg") + read_trees(DATA / "craft" / "dev.mrg")
    trees = trees[:SENTENCES]
    chance = random.Random(0)
    layers = {
        "gold": map(Analysis.of_tree, trees),
        "untagged": (replace(Analysis.of_tree(tree), tags=()) for tree in trees),
        "old": (Analysis.of_tree(damaged(tree, chance)) for tree in trees),
        "new": (Analysis.of_tree(damaged(tree, chance)) for tree in trees),
    }
    with Project.create(path) as project:
        ids = project.documents.add(document_from_trees("craft", trees))
        for name, analyses in layers.items():
            project.layers.add(name, LayerKind.MODEL if name in ("old", "new") else LayerKind.GOLD)
            project.layers.fill(name, zip(ids, analyses, strict=True))


class Watch:
    """Runs the event loop, and keeps the longest the window's thread was ever busy."""

    def __init__(self, application):
        self.application = application
        self.longest = 0.0

    def run(self, work):
        before = time.thread_time()
        work()
        self.longest = max(self.longest, time.thread_time() - before)

    def until(self, condition):
        while not condition():
            self.run(self.application.processEvents)
            time.sleep(0.01)
        self.run(self.application.processEvents)


def job_seconds():
    """Processor time of the jobs that have ended, from the start of their processes."""
    return sum(os.times()[2:4])


def measure(application, window, **request):
    workspace = window.desk.workspace
    watch, wall, processor = Watch(application), time.perf_counter(), job_seconds()
    watch.run(lambda: workspace.show_view("compare", **request))
    view = window.desk.current
    watch.until(lambda: view.findings is not None or window.banner.isVisible())
    figures = job_seconds() - processor, time.perf_counter() - wall
    assert view.findings.comparison.test.score.sentences == SENTENCES
    watch.until(lambda: not workspace.jobs.running)
    errors = job_seconds() - processor
    watch.run(lambda: view.tabs.tables["kind"].selectRow(0))
    watch.run(lambda: view.commands.run("all"))
    watch.run(lambda: view.sentences.table.sort_by(1, descending=True))
    return (
        f"{figures[0]:.2f} s | {figures[1]:.2f} s | {errors:.1f} s | {watch.longest * 1000:.0f} ms"
    )


def window_figures(folder):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ["BRACKETLAB_HOME"] = str(folder)
    from PySide6.QtWidgets import QApplication

    from bracketlab.gui import theme
    from bracketlab.gui.shell.window import MainWindow

    application = QApplication.instance() or QApplication([])
    theme.apply_theme(application, theme.LIGHT)
    window = MainWindow()
    window.open_project(folder / "compare.bracketlab", "compare")
    window.show()
    application.processEvents()
    window.desk.workspace.jobs.cancel()
    print("| 20,000 sentences | Figures: job CPU | wall | Errors too: job CPU | Longest stall |")
    print("|---|---|---|---|---|")
    for title, request in {
        "two layers": {"gold": "gold", "test": "old"},
        "two layers, gold without tags of its own": {"gold": "untagged", "test": "new"},
        "three layers": {"gold": "gold", "test": "new", "earlier": "old"},
    }.items():
        print(f"| {title} | {measure(application, window, **request)} |", flush=True)
    window.close()


def baseline_figures():
    gold = TreeArrays.of(read_trees(DATA / "craft" / "dev-1000.mrg"))
    scores = {one.name: score(gold, one.arrays(gold), UNLABELLED) for one in BASELINES.values()}
    print(
        "\nBaselines on dev-1000:",
        ", ".join(f"{name} {one.f1:.1f}" for name, one in scores.items()),
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        build(Path(folder) / "compare.bracketlab")
        gc.collect()
        window_figures(Path(folder))
    baseline_figures()
