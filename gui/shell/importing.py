"""An import in the window: a preview if it is large, the job, and a report that stays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from bracketlab.core.formats.decoding import EncodingError
from bracketlab.core.formats.folders import all_files, file_of
from bracketlab.core.formats.readers.detection import format_titles
from bracketlab.core.formats.sources import Preview, UnclearColumnError
from bracketlab.core.model import InputError
from bracketlab.core.model.wording import counted
from bracketlab.core.tasks.corpus.importing import (
    Imported,
    Request,
    import_request,
    preview_request,
)
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.widgets import dialogs
from bracketlab.gui.widgets.basics import Chooser

LARGE_BYTES, LARGE_FILES = 2_000_000, 500
_MOST_LINES = 4
_PREVIEW_CHARACTERS = 4_000


@dataclass(frozen=True)
class Importer:
    workspace: Workspace
    parent: QWidget

    def start(self, request: Request) -> None:
        if not _is_large(request.paths):
            self._run(request)
            return
        self.workspace.jobs.start(
            f"Looking at {request.paths[0].name}",
            preview_request,
            *(self.workspace.project, request),
            on_done=lambda found: self._confirm(request, found) if found else self._run(request),
        )

    def _confirm(self, request: Request, found: Preview) -> None:
        text = QPlainTextEdit(found.document.text[:_PREVIEW_CHARACTERS])
        text.setReadOnly(True)
        text.setMinimumSize(600, 320)
        text.setTabChangesFocus(True)
        form = Chooser("Read as")
        titles = [(title, name) for name, title in format_titles().items()]
        form.offer([("Whatever each file is", ""), *titles], request.format or "")
        details = "".join(f"; {detail}" for detail in found.details)
        advice = (
            f"{counted(found.files, 'file')}, {found.size / 1e6:,.1f} MB. This is the first note, "
            f'"{found.document.name}", read as {found.format}{details}.'
        )
        fields = [("Read as", form), ("First note", text)]
        if dialogs.ask_form(self.parent, "Before a large import", advice, fields, "Import"):
            chosen = replace(request, format=form.currentData() or None)
            (self._run if chosen == request else self.start)(chosen)

    def _run(self, request: Request) -> None:
        paths = request.paths
        title = f"Importing {paths[0].name}" + f" and {len(paths) - 1} more" * (len(paths) > 1)
        self.workspace.jobs.start(
            title,
            import_request,
            *(self.workspace.project, request),
            on_done=lambda imported: self._report(request, imported),
        )

    def _report(self, request: Request, imported: Imported) -> None:
        workspace, reading = self.workspace, imported.reading
        workspace.announce_contents()
        workspace.note(str(imported))
        # Opening the same notes again imports them again, which is no news.
        if imported.documents or imported.trees or imported.held or reading.omissions:
            held = " The Team view's Held back page shows both versions." * bool(imported.held)
            summary = f"{imported}{held} {reading.summary}"
            workspace.inform("\n".join([summary, *_first_few(reading.omissions)]))
        if left := [each for each in imported.problems if not self._ask_and_retry(request, each)]:
            workspace.report("\n".join([str(imported), *_first_few(left)]))

    def _ask_and_retry(self, request: Request, problem: InputError) -> bool:
        """Where a file is ambiguous rather than bad, the user can settle it."""
        source = Path(problem.source)
        # A member of an archive is read again by way of the archive.
        again = replace(request, paths=(file_of(problem.source),))
        if isinstance(problem, UnclearColumnError):
            question = f"Which column of {source.name} holds the text?"
            names = list(problem.candidates)
            if column := dialogs.ask_choice(self.parent, "Import", "Column", names, question):
                self.start(replace(again, column=column))
                return True
        elif isinstance(problem, EncodingError) and (
            encoding := dialogs.ask_encoding(self.parent, "Import", source)
        ):
            self.start(replace(again, encoding=encoding))
            return True
        return False


def _is_large(paths: Sequence[Path]) -> bool:
    files = [file for path in paths for file in all_files(path, lambda _: None) if file.is_file()]
    return len(files) >= LARGE_FILES or sum(file.stat().st_size for file in files) >= LARGE_BYTES


def _first_few(lines: Sequence[object]) -> list[str]:
    more = len(lines) - _MOST_LINES
    return [*map(str, lines[:_MOST_LINES]), *[f"… and {more} more."] * (more > 0)]
