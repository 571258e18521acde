"""How fast `mdl` searches, and how fast the debugger shows a step. Times are CPU time."""

import os
import random
import resource
import tempfile
from contextlib import contextmanager
from pathlib import Path
from time import process_time

from bracketlab.core.induction import Method, Settings, induce, parser_of, to_model
from bracketlab.core.project import Project
from bracketlab.core.tasks.inputs import read_documents
from support.data import DATA

MDL = Settings(Method.MDL)


@contextmanager
def timed(title):
    start = process_time()
    yield
    print(f"| {title} | {process_time() - start:.1f} s |", flush=True)


def jumps(documents, model):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    from bracketlab.gui import theme
    from bracketlab.gui.services.workspace import Workspace
    from bracketlab.gui.views.induce.view import InduceView

    qInstallMessageHandler(lambda *message: None)  # The offscreen platform warns of size hints.
    app = QApplication.instance() or QApplication([])
    theme.apply_theme(app, theme.LIGHT)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BRACKETLAB_HOME"] = folder
        project = Project.create(Path(folder) / "notes.bracketlab")
        with project.transaction():
            ids = [each for document in documents for each in project.documents.add(document)]
        project.models.save("run", model, details={"sentence_ids": ids})
        workspace = Workspace(project)
        view = InduceView(workspace)
        view.resize(945, 650)
        view.show()
        app.processEvents()
        for page, title in enumerate(("changes", "grammar")):
            view.pages.setCurrentIndex(page)
            times = []
            for step in [0, *random.Random(1).sample(range(view.stored.run.last_step), 60)]:
                start = process_time()
                view.transport.jump(step)
                app.processEvents()
                times.append(1000 * (process_time() - start))
            median, most = sorted(times)[len(times) // 2], max(times)
            print(
                f"| a jump, painted, showing {title} | median {median:.0f} ms, most {most:.0f} ms |"
            )
        view.close()
        workspace.close()


def main():
    print("| What | Measured |\n|---|---|")
    documents, sentences = [], []
    with timed("reading and tagging the notes"):
        for document in read_documents([DATA / "notes" / "all-notes.csv"]):
            documents.append(document)
            sentences += document.sentences
            if len(sentences) >= 40_000:
                break
    for settings in (MDL, Settings()):  # Compiling is paid once per installation.
        parser_of(induce(sentences[:50], settings)).parse(sentences[0])
    for settings in (Settings(), MDL):
        with timed(f"`{settings.method}` on {len(sentences):,} sentences, recorded and packed"):
            run = induce(sentences, settings)
            model = to_model(run)
            model.to_bytes()
        parser = parser_of(run)
        with timed("parsing 4,000 of them with it"):
            for sentence in sentences[:4_000]:
                parser.parse(sentence)
    print(
        f"| peak memory so far | {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB |"
    )
    jumps(documents, model)
