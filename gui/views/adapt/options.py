"""Asking how to adapt, and to what further text."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QSpinBox, QWidget

from bracketlab.core.adaptation import Kind, Settings
from bracketlab.core.adaptation.settings import MAX_DIMENSIONS, MAX_NEIGHBOURS
from bracketlab.gui.widgets.basics import Chooser, ElidedLabel, button, panel, row
from bracketlab.gui.widgets.dialogs import ask_files, ask_form

_KINDS = {
    Kind.BIGRAM: "The word on either side (2-gram)",
    Kind.TRIGRAM: "Both sides together (3-gram)",
    Kind.FOURGRAM: "One before and two after (4-gram)",
    Kind.BAG_OF_WORDS: "Any word nearby (bag of words)",
}
_EXPLANATION = (
    "Each unseen word borrows from the known words that stand in the most similar contexts. "
    "More text of the same kind gives better neighbours; it is read, and not imported."
)


def ask_options(parent: QWidget, settings: Settings) -> tuple[Settings, list[Path]] | None:
    kind = Chooser("Context")
    kind.offer([(title, each.value) for each, title in _KINDS.items()], settings.kind.value)
    dimensions = QSpinBox(minimum=1, maximum=MAX_DIMENSIONS, value=settings.dimensions)
    neighbours = QSpinBox(minimum=1, maximum=MAX_NEIGHBOURS, value=settings.neighbours)
    paths: list[Path] = []
    chosen = ElidedLabel("None", "muted")

    def choose_files() -> None:
        paths[:] = ask_files(chosen.window(), "More text to adapt to")
        chosen.setText(", ".join(path.name for path in paths) or "None")

    fields = [
        ("Context", kind),
        ("Contexts counted (D)", dimensions),
        ("Neighbours (k)", neighbours),
        ("More text", panel(row((chosen, 1), button("Choose files…", choose_files)))),
    ]
    if not ask_form(parent, "Adapt with options", _EXPLANATION, fields, accept="Adapt"):
        return None
    settings = replace(settings, dimensions=dimensions.value(), neighbours=neighbours.value())
    return replace(settings, kind=Kind(kind.currentData())), paths
