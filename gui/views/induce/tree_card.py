"""The current sentence as one step of a run leaves it."""

from PySide6.QtWidgets import QWidget

from bracketlab.core.induction import Run
from bracketlab.core.induction.story import word_symbols
from bracketlab.core.model import Bracket, Sentence, Tree
from bracketlab.gui.widgets.basics import ElidedLabel, card, column, row
from bracketlab.gui.widgets.looks import Look, LookLegend
from bracketlab.gui.widgets.tree_view import TreeView

_MEANINGS = {Look.HIGHLIGHTED: "changed by this step", Look.MUTED: "a word’s symbol"}


class TreeCard(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.tree = TreeView("Tree at this step")
        self.legend = LookLegend({})
        self._hint = ElidedLabel(role="muted")
        foot = row((self.legend, 3), (self._hint, 2))
        self.setLayout(column(card((self.tree, 1), foot, margin=8, spacing=2)))

    def show_step(self, run: Run, at: int, sentence: Sentence, step: int) -> None:
        def brackets(step: int) -> list[Bracket]:
            return run.brackets_at(at, step) + word_symbols(run, at, sentence, step)

        now = brackets(step)
        looks = {each: Look.MUTED for each in now[1:] if each.end - each.start == 1}
        looks |= dict.fromkeys(set(now) - set(brackets(max(0, step - 1))), Look.HIGHLIGHTED)
        self.tree.show_tree(sentence.tree(now), looks)
        self.legend.explain(_MEANINGS)
        self._hint.setText("Click a bracket for its step.")

    def show_message(self, message: str) -> None:
        self.tree.show_message(message)
        self.legend.explain({})
        self._hint.clear()

    def show_without_steps(self, parsed: Tree) -> None:
        self.tree.show_tree(parsed)
        self.legend.explain({Look.PLAIN: "the finished grammar’s parse"})
        self._hint.setText("The run has no steps for this sentence.")
