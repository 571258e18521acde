"""The grammar at a step: its symbols, their productions, and phrases that they cover."""

from typing import NamedTuple

from PySide6.QtWidgets import QLineEdit, QWidget

from bracketlab.core.tasks.models.induction import StoredRun
from bracketlab.gui.services.actions import ActionTable
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.induce.rows import ProductionTable, example_phrases
from bracketlab.gui.widgets.basics import card, column, row
from bracketlab.gui.widgets.table import Column, Table


class SymbolRow(NamedTuple):
    symbol: int
    name: str
    uses: int


class GrammarPanel(QWidget):
    def __init__(self, workspace: Workspace, commands: ActionTable) -> None:
        super().__init__()
        self._workspace = workspace
        self._commands = commands
        self._shown: tuple[StoredRun, int] | None = None
        self.search = QLineEdit()
        self.search.setAccessibleName("Search the grammar")
        self.search.setPlaceholderText("Search for productions that hold these symbols: PREP NOUN")
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._show_productions)
        self.symbols: Table[SymbolRow] = Table(
            "Symbols",
            [
                Column("Symbol", lambda each: each.name, stretch=True),
                Column("Uses", lambda each: each.uses, ",d"),
            ],
        )
        self.symbols.setFixedWidth(300)
        self.symbols.chosen.connect(self._on_choice)
        self.symbols.opened.connect(lambda: commands.run("rename"))
        self.productions = ProductionTable("Productions")
        self.phrases: Table[tuple[str, int]] = Table(
            "Example phrases",
            [Column("Example phrases", lambda phrase: phrase[0], stretch=True)],
            sortable=False,
        )
        self.phrases.chosen.connect(lambda phrase: workspace.go_to(phrase[1]))
        tools = row(
            (self.search, 1),
            commands.button("rename", "Rename…"),
            commands.button("export", "Export…"),
        )
        tables = row(self.symbols, (self.productions, 4), (self.phrases, 3))
        self.setLayout(column(card(tools, (tables, 1))))

    def show_step(self, stored: StoredRun, step: int) -> None:
        current = self.symbols.current
        self._shown = stored, step
        run = stored.run
        rows = [SymbolRow(symbol, run.names[symbol], uses) for symbol, uses in run.uses_at(step)]
        self.symbols.show_rows(rows)
        wanted = [current.symbol if current else None, run.symbol_made_at(step)]
        kept = [each for symbol in wanted for each in rows if each.symbol == symbol]
        self.symbols.select([*kept, *rows[1:], *rows][0])
        self._show_symbol()

    def _on_choice(self) -> None:
        self.search.clear()
        self._show_symbol()
        self._commands.update()

    def _show_symbol(self) -> None:
        if self._shown and (chosen := self.symbols.current):
            stored, step = self._shown
            self.phrases.show_rows(example_phrases(self._workspace, stored, chosen.symbol, step))
        self._show_productions()

    def _show_productions(self) -> None:
        if self._shown is None:
            return
        stored, step = self._shown
        chosen, query = self.symbols.current, self.search.text()
        if query.strip() or chosen is None:
            found = stored.run.productions_matching(query, step)
        else:
            found = stored.run.productions_at(step, lhs=chosen.symbol)
        self.productions.show_productions(stored.run, step, found)
