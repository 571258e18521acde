"""Results that took long to compute, kept in the project so that they outlast the window."""

import json
from datetime import datetime
from typing import Any, NamedTuple

from bracketlab.core.project import Project


class Kept(NamedTuple):
    value: Any
    time: str

    @property
    def remark(self) -> str:
        """Gold and sentences may have changed since, so a result always shows its age."""
        return f"Computed {self.time}."


class Results:
    """Values are JSON. A read-only project keeps them only while it is open."""

    def __init__(self, project: Project, kind: str) -> None:
        self._project, self._kind = project, kind
        self._unsaved: dict[str, bytes] = {}

    def get(self, key: str) -> Kept | None:
        """A result that cannot be read counts as none, since it can be computed again."""
        data = self._unsaved.get(key) or self._project.attachments.get(self._kind, key)
        try:
            return Kept(*json.loads(data)) if data else None
        except (ValueError, TypeError):
            return None

    def keep(self, key: str, value: Any) -> None:
        kept = Kept(value, datetime.now().strftime("%Y-%m-%d %H:%M"))
        self._unsaved[key] = data = json.dumps(kept, separators=(",", ":")).encode()
        if not self._project.read_only:
            self._project.attachments.put(self._kind, key, data)
            del self._unsaved[key]

    def remove(self, key: str) -> None:
        self._project.attachments.put(self._kind, key, None)
