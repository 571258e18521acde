"""A project, and the one way to change it by hand: an edit, on disk before `apply` returns."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import Self

from bracketlab.core.project.carrying import carried_analysis
from bracketlab.core.project.database import (
    Database,
    ProjectError,
    create_database,
    is_project_file,
)
from bracketlab.core.project.edits import (
    AnalysisChange,
    Change,
    Edit,
    HeldOutChange,
    RecordChange,
    SentenceChange,
)
from bracketlab.core.project.history import History
from bracketlab.core.project.layers import Layers
from bracketlab.core.project.rows import dumps
from bracketlab.core.project.sentences import Documents, Sentences
from bracketlab.core.project.shelves import Models, Records


class Project:
    def __init__(self, path: Path, read_only: bool = False) -> None:
        """Open an existing project."""
        self._database = Database(path, read_only)
        self._history = History(self._database)
        self.path = self._database.path
        self.read_only = self._database.read_only
        self.documents = Documents(self._database)
        self.sentences = Sentences(self._database)
        self.layers = Layers(self._database)
        self.models = Models(self._database)
        self.records = Records(self._database)

    @classmethod
    def create(cls, path: Path) -> Self:
        create_database(path)
        return cls(path)

    def close(self) -> None:
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[Project], tuple[Path, bool]]:
        """A background job that is handed a project opens the file for itself."""
        return Project, (self.path, self.read_only)

    def transaction(self) -> AbstractContextManager[None]:
        """Make several writes one. Keep it short: other writers wait."""
        return self._database.transaction()

    def copy_to(self, path: Path) -> None:
        """Never over another project: that could be somebody's gold."""
        if is_project_file(path):
            raise ProjectError(path, "is a project already; choose another name for the copy.")
        self._database.copy_to(path)

    def apply(self, edit: Edit) -> Edit:
        """Make the edit and add it to the history. Gives it back with any changes it entailed."""
        with self.transaction():
            made = self._make(edit)
            self._history.add(made)
        return made

    def undo(self) -> Edit | None:
        """Gives the reversed edit, as made."""
        with self.transaction():
            edit = self._history.take(undone=False)
            return edit and self._make(edit.reversed())

    def redo(self) -> Edit | None:
        with self.transaction():
            edit = self._history.take(undone=True)
            return edit and self._make(edit)

    @property
    def undo_title(self) -> str | None:
        return self._history.title(undone=False)

    @property
    def redo_title(self) -> str | None:
        return self._history.title(undone=True)

    def _make(self, edit: Edit) -> Edit:
        edit = self._with_layers_carried(edit)
        for change in edit.changes:
            self._make_change(change)
        for change in edit.changes:
            if isinstance(change, AnalysisChange) and change.after is not None:
                # Raises, and so undoes the transaction, if the brackets do not form a tree.
                change.after.tree(self.sentences[change.sentence_id].sentence)
        return edit

    def _make_change(self, change: Change) -> None:
        match change:
            case AnalysisChange(layer, sentence_id, before, after):
                self._expect(self.layers.analysis(layer, sentence_id) == before)
                self.layers._put(layer, sentence_id, after)
            case SentenceChange(before, after):
                sentence_id = next(state.id for state in (before, after) if state is not None)
                self._expect(self.sentences.get(sentence_id) == before)
                self.sentences._replace(before, after)
            case RecordChange(kind, key, before, after):
                self._expect(self.records.get(kind, key) == json.loads(dumps(before)))
                self.records.put(kind, key, after)
            case HeldOutChange(sentence_ids, _, after):
                sql = "UPDATE sentences SET held_out = ? WHERE id = ?"
                self._database.write_many(sql, ((after, moved) for moved in sentence_ids))

    def _expect(self, unchanged: bool) -> None:
        if not unchanged:
            cause = "has changed since this edit was prepared, so nothing was overwritten."
            raise ProjectError(self.path, cause)

    def _with_layers_carried(self, edit: Edit) -> Edit:
        retokenised = [change for change in edit.changes if isinstance(change, SentenceChange)]
        if not retokenised:
            return edit
        old_ids = {change.before.id for change in retokenised if change.before}
        new_ids = {change.after.id for change in retokenised if change.after}
        self.models._pass_on_learning(old_ids, new_ids)
        others = [
            change
            for change in edit.changes
            if not (isinstance(change, AnalysisChange) and change.sentence_id in old_ids | new_ids)
        ]
        carried = [
            change
            for layer in self.layers.all()
            for change in self._carried(layer.name, edit, retokenised, old_ids | new_ids)
        ]
        return replace(edit, changes=(*others, *carried))

    def _carried(
        self, layer: str, edit: Edit, retokenised: list[SentenceChange], ids: set[int]
    ) -> Iterator[AnalysisChange]:
        """The edit's own changes to the layer while they still fit: those restore it exactly.

        A layer that was parsed or imported after the edit is carried over afresh.
        """
        current = self.layers.analyses(layer, ids)
        recorded = [
            change
            for change in edit.changes
            if isinstance(change, AnalysisChange)
            and (change.layer == layer and change.sentence_id in ids)
        ]
        if {change.sentence_id: change.before for change in recorded if change.before} == current:
            yield from recorded
            return
        old = sorted((c.before for c in retokenised if c.before), key=lambda s: s.sentence.start)
        sources = [(stored.sentence, current.get(stored.id)) for stored in old]
        new = {change.after.id: change.after.sentence for change in retokenised if change.after}
        for sentence_id in sorted(ids):
            after = carried_analysis(sources, new[sentence_id]) if sentence_id in new else None
            if after or sentence_id in current:
                yield AnalysisChange(layer, sentence_id, current.get(sentence_id), after)
