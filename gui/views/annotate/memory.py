"""What corrections have taught: in this sitting, and in earlier ones once they are recalled."""

from __future__ import annotations

from functools import partial
from threading import Event
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from bracketlab.core.model import BracketlabError, Parser
from bracketlab.core.project import Project
from bracketlab.gui.services.loader import Loader
from bracketlab.gui.services.workspace import Workspace

if TYPE_CHECKING:  # It brings in numpy, which the first paint does not wait for.
    from bracketlab.core.tasks.annotating.teaching import Lessons


class Memory(QObject):
    """Of one layer at a time: one annotator's corrections must not reach another's suggestions."""

    recalled = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._loader, self._stop = Loader(), Event()
        self._layer: str | None = None
        self._lessons: Lessons | None = None
        self._outdated: set[int] = set()
        """The sentences that have changed while the earlier lessons are being recalled."""

    @property
    def is_recalling(self) -> bool:
        return self._loader.is_busy

    def lessons(self, parser: Parser, labelled: bool) -> Lessons:
        """For the gold layer. The first call for it starts recalling, in a thread."""
        from bracketlab.core.tasks.annotating.teaching import Lessons

        project, layer = self._workspace.project, self._workspace.gold_layer
        if self._lessons is None or layer != self._layer:
            self.clear()
            self._layer, self._lessons = layer, Lessons()
            if layer:
                recall = partial(_recall, project, layer, parser, labelled, self._stop)
                self._loader.start(recall, self._take, self._go_without)
        return self._lessons

    def forget(self, sentence_id: int) -> None:
        if self._lessons:
            self._lessons.forget(sentence_id)
        if self.is_recalling:
            self._outdated.add(sentence_id)

    def clear(self) -> None:
        self._stop.set()
        self._loader.close()
        # A new loader, so that what the old one may still deliver is dropped.
        self._loader, self._stop = Loader(), Event()
        self._lessons, self._outdated = None, set()

    def _take(self, earlier: Lessons) -> None:
        for sentence_id in self._outdated:
            earlier.forget(sentence_id)
        if self._lessons and earlier.state:
            earlier.take_over(self._lessons)
            self._lessons = earlier
            self.recalled.emit()

    def _go_without(self, error: BracketlabError) -> None:
        self._workspace.report(f"Your earlier corrections could not be recalled. {error}")


def _recall(project: Project, layer: str, parser: Parser, labelled: bool, stop: Event) -> Lessons:
    from bracketlab.core.tasks.annotating.recalling import recalled_lessons

    with Project(project.path, read_only=True) as own:  # A connection belongs to one thread.
        return recalled_lessons(own, layer, parser, labelled, stop)
