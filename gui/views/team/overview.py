"""Who has done what, and how far each pair agrees."""

from collections.abc import Sequence
from operator import attrgetter
from typing import TypeAlias

from PySide6.QtWidgets import QWidget

from bracketlab.core.project.layers import Tally
from bracketlab.core.tasks.team.agreement import TITLES, Pair
from bracketlab.gui.widgets.basics import STRETCH, card, column, label, row
from bracketlab.gui.widgets.table import Column, Table
from bracketlab.gui.widgets.warning_line import WarningLine

Person: TypeAlias = tuple[str, Tally]

_MOST_CAUTIONS = 3
_PEOPLE: list[Column[Person]] = [
    Column("Layer", lambda person: person[0], stretch=True),
    Column("Done", lambda person: person[1].done, ",d"),
    Column("Started", lambda person: person[1].draft, ",d"),
    Column(
        "Seconds a sentence",
        lambda person: person[1].seconds / person[1].timed if person[1].timed else None,
        ".0f",
    ),
]
_FIGURES = {
    "sentences": (",d", "That both have marked done."),
    "f1": (".1f", "Over distinct spans, without punctuation, single words and whole sentences."),
    "low": (".1f", "The bootstrap interval of the unlabelled F1."),
    "high": (".1f", "The bootstrap interval of the unlabelled F1."),
    "complete_match": (".1f", "The percentage of sentences in which all those spans agree."),
    "labelled_f1": (".1f", "By EVALB's usual rules, if both use labels."),
    "same_label": (".1f", "The percentage of the brackets that both drew that have one label."),
}
_PAIRS: list[Column[Pair]] = [
    Column("Pair", lambda pair: f"{pair.first} and {pair.second}", stretch=True),
    *(
        Column(TITLES[name], attrgetter(name), form, tip=tip)
        for name, (form, tip) in _FIGURES.items()
    ),
]


class Overview(QWidget):
    def __init__(self, export: QWidget) -> None:
        super().__init__()
        self.pairs: Table[Pair] = Table("Agreement", _PAIRS)
        self.people: Table[Person] = Table("Annotators", _PEOPLE)
        self.cautions = WarningLine("Cautions")
        hint = label("Enter or a double click opens a pair in Compare.", "muted")
        heading = row(label("Agreement", "heading"), hint, STRETCH, export, spacing=12)
        pairs = card(heading, (self.pairs, 1), self.cautions)
        people = card(label("Annotators", "heading"), (self.people, 1))
        self.setLayout(column((pairs, 3), (people, 2), spacing=10))
        self.setFocusProxy(self.pairs)

    def show_pairs(self, pairs: Sequence[Pair]) -> None:
        self.pairs.show_rows(pairs)
        cautions = [pair.caution for pair in pairs if pair.caution]
        if (more := len(cautions) - _MOST_CAUTIONS) > 0:
            cautions[_MOST_CAUTIONS:] = [f"So did {more} more of the pairs."]
        self.cautions.say(*cautions)
