"""The fragment bank by frequency, with the sentences that each fragment comes from."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtWidgets import QLineEdit, QStackedLayout, QWidget

from bracketlab.core.fusion.fragments.forest import Fragment
from bracketlab.core.model import Bracket, Tree
from bracketlab.gui.services.actions import ActionTable
from bracketlab.gui.widgets.basics import Chooser, EmptyState, column, label, panel, row
from bracketlab.gui.widgets.table import Column, Table
from bracketlab.gui.widgets.tree_view import TreeView

if TYPE_CHECKING:
    from bracketlab.core.fusion.fragments.bank import FragmentBank

_MOST_EXAMPLES = 100
_WORDS_BEFORE = 3
_LEAST_SIZES = {"4 nodes or more": 4, "8 nodes or more": 8, "16 nodes or more": 16, "Any size": 0}


class _Entry(NamedTuple):
    text: str
    times: int
    size: int
    fragment: Fragment


class BankPage(QWidget):
    def __init__(self, commands: ActionTable) -> None:
        super().__init__()
        self._bank: FragmentBank | None = None
        self._entries: list[_Entry] = []
        self.search = QLineEdit()
        self.search.setAccessibleName("Find fragments")
        self.search.setPlaceholderText("Find a word, tag or label")
        self.search.setClearButtonEnabled(True)
        self.least_size = Chooser("Smallest fragments to list", 14)
        self.least_size.offer(_LEAST_SIZES.items())
        self.total = label(role="muted")
        self.add_button = commands.button("add_gold")
        self.fragments: Table[_Entry] = Table(
            "Fragments",
            [
                Column("Fragment", lambda entry: entry.text, stretch=True),
                Column("Nodes", lambda entry: entry.size, "d"),
                Column("Count", lambda entry: entry.times, ",d"),
            ],
        )
        self.tree = TreeView("Fragment")
        self.examples: Table[tuple[Tree, Bracket]] = Table(
            "Examples", [Column("Examples", _in_context, stretch=True)], sortable=False
        )
        train = commands.button("train", "Train…")
        self.empty = EmptyState("No fragments", "", train)
        bar = row((self.search, 1), self.least_size, self.total, self.add_button)
        detail = column((self.tree, 1), (self.examples, 1))
        self._content = panel(column(bar, (row((self.fragments, 1), (detail, 1)), 1), margin=6))
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.empty)
        self._pages.addWidget(self._content)
        self.search.textChanged.connect(self._filter)
        self.least_size.activated.connect(self._filter)
        self.fragments.chosen.connect(self._show_fragment)

    def show_message(self, message: str) -> None:
        self.empty.advice.setText(message)
        self._pages.setCurrentWidget(self.empty)

    def show_bank(self, bank: FragmentBank | None) -> None:
        self._bank = bank
        counts = bank.counts() if bank else {}
        self._entries = [_Entry(str(f), times, f.size, f) for f, times in counts.items()]
        if bank is None:
            self.show_message(
                "Fragments are the pieces of tree that recur in your own gold. Only a parser "
                "that is trained on it has any."
            )
        else:
            self._pages.setCurrentWidget(self._content)
            self._filter()

    def offer_new_gold(self, count: int) -> None:
        self.add_button.setText(f"Add {count:,} new")
        self.add_button.setVisible(count > 0)

    def _filter(self) -> None:
        wanted, least = self.search.text().casefold().split(), self.least_size.currentData()
        shown = [entry for entry in self._entries if entry.size >= least]
        for text in wanted:
            shown = [entry for entry in shown if text in entry.text.casefold()]
        self.fragments.show_rows(shown)
        self.total.setText(f"{len(shown):,} of {len(self._entries):,}")
        if not shown:
            self.tree.show_message("No fragment fits.")
            self.examples.show_rows([])
        elif self.fragments.current is None:
            self.fragments.select(self.fragments.rows[0])
            self._show_fragment(self.fragments.rows[0])

    def _show_fragment(self, entry: _Entry) -> None:
        if self._bank:
            self.tree.show_tree(entry.fragment.as_tree())
            self.examples.show_rows(self._bank.examples(entry.fragment, _MOST_EXAMPLES))


def _in_context(example: tuple[Tree, Bracket]) -> str:
    tree, (start, end, _) = example
    first = max(0, start - _WORDS_BEFORE)
    inside = f"⟦{' '.join(tree.words[start:end])}⟧"
    return " ".join([*["…"] * bool(first), *tree.words[first:start], inside, *tree.words[end:]])
