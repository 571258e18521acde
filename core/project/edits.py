"""An edit is a value: the state of some things before and after. Reversing it swaps the two."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from bracketlab.core.project.values import Analysis, StoredSentence


@dataclass(frozen=True, slots=True)
class AnalysisChange:
    """In this and the other changes, None means that the thing does not exist."""

    layer: str
    sentence_id: int
    before: Analysis | None
    after: Analysis | None


@dataclass(frozen=True, slots=True)
class SentenceChange:
    """The project adds the changes that carry every layer's brackets over to the new tokens."""

    before: StoredSentence | None
    after: StoredSentence | None


@dataclass(frozen=True, slots=True)
class RecordChange:
    """Of any other fact that is kept as JSON, such as a reviewer's decision on a term."""

    kind: str
    key: str
    before: Any
    after: Any


@dataclass(frozen=True, slots=True)
class HeldOutChange:
    """Moves sentences into the test set or out of it. List only those that move."""

    sentence_ids: tuple[int, ...]
    before: bool
    after: bool


Change: TypeAlias = AnalysisChange | SentenceChange | RecordChange | HeldOutChange


@dataclass(frozen=True, slots=True)
class Edit:
    title: str
    """Follows "Undo" in the menu: "add bracket"."""
    changes: tuple[Change, ...]
    sentence_id: int | None = None
    """Where to look to see it."""

    def reversed(self) -> Edit:
        swapped: list[Any] = list(self.changes[::-1])
        changes = [replace(change, before=change.after, after=change.before) for change in swapped]
        return replace(self, changes=tuple(changes))

    @property
    def changes_sentences(self) -> bool:
        return any(isinstance(change, SentenceChange | HeldOutChange) for change in self.changes)
