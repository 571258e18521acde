"""The scored sentences, worst first. A row is a sentence's place in the comparison."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from bracketlab.core.project import Project
from bracketlab.core.tasks.evaluating.compare import Findings
from bracketlab.gui.widgets.basics import ElidedLabel, button, column, row
from bracketlab.gui.widgets.table import Column, Table

_TEXTS_READ_SINGLY = 500


class SentenceTable(QWidget):
    chosen = Signal(int)
    """With the sentence's id."""
    widened = Signal()

    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self._ids: Sequence[int] = ()
        self._places: dict[int, int] = {}
        self._wrong: list[int] = []
        self._by_errors: list[int] = []
        self._texts: dict[int, str] = {}
        self.caption = ElidedLabel(role="muted")
        self.caption.setMinimumHeight(28)
        self.show_all = button("Show all", self.widened.emit, "quiet", "close")
        self.show_all.hide()
        self.table = Table[int]("Scored sentences", [Column("F1", lambda _: None, ".0f")])
        self.table.chosen.connect(lambda place: self.chosen.emit(self._ids[place]))
        self.table.clicked.connect(
            lambda index: self.chosen.emit(self._ids[self.table.rows[index.row()]])
        )
        self.table.sort_by(0)
        self.setLayout(column(row((self.caption, 1), self.show_all), (self.table, 1), spacing=0))

    @property
    def first_id(self) -> int | None:
        return self._ids[self.table.rows[0]] if self.table.rows else None

    def __contains__(self, sentence_id: int) -> bool:
        return self._places.get(sentence_id) in self.table.rows

    def has_error(self, sentence_id: int) -> bool:
        return sentence_id in self._places and self._wrong[self._places[sentence_id]] > 0

    def clear(self) -> None:
        self.table.show_rows(())
        self.caption.clear()
        self.show_all.hide()

    def show_findings(self, findings: Findings) -> None:
        self.clear()
        self._ids, self._texts = findings.ids, {}
        self._places = {sentence_id: place for place, sentence_id in enumerate(findings.ids)}
        test, earlier = findings.comparison.test, findings.comparison.earlier
        each = test.score.each
        wrong = each.gold + each.test - 2 * each.matched
        self._wrong = wrong.tolist()
        self._by_errors = np.argsort(-wrong, kind="stable").tolist()
        columns = [_numbers("F1", each.f1, ".0f", "This sentence's F1")]
        if earlier:
            change = each.f1 - earlier.score.each.f1
            columns.append(_numbers("Change", change, "+.0f", f"In F1, since {earlier.name}"))
        else:  # With both, too little of the sentence would show.
            columns.append(_numbers("Wrong", wrong, "d", "Brackets that are on one side only"))
        columns.append(Column("Sentence", self._text, stretch=True))
        self.table.show_rows((), columns)
        self.narrow(None)

    def narrow(self, ids: Sequence[int] | None, name: str = "") -> None:
        """To these sentences, or to all."""
        wanted = set(self._ids if ids is None else ids)
        places = [place for place in self._by_errors if self._ids[place] in wanted]
        self.table.show_rows(places)
        count = f"{len(places):,} sentence{'s' * (len(places) != 1)}"
        self.caption.setText(f"{count}: {name}" if name else count)
        self.show_all.setVisible(ids is not None)

    def select(self, sentence_id: int | None) -> None:
        self.table.select(None if sentence_id is None else self._places.get(sentence_id))

    def step(self, offset: int) -> None:
        target = self.table.currentIndex().row() + offset
        if 0 <= target < len(self.table.rows):
            self.table.selectRow(target)

    def _text(self, place: int) -> str:
        """Read as rows come into view; sorting by text asks for them all."""
        sentence_id = self._ids[place]
        if sentence_id not in self._texts:
            wanted = self._ids if len(self._texts) > _TEXTS_READ_SINGLY else [sentence_id]
            self._texts |= dict.fromkeys(wanted, "") | self._project.sentences.texts(wanted)
        return self._texts[sentence_id]


def _numbers(title: str, values: np.ndarray, spec: str, tip: str) -> Column[int]:
    listed = [None if math.isnan(value) else value for value in values.tolist()]
    return Column(title, listed.__getitem__, spec, tip=tip)
