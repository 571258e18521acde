"""The score taken apart. Every row, and every point of the plot, is a click from its sentences."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from bracketlab.core.formats.writers.tables import Cell
from bracketlab.core.scoring.breakdowns import by_change
from bracketlab.core.scoring.error_groups import ErrorGroup
from bracketlab.core.scoring.error_kinds import Mistake
from bracketlab.core.scoring.tree_arrays import Flags, Ints
from bracketlab.core.tasks.evaluating import score_tables as tables
from bracketlab.core.tasks.evaluating.compare import Details, Findings
from bracketlab.gui.views.compare.length_page import LengthPage
from bracketlab.gui.widgets.table import Column, Table

_Row: TypeAlias = Sequence[Cell]
_TITLES = {
    "kind": "Errors",
    "pattern": "Patterns",
    "length": "Length",
    "label": "Labels",
    "section": "Sections",
    "change": "Changes",
}
_ONLY_IN_EXPORTS = frozenset({"Matched", "In test", "Example"})
_SHORT_TITLES = {"Share": "%", "Precision": "P", "Recall": "R"}
_TIPS = {
    "Brackets": "Wrong brackets, missing ones included",
    "Share": "The percentage of all wrong brackets",
    "Fixed": "Brackets that only the earlier layer has wrong",
    "Broken": "Brackets that only this layer has wrong",
    "In gold": "Gold’s brackets",
    "Precision": "Precision",
    "Recall": "Recall",
}


class Group(NamedTuple):
    name: str
    ids: Sequence[int]
    shows: Callable[[Mistake], bool] = lambda _: False
    """Which of a sentence's mistakes put it in the group."""


class BreakdownTabs(QTabWidget):
    chosen = Signal(object)
    """With the Group."""

    def __init__(self) -> None:
        super().__init__()
        self._findings: Findings | None = None
        self._details: Details | None = None
        self.length = LengthPage()
        self.tables = {name: Table[_Row](title, []) for name, title in _TITLES.items()}
        del self.tables["length"]
        for name, title in _TITLES.items():
            self.addTab(self.tables.get(name, self.length), title)
        for name, table in self.tables.items():
            table.chosen.connect(lambda cells, name=name: self._choose(name, cells))
        self.length.chosen.connect(self._choose_length)
        self.clear_all()

    def clear_all(self) -> None:
        self._findings = self._details = None
        for table in self.tables.values():
            table.show_rows(())
        self.say_when_empty("")
        self._offer("change", False)
        self.length.show_comparison(None)

    def say_when_empty(self, text: str) -> None:
        for table in self.tables.values():
            table.say_when_empty(text)

    def clear_choice(self, but: str = "") -> None:
        for name, table in self.tables.items():
            if name != but:
                table.select(None)
        self.length.clear_choice()

    def show_findings(self, findings: Findings) -> None:
        self.clear_all()
        self._findings = findings
        self._fill("label", tables.label_table(findings.comparison))
        self._fill("change", tables.change_table(findings.comparison))
        self._offer("change", findings.comparison.earlier is not None)
        self.length.show_comparison(findings.comparison)

    def show_details(self, details: Details) -> None:
        self._details = details
        self.say_when_empty("No bracket is wrong.")
        self.tables["pattern"].say_when_empty("No pattern of tags is wrong more than once.")
        self.tables["label"].say_when_empty("No bracket counts.")
        self.tables["section"].say_when_empty("These sentences come from no note’s section.")
        self._fill("kind", tables.kind_table(details.errors))
        self._fill("pattern", tables.pattern_table(details.errors))
        if self._findings and any(details.sections):
            self._fill("section", tables.section_table(self._findings.comparison, details.sections))

    def _offer(self, name: str, offered: bool) -> None:
        self.setTabVisible(list(_TITLES).index(name), offered)

    def _fill(self, name: str, table: tables.ScoreTable) -> None:
        def one(at: int, title: str) -> Column[_Row]:
            kinds = {type(row[at]) for row in table.rows}
            spec = "" if at == 0 or str in kinds else ",d" if int in kinds else ".1f"
            return Column(
                _SHORT_TITLES.get(title, title),
                lambda row: row[at],
                spec,
                stretch=at == 0,
                tip=_TIPS.get(title, ""),
            )

        # Sections have long names, which need the room.
        left_out = _ONLY_IN_EXPORTS | ({"In gold"} if name == "section" else set())
        titles = enumerate(table.header)
        columns = [one(at, title) for at, title in titles if title not in left_out]
        self.tables[name].show_rows(table.rows, columns)

    def _choose_length(self, band: str, flags: Flags) -> None:
        self.clear_choice()
        if self._findings:
            self.chosen.emit(Group(f"{band} words", _ids(self._findings, flags)))

    def _choose(self, name: str, cells: _Row) -> None:
        self.clear_choice(but=name)
        if self._findings and (group := _group(name, cells, self._findings, self._details)):
            self.chosen.emit(group)


def _group(table: str, cells: _Row, findings: Findings, details: Details | None) -> Group | None:
    name = str(cells[0])
    test, earlier = findings.comparison.test, findings.comparison.earlier
    if table == "change" and earlier:
        return Group(name, _ids(findings, by_change(earlier.score, test.score)[name]))
    if details is None:
        return None
    if table == "section":
        flags = np.array([(section or tables.NO_SECTION) == name for section in details.sections])
        return Group(name, _ids(findings, flags))
    if table == "label":
        label = "" if name == tables.NO_LABEL else name
        places = details.errors.by_label.get(label, np.zeros(0, np.int64))
        return Group(f"wrong {name}", _ids(findings, places), lambda one: one.label == label)
    if table == "kind":
        kind = next(group for group in details.errors.kinds if group.name == name)
        return _error_group(kind, findings, lambda mistake: mistake.kind == name)
    pattern = next(one for one in details.errors.patterns if [one.name, one.fault] == cells[:2])
    return _error_group(pattern, findings, lambda mistake: mistake.pattern == name)


def _error_group(group: ErrorGroup, findings: Findings, shows: Callable[[Mistake], bool]) -> Group:
    return Group(group.name, _ids(findings, np.concatenate([group.wrong, group.fixed])), shows)


def _ids(findings: Findings, sentences: Flags | Ints) -> list[int]:
    ids: list[int] = np.array(findings.ids, np.int64)[sentences].tolist()
    return ids
