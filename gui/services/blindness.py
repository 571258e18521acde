"""Who must not see a parser's tree of which sentence. Annotate has the switch; all views obey."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from bracketlab.core.project import StoredSentence
from bracketlab.core.project.conventions import requires_blind

if TYPE_CHECKING:
    from bracketlab.gui.services.workspace import Workspace

_REQUIRED = "This sample is to be done blind, so no parser’s tree is shown."
_UNTIL_DONE = (
    "so no parser’s tree of it is shown until it is marked done. "
    "The Blind switch in Annotate turns that off."
)


class Blindness(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.is_required = requires_blind(workspace.project)
        self._switches = {False: workspace.recall("blind") == "yes", True: True}
        """By whether a sentence is in the test set, whose switch is on again at every start."""

    def is_on(self, in_test_set: bool) -> bool:
        return self.is_required or self._switches[in_test_set]

    def toggle(self, in_test_set: bool) -> None:
        self._switches[in_test_set] = not self.is_on(in_test_set)
        self._workspace.remember("blind", "yes" if self._switches[False] else "no")
        self.changed.emit()

    def why_hidden(self, stored: StoredSentence) -> str:
        """What to say in place of a parser's tree; empty if the tree may be shown.

        A typed sentence is hidden if it repeats one that is.
        """
        project, layer = self._workspace.project, self._workspace.gold_layer
        if self.is_required:
            return _REQUIRED
        if not stored.id:
            twins = project.sentences.each(project.sentences.repeats(stored.sentence))
            return next(filter(None, map(self.why_hidden, twins)), "")
        if not (layer and self.is_on(stored.held_out)):
            return ""
        if (gold := project.layers.analysis(layer, stored.id)) and gold.done:
            return ""
        cause = "is in the test set" if stored.held_out else "is to be done blind"
        return f"This sentence {cause}, {_UNTIL_DONE}"
