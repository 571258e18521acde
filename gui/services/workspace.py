"""What the views of an open project share: the place in it, edits, jobs and messages."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress

from PySide6.QtCore import QObject, Signal

from bracketlab.core.model import BracketlabError
from bracketlab.core.project import (
    AnalysisChange,
    Edit,
    LayerKind,
    Project,
    ProjectError,
    SentenceChange,
    SentenceFilter,
    StoredSentence,
)
from bracketlab.core.project.search import Search
from bracketlab.core.tasks.corpus.demo import demo_path
from bracketlab.gui.services.blindness import Blindness
from bracketlab.gui.services.jobs import Jobs
from bracketlab.gui.services.trial import Trial
from bracketlab.gui.shell.settings import settings

DEFAULT_GOLD = "gold"
Request = tuple[tuple[str, object], ...]
"""The arguments of a view's `open_request`, as pairs, since Qt would convert a dict."""


class Workspace(QObject):
    sentence_changed = Signal()
    edited = Signal(object)
    """An Edit was made, undone or redone."""
    contents_changed = Signal()
    """Documents, layers or models came or went, or another gold layer was chosen."""
    queue_changed = Signal()
    reported = Signal(str)
    informed = Signal(str)
    noted = Signal(str)
    view_requested = Signal(str, object)
    import_requested = Signal()
    trial_requested = Signal()
    """A view that shows the sentence being tried is to be open."""
    test_queue_requested = Signal()
    """The sentence list is to hold the test set alone."""
    own_project_requested = Signal(object, object)
    """From the demo: the input to make a project for, and a request to the same view there."""

    def __init__(self, project: Project) -> None:
        super().__init__()
        self.project = project
        self.jobs = Jobs(self.report)
        self.trial = Trial(self.report)
        self._memory = "project-" + hashlib.sha256(bytes(project.path)).hexdigest()[:16]
        self.blindness = Blindness(self)
        self.queue: Sequence[int] = project.sentences.ids(SentenceFilter(header=False))
        """The ids in the sentence list, in its order."""
        self._last_position = 0
        self.search: Search | None = None
        """What the list was searched for, so that views can highlight it."""
        self.gold_layer = self.recall("gold_layer")
        """The layer being annotated; "" only in a read-only project that has none."""
        self._settle_gold_layer()
        # The place is kept only by a proper closing, so after a crash the last edit stands in.
        place = self.recall("sentence")
        self.remember("sentence", "")
        self.stored = project.sentences.get(int(place)) if place.isdigit() else None
        """The current sentence; None only in a project with no sentences."""
        self._reload_sentence(project.last_edited)

    @property
    def is_demo(self) -> bool:
        return self.project.path == demo_path().absolute()

    @property
    def shown(self) -> StoredSentence | None:
        """For views that change no sentence: the one being tried, or else the current one."""
        return self.trial.stored or self.stored

    def go_to(self, sentence_id: int) -> None:
        self.trial.close()
        if self.stored is None or sentence_id != self.stored.id:
            self.stored = self.project.sentences.get(sentence_id) or self.stored
            self.sentence_changed.emit()

    @property
    def position(self) -> int | None:
        """Of the current sentence in the queue, if it is there."""
        if self.stored is None:
            return None
        # It is asked for several times a key, and is as a rule next to where it last was.
        for start in (max(0, self._last_position - 1), 0):
            with suppress(ValueError):
                self._last_position = self.queue.index(self.stored.id, start)
                return self._last_position
        return None

    def step(self, offset: int) -> bool:
        """Move along the queue. False at its end."""
        target = 0 if (position := self.position) is None else position + offset
        if not 0 <= target < len(self.queue):
            return False
        self.go_to(self.queue[target])
        return True

    def set_queue(self, ids: Sequence[int]) -> None:
        self.queue = ids
        self.queue_changed.emit()

    def choose_gold_layer(self, name: str) -> None:
        self.gold_layer = name
        self.remember("gold_layer", name)
        self.announce_contents()

    def apply(self, edit: Edit) -> bool:
        """Whether it was made; if not, the user has been told why."""
        try:
            made = self.project.apply(edit)
        except BracketlabError as error:
            self.report(error)
            return False
        self._announce(made)
        return True

    def undo(self) -> None:
        self._revisit("Undid", self.project.undo())

    def redo(self) -> None:
        self._revisit("Redid", self.project.redo())

    def announce_contents(self) -> None:
        """Call after a job or a direct write has changed documents, layers or models."""
        self._settle_gold_layer()
        self._reload_sentence()
        self.contents_changed.emit()

    def report(self, problem: object) -> None:
        """Something failed: shown until the user dismisses it."""
        self.reported.emit(str(problem))

    def inform(self, message: str) -> None:
        """No failure, but it must be read: shown until the user dismisses it."""
        self.informed.emit(message)

    def note(self, message: str) -> None:
        """Something worked: shown for a moment in the status bar."""
        self.noted.emit(message)

    def show_view(self, name: str, **request: object) -> None:
        """Switch to a view, and hand the request to its `open_request`."""
        self.view_requested.emit(name, tuple(request.items()))

    def remember(self, key: str, value: str) -> None:
        """For this user and this project; kept outside the file, which may be read-only."""
        settings().setValue(f"{self._memory}/{key}", value)

    def recall(self, key: str, default: str = "") -> str:
        return str(settings().value(f"{self._memory}/{key}", default))

    def close(self) -> None:
        self.jobs.cancel()
        self.trial.leave()
        self.remember("gold_layer", self.gold_layer)
        self.remember("sentence", str(self.stored.id if self.stored else ""))
        self.project.close()

    def _revisit(self, verb: str, edit: Edit | None) -> None:
        if edit is None:
            return
        self._announce(edit)
        layers = {change.layer for change in edit.changes if isinstance(change, AnalysisChange)}
        elsewhere = len(layers) == 1 and self.gold_layer not in layers
        self.note(f"{verb} {edit.title}" + (f' in "{layers.pop()}".' if elsewhere else "."))
        if edit.sentence_id is not None:
            self.go_to(edit.sentence_id)

    def _announce(self, edit: Edit) -> None:
        if edit.changes_sentences:
            self._requeue([c for c in edit.changes if isinstance(c, SentenceChange)])
            self._reload_sentence(edit.sentence_id)
        self.edited.emit(edit)

    def _requeue(self, changes: list[SentenceChange]) -> None:
        """A split-off sentence follows its first half; a joined one leaves."""
        gone = {change.before.id for change in changes if change.before and not change.after}
        new = [change.after.id for change in changes if change.after and not change.before]
        kept = {change.after.id for change in changes if change.after and change.before}
        if gone or new:
            queue = [entry for entry in self.queue if entry not in gone]
            place = next((at for at, entry in enumerate(queue) if entry in kept), len(queue))
            self.set_queue([*queue[: place + 1], *new, *queue[place + 1 :]])

    def _reload_sentence(self, otherwise: int | None = None) -> None:
        wanted = [self.stored.id if self.stored else None, otherwise]
        sentences = self.project.sentences
        found: list[StoredSentence] = list(sentences.each(filter(None, wanted)))
        if not found:
            found = list(sentences.each(self.queue[:1]))
        if not found:
            first = sentences.ids(SentenceFilter(header=False)) or sentences.ids()
            found = list(sentences.each(first[:1]))
        self.stored = found[0] if found else None

    def _settle_gold_layer(self) -> None:
        layers = self.project.layers
        names = [layer.name for layer in layers.all(LayerKind.GOLD)]
        if self.gold_layer not in names:
            try:
                self.gold_layer = (names or [layers.add(layers.unused_name(DEFAULT_GOLD)).name])[0]
            except ProjectError:
                self.gold_layer = ""
