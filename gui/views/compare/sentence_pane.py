"""One sentence: gold's tree above its words and the other layer's below, differences marked."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from bracketlab.core.model import Bracket, Tree
from bracketlab.core.project import Project
from bracketlab.core.scoring import Convention, Verdict, mark
from bracketlab.core.scoring.error_kinds import Mistake, mistakes
from bracketlab.core.scoring.matching import judge
from bracketlab.gui.widgets.basics import ElidedLabel, column, row
from bracketlab.gui.widgets.looks import Look, LookLegend
from bracketlab.gui.widgets.tree_view import TreeView


class _Standing(NamedTuple):
    look: Look
    name: str
    meaning: str


_STANDINGS = {
    Verdict.MATCHED: _Standing(Look.MATCHED, "matched", "In both trees"),
    Verdict.MISSING: _Standing(Look.MISSING, "missing", "Only in the upper tree"),
    Verdict.EXTRA: _Standing(Look.EXTRA, "extra", "Only in the lower tree"),
    Verdict.CROSSING: _Standing(Look.CROSSING, "crossing", "Crosses an upper bracket"),
    Verdict.RELABELLED: _Standing(Look.RELABELLED, "wrong label", "The trees label it differently"),
    Verdict.IGNORED: _Standing(Look.PLAIN, "not counted", "Not counted in this score"),
}
_HINT = "Click a bracket, or press N, to see its verdict."


class SentencePane(QWidget):
    selection_changed = Signal()

    def __init__(self, project: Project, buttons: Sequence[QWidget]) -> None:
        super().__init__()
        self._project = project
        self.sentence_id: int | None = None
        self.bracket_below: Bracket | None = None
        """The selected bracket, if it is the scored layer's."""
        self._verdicts: list[dict[Bracket, Verdict]] = []
        self._mistakes: list[Mistake] = []
        self.title = ElidedLabel(role="heading")
        self.explanation = ElidedLabel(role="muted")
        self.tree = TreeView("Both trees")
        self.legend = LookLegend({})
        self.tree.selected.connect(self._forget_bracket)
        self.tree.bracket_clicked.connect(self._explain)
        heading = row((self.title, 1), *buttons, spacing=4)
        foot = row((self.legend, 4), (self.explanation, 3))
        self.setLayout(column(heading, (self.tree, 1), foot, spacing=2))

    def show_message(self, message: str) -> None:
        self.sentence_id, self._verdicts = None, []
        self.title.clear()
        self.tree.show_message(message)
        self.legend.explain({})
        self._forget_bracket()
        self.explanation.clear()

    def show_sentence(
        self, sentence_id: int, gold_layer: str, layer: str, convention: Convention
    ) -> None:
        stored = self._project.sentences.get(sentence_id)
        expected, found = (
            self._project.layers.analysis(name, sentence_id) for name in (gold_layer, layer)
        )
        if stored is None or expected is None:
            self.show_message("This sentence has changed since it was scored.")
            return
        self.sentence_id = sentence_id
        gold = expected.tree(stored.sentence)
        if found is None or not found.done:
            self.title.setText(f"{gold_layer}; {layer} has no finished analysis of this sentence")
            self._verdicts, self._mistakes = [], []
            self.tree.show_tree(gold)
            self.legend.explain({})
        else:
            joined = "" if found.complete else " (no full parse: pieces were joined)"
            self.title.setText(f"Above: {gold_layer}.  Below: {layer}{joined}")
            self._show_both(gold, found.tree(stored.sentence), convention)
        self._forget_bracket()

    def point_out(self, is_wanted: Callable[[Mistake], bool]) -> None:
        """Select the first such mistake."""
        if mistake := next(filter(is_wanted, self._mistakes), None):
            below = mistake.verdict != Verdict.MISSING
            around = [
                bracket
                for bracket, verdict in self._verdicts[below].items()
                if verdict == mistake.verdict
                and (bracket.start <= mistake.start and mistake.end <= bracket.end)
            ]
            if around:
                tightest = min(around, key=lambda bracket: bracket.end - bracket.start)
                self.tree.select(tightest.span)
                self._explain(tightest, below)

    def point_out_next(self) -> None:
        """Select the lower tree's next wrong bracket, and after the last one the first."""
        below = self._verdicts[1] if self._verdicts else {}
        wrong = [b for b in reversed(below) if below[b] not in (Verdict.MATCHED, Verdict.IGNORED)]
        if wrong:
            place = wrong.index(self.bracket_below) + 1 if self.bracket_below in wrong else 0
            bracket = wrong[place % len(wrong)]
            self.tree.select(bracket.span)
            self._explain(bracket, True)

    def _show_both(self, gold: Tree, test: Tree, convention: Convention) -> None:
        marks = mark(gold, test, convention)
        self._mistakes = mistakes(judge([gold], [test], convention))
        # Of a chain with one label, the bracket that counts is the outermost: it is given last.
        self._verdicts = [
            dict(reversed(list(zip(tree.brackets, verdicts, strict=True))))
            for tree, verdicts in zip((gold, test), marks, strict=True)
        ]
        above, below = (
            {bracket: _STANDINGS[verdict].look for bracket, verdict in side.items()}
            for side in self._verdicts
        )
        self.tree.show_tree(gold, above, test, below)
        counts = Counter(marks.test) + Counter({Verdict.MISSING: marks.gold.count(Verdict.MISSING)})
        counts[Verdict.IGNORED] += marks.gold.count(Verdict.IGNORED)
        self.legend.explain(
            {
                look: name if verdict is Verdict.IGNORED else f"{name} {counts[verdict]}"
                for verdict, (look, name, _) in _STANDINGS.items()
                if counts[verdict]
            }
        )

    def _forget_bracket(self) -> None:
        self.bracket_below = None
        self.explanation.setText(_HINT)
        self.selection_changed.emit()

    def _explain(self, bracket: Bracket, below: bool) -> None:
        if not self._verdicts:
            return
        verdict = self._verdicts[below][bracket]
        inside = [
            mistake
            for mistake in self._mistakes
            if mistake.verdict == verdict
            and (bracket.start <= mistake.start and mistake.end <= bracket.end)
        ]
        kind = f"{inside[0].kind}. " if inside and verdict is not Verdict.RELABELLED else ""
        self.explanation.setText(f"{kind}{_STANDINGS[verdict].meaning}.")
        self.bracket_below = bracket if below else None
        self.selection_changed.emit()
