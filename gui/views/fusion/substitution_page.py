"""The fragments that match a sentence, those chosen, and what they did to its tree."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from bracketlab.core.fusion import Substitution
from bracketlab.core.model import Tree
from bracketlab.core.scoring import score
from bracketlab.gui.widgets.basics import Chooser, ElidedLabel, column, row
from bracketlab.gui.widgets.differences import Differences, convention_for
from bracketlab.gui.widgets.looks import LookLegend
from bracketlab.gui.widgets.table import Column, Table
from bracketlab.gui.widgets.tree_view import TreeView

if TYPE_CHECKING:
    from bracketlab.core.fusion.fragments.matching import Match
    from bracketlab.core.fusion.parser import Analysis

_PAIRS = {
    "changes": ("before", "after"),
    "before": ("gold", "before"),
    "after": ("gold", "after"),
}
_TITLES = {
    "changes": "Before and after substitution",
    "before": "Gold, and the tree before substitution",
    "after": "Gold, and the tree after substitution",
}


class SubstitutionPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._analysis: Analysis | None = None
        self._gold: Tree | None = None
        self.pair = Chooser("Trees to compare", 32)
        self.amount = Chooser("How much to substitute", 24)
        self.outcome = ElidedLabel(role="muted")
        self.tree = TreeView("Before and after substitution")
        self.legend = LookLegend({})
        self.matches: Table[Match] = Table(
            "Matching fragments",
            [
                Column("Use", self._use),
                Column("Words", self._words, stretch=True),
                Column("From the fragment", lambda match: str(match.fragment), stretch=True),
                Column("Count", lambda match: match.fragment_count, ",d"),
            ],
        )
        self.matches.setFixedHeight(140)
        self.matches.say_when_empty("No fragment matches this sentence.")
        bar = row(self.pair, self.amount, None)
        parts = bar, self.outcome, (self.tree, 1), self.legend, self.matches
        self.setLayout(column(*parts, margin=6))
        self.pair.activated.connect(self._draw)
        self.matches.chosen.connect(lambda match: self.tree.select(match.span))

    @property
    def caption(self) -> str:
        return self.pair.currentText()

    @property
    def chosen_amount(self) -> Substitution | None:
        return Substitution(self.amount.currentData()) if self.amount.count() else None

    def offer_amounts(self, own: Substitution | None) -> None:
        """`own` is the parser's; None if it has no bank. Choosing another only tries it here."""
        choices = [
            (f"{'Uses' if amount == own else 'Try'}: {amount.wording}", amount.value)
            for amount in Substitution
        ]
        self.amount.offer(choices if own else [], own and own.value)
        self.amount.setVisible(own is not None)

    def show_message(self, message: str) -> None:
        self._analysis = None
        self.outcome.clear()
        self.legend.explain({})
        self.matches.show_rows([])
        self.tree.show_message(message)

    def show_analysis(self, analysis: Analysis, gold: Tree | None) -> None:
        self._analysis, self._gold = analysis, gold
        self.pair.offer((title, key) for key, title in _TITLES.items() if gold or key == "changes")
        self.matches.show_rows(sorted(analysis.matches, key=lambda m: m not in analysis.chosen))
        self.outcome.setText(self._outcome(analysis))
        self._draw()

    def _outcome(self, analysis: Analysis) -> str:
        after = analysis.parse.tree
        if not self.amount.count():
            text = "This parser has no fragments. Train one on your gold to get some."
        elif analysis.is_repeat:
            text = "This sentence is in the parser's gold, so it gets that tree."
        else:
            change = "the tree changed" if after != analysis.before else "the tree is unchanged"
            text = f"{len(analysis.matches)} matched, {len(analysis.chosen)} chosen; {change}."
        if self._gold:
            convention = convention_for(self._gold)
            before, now = (score([self._gold], [t], convention) for t in (analysis.before, after))
            if not (before.is_empty or now.is_empty):
                text += f" F1 against gold: {before.f1:.0f} before, {now.f1:.0f} after."
        return text

    def _use(self, match: Match) -> str:
        if self._analysis is None or match not in self._analysis.chosen:
            return "matched"
        if match.span not in self._analysis.before.spans:
            return "chosen, but no bracket to replace"
        is_news = not set(match.brackets) <= set(self._analysis.before.brackets)
        return "★ substituted" if is_news else "✓ chosen, and agrees"

    def _words(self, match: Match) -> str:
        words = self._analysis.before.words[match.start : match.end] if self._analysis else ()
        return f"{match.brackets[0].label}  {' '.join(words)}".strip()

    def _draw(self) -> None:
        if self._analysis is None:
            return
        before, after, pair = (
            self._analysis.before,
            self._analysis.parse.tree,
            self.pair.currentData(),
        )
        above = before if pair == "changes" or self._gold is None else self._gold
        below = before if pair == "before" else after
        differences = Differences(above, below, convention_for(above))
        self.tree.show_scene(differences.scene(_PAIRS[pair]))
        self.legend.explain(differences.meanings())
