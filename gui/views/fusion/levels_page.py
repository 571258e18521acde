"""The cascade's work on a sentence, one level at a time."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from bracketlab.core.model import Bracket, Span, Tree
from bracketlab.core.scoring import Verdict
from bracketlab.gui.services.actions import ActionTable
from bracketlab.gui.widgets.basics import ElidedLabel, column, row
from bracketlab.gui.widgets.differences import STANDINGS, Differences, convention_for
from bracketlab.gui.widgets.looks import DOUBTFUL_BELOW, Look, LookLegend
from bracketlab.gui.widgets.table import Column, Table
from bracketlab.gui.widgets.tree_scene import TreeScene
from bracketlab.gui.widgets.tree_view import TreeView

if TYPE_CHECKING:
    from bracketlab.core.fusion.parser import Analysis, FusionParser

_MEANINGS = {
    Look.HIGHLIGHTED: "made at this level",
    Look.DOUBTFUL: f"probability under {DOUBTFUL_BELOW:.0%}",
}
_CORRECTIONS = {
    "next level": " The runner-up won, because the next level fits it better.",
    "dictionary": " The runner-up won, because the punctuation dictionary knows its context.",
}


class LevelsPage(QWidget):
    def __init__(self, commands: ActionTable) -> None:
        super().__init__()
        self._analysis: Analysis | None = None
        self._has_chart = self._cascade_votes = False
        self._gold: Tree | None = None
        self._verdicts: dict[Bracket, Verdict] = {}
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Level")
        self.slider.setFixedWidth(180)
        self.slider.setPageStep(1)
        self.heading = ElidedLabel(role="heading")
        self.remark = ElidedLabel(role="muted")
        self.tree = TreeView("Tree so far")
        self.legend = LookLegend({})
        self._columns: list[Column[tuple[Bracket, float]]] = [
            Column("Label", lambda made: made[0].label),
            Column("Words", lambda made: self._words(made[0].span), stretch=True),
            Column("Probability", lambda made: made[1], ".0%"),
            Column("Against gold", lambda made: self._standing(made[0])),
        ]
        self.made = Table("Brackets of this level", self._columns)
        self.made.setFixedHeight(140)
        bar = row(
            commands.button("previous", "", "chevron-left"),
            self.slider,
            commands.button("next", "", "chevron-right"),
            (self.heading, 1),
        )
        self.setLayout(column(bar, self.remark, (self.tree, 1), self.legend, self.made, margin=6))
        self.slider.valueChanged.connect(self._show_level)
        self.slider.valueChanged.connect(commands.update)
        self.made.chosen.connect(lambda made: self.tree.select(made[0].span))
        self.tree.selected.connect(self._reveal)

    @property
    def caption(self) -> str:
        return self.heading.text()

    def select(self, span: Span) -> None:
        self.tree.select(span)
        self._reveal(span)

    def show_message(self, message: str) -> None:
        self._analysis = None
        self.slider.setRange(0, 0)
        self.heading.clear()
        self.remark.clear()
        self.legend.explain({})
        self.made.show_rows([])
        self.tree.show_message(message)

    def show_analysis(self, analysis: Analysis, parser: FusionParser, gold: Tree | None) -> None:
        self._analysis, self._gold, self._cascade_votes = analysis, gold, bool(parser.vote)
        self._has_chart = parser.network is not None or not analysis.steps
        self.slider.setRange(0, len(analysis.steps) + self._has_chart)
        self.slider.setValue(self.slider.maximum())
        self._show_level()

    def can_step(self, step: int) -> bool:
        return 0 <= self.slider.value() + step <= self.slider.maximum()

    def step(self, step: int) -> None:
        self.slider.setValue(self.slider.value() + step)

    def _words(self, span: Span) -> str:
        return " ".join(self._analysis.before.words[slice(*span)]) if self._analysis else ""

    def _standing(self, bracket: Bracket) -> str | None:
        return STANDINGS[self._verdicts[bracket]].name if bracket in self._verdicts else None

    def _reveal(self, span: Span) -> None:
        self.made.select(next((made for made in self.made.rows if made[0].span == span), None))

    def _show_level(self) -> None:
        if self._analysis is None:
            return
        steps, level = self._analysis.steps, self.slider.value()
        built = self._analysis.before.with_brackets(
            bracket for step in reversed(steps[:level]) for bracket in step.made
        )
        if level > len(steps):
            self._show_result(self._analysis)
        elif level:
            step = steps[level - 1]
            first = f"Parsed first: {self._words(step.inside)}" if step.inside else ""
            self.heading.setText(f"Cascade level {level} of {len(steps)}")
            remark = first or "Neighbouring words and phrases are chunked."
            self.remark.setText(remark + _CORRECTIONS.get(step.correction, ""))
            so_far = {bracket: p for each in steps for bracket, p in each.made.items()}
            self._draw(built, step.made if self.can_step(1) else so_far, set(step.made))
        else:
            self.heading.setText("Tags")
            self.remark.setText("The cascade starts from the tagged words.")
            self._draw(built, {}, set())

    def _show_result(self, analysis: Analysis) -> None:
        tree = analysis.before
        sureness = {bracket: analysis.sureness[bracket.span] for bracket in tree.brackets}
        self.heading.setText("The chart’s tree" if analysis.steps else "The tree")
        role = "which votes in it" if self._cascade_votes else "which has no say in it"
        advice = f"The chart weighs every span. Step back to see the cascade, {role}."
        self.remark.setText(advice if analysis.steps else analysis.parse.explanation)
        self._draw(tree, dict(sorted(sureness.items(), key=lambda each: each[1])), set())

    def _draw(self, tree: Tree, made: dict[Bracket, float], new: set[Bracket]) -> None:
        """Gold stands over the finished tree; of an unfinished one, only the table judges."""
        gold = self._gold
        differences = Differences(gold, tree, convention_for(gold, tree)) if gold else None
        self._verdicts = differences.verdicts[1] if differences else {}
        self.made.show_rows(list(made.items()), self._columns if gold else self._columns[:-1])
        if differences and not self.can_step(1):
            self.heading.setText(f"{self.heading.text()}, with gold above or left")
            self.tree.show_scene(differences.scene(("gold", "parser")), differences.folds())
            self.legend.explain(differences.meanings())
            return
        looks = dict.fromkeys(new, Look.HIGHLIGHTED)
        looks |= {bracket: Look.DOUBTFUL for bracket, sure in made.items() if sure < DOUBTFUL_BELOW}
        self.legend.explain(
            {look: text for look, text in _MEANINGS.items() if look in looks.values()}
        )
        self.tree.show_scene(TreeScene(tree, looks), ())
