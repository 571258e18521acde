"""One sentence: gold's tree and another layer's, with what agrees muted and folded away."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from bracketlab.core.model import Bracket, Span, Tree
from bracketlab.core.project import LayerKind, StoredSentence
from bracketlab.core.scoring import Convention, Verdict
from bracketlab.core.scoring.error_kinds import Mistake, mistakes
from bracketlab.core.scoring.matching import judge
from bracketlab.core.tasks.evaluating.explaining import Query
from bracketlab.core.tasks.models.parsers import parser_names
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.widgets.basics import ElidedLabel, column, row
from bracketlab.gui.widgets.differences import Differences
from bracketlab.gui.widgets.looks import LookLegend
from bracketlab.gui.widgets.tree_view import TreeView

_MEANINGS = {
    Verdict.MATCHED: "In both trees",
    Verdict.MISSING: "Only in gold",
    Verdict.EXTRA: "Not in gold",
    Verdict.CROSSING: "Crosses gold",
    Verdict.RELABELLED: "Gold’s label differs",
    Verdict.IGNORED: "Not counted in this score",
}
_HINT = "Click a bracket, drag over words, or press N, to ask why."


class _Shown(NamedTuple):
    stored: StoredSentence
    gold: Tree
    test: Tree
    layers: tuple[str, str]
    convention: Convention
    title: str


class SentencePane(QWidget):
    selection_changed = Signal()
    pointed = Signal()
    """The user, and not the view, has chosen a bracket or some words."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._project, self._blindness = workspace.project, workspace.blindness
        self.sentence_id: int | None = None
        self.folds = True
        self.query: Query | None = None
        """About what is selected."""
        self._shown: _Shown | None = None
        self._chosen: tuple[Bracket, bool] | None = None
        self._is_alternative = False
        self._verdicts: list[dict[Bracket, Verdict]] = []
        self._wrong: list[tuple[Bracket, bool]] = []
        self._mistakes: list[Mistake] = []
        self.title = ElidedLabel(role="heading")
        self.explanation = ElidedLabel(role="muted")
        self.tree = TreeView("Both trees")
        self.legend = LookLegend({})
        self.tree.selected.connect(self._on_words)
        self.tree.bracket_clicked.connect(self._on_bracket)
        self._heading = row((self.title, 1), spacing=4)
        foot = row((self.legend, 5), (self.explanation, 4))
        self.setLayout(column(self._heading, (self.tree, 1), foot, spacing=2))

    def add_buttons(self, *buttons: QWidget) -> None:
        for each in buttons:
            self._heading.addWidget(each)

    def show_message(self, message: str) -> None:
        self.sentence_id, self._shown, self._verdicts, self._wrong = None, None, [], []
        self.title.clear()
        self.tree.show_message(message)
        self.legend.explain({})
        self._ask(None)
        self.explanation.clear()

    def show_sentence(
        self, sentence_id: int, gold_layer: str, layer: str, convention: Convention
    ) -> None:
        """Opens on the first wrong bracket."""
        stored = self._project.sentences.get(sentence_id)
        layers = gold_layer, layer
        expected, found = (self._project.layers.analysis(name, sentence_id) for name in layers)
        if stored is None or expected is None:
            self.show_message("This sentence has changed since it was scored.")
            return
        by_parser = any(self._project.layers[name].kind is LayerKind.MODEL for name in layers)
        if by_parser and (reason := self._blindness.why_hidden(stored)):
            self.show_message(reason)
            return
        gold = expected.tree(stored.sentence)
        if found is None or not found.done:
            self.show_message("")
            self.title.setText(f"{gold_layer}; {layer} has no finished analysis of this sentence")
            self.tree.show_tree(gold)
        else:
            joined = "" if found.complete else " (no full parse: pieces were joined)"
            title = f"{gold_layer} (above or left) against {layer}{joined}"
            test = found.tree(stored.sentence)
            self._shown = _Shown(stored, gold, test, layers, convention, title)
            self.show_instead(None)
            self._ask(None)
            for bracket, below in self._wrong[:1]:
                self._select(bracket, below)
        self.sentence_id = sentence_id

    def show_instead(self, alternative: Tree | None) -> None:
        """A tree that the parser passed over, in place of its own; None brings that back."""
        if (shown := self._shown) is None:
            return
        self._is_alternative = alternative is not None
        gold, test = shown.gold, alternative or shown.test
        differences = Differences(gold, test, shown.convention)
        self._verdicts, self._wrong = differences.verdicts, differences.wrong()
        self._mistakes = mistakes(judge([gold], [test], shown.convention))
        passed_over = ", a tree that it passed over" * self._is_alternative
        self.title.setText(shown.title + passed_over)
        scene = differences.scene((shown.layers[0], shown.layers[1] + passed_over))
        self.tree.show_scene(scene, differences.folds() if self.folds else ())
        self.legend.explain(differences.meanings())

    def toggle_folding(self) -> None:
        self.folds = not self.folds
        self.show_instead(None)

    def choose(self, bracket: Bracket) -> None:
        """Ask about any words, which need not be a bracket of either tree."""
        self.tree.select(bracket.span)
        self._ask(bracket)

    def point_out(self, is_wanted: Callable[[Mistake], bool]) -> None:
        """Select the first such mistake."""
        if self._verdicts and (mistake := next(filter(is_wanted, self._mistakes), None)):
            below = mistake.verdict != Verdict.MISSING
            around = [
                bracket
                for bracket, verdict in self._verdicts[below].items()
                if verdict == mistake.verdict
                and (bracket.start <= mistake.start and mistake.end <= bracket.end)
            ]
            if around:
                self._select(min(around, key=lambda bracket: bracket.end - bracket.start), below)

    def point_out_next(self) -> None:
        """Select the next wrong bracket of either tree, and after the last one the first."""
        if self._is_alternative:
            self.show_instead(None)
        if wrong := self._wrong:
            place = wrong.index(self._chosen) + 1 if self._chosen in wrong else 0
            self._select(*wrong[place % len(wrong)])
            self.pointed.emit()

    def _on_words(self, span: Span) -> None:
        self._ask(Bracket(*span))
        self.pointed.emit()

    def _on_bracket(self, bracket: Bracket, below: bool) -> None:
        if self._verdicts and bracket in self._verdicts[below]:
            self._select(bracket, below)
        else:  # It was in a tree that the parser passed over, which the click has put away.
            self.choose(bracket)

    def _select(self, bracket: Bracket, below: bool) -> None:
        verdict = self._verdicts[below][bracket]
        inside = [
            mistake
            for mistake in self._mistakes
            if mistake.verdict == verdict
            and (bracket.start <= mistake.start and mistake.end <= bracket.end)
        ]
        inside.sort(key=lambda mistake: mistake.start - mistake.end)
        kind = f"{inside[0].kind}. " if inside and verdict is not Verdict.RELABELLED else ""
        self.tree.select(bracket.span)
        self._ask(self._with_label_in_doubt(bracket, below))
        self._chosen = bracket, below
        self.explanation.setText(f"{kind}{_MEANINGS[verdict]}.")

    def _with_label_in_doubt(self, bracket: Bracket, below: bool) -> Bracket:
        """Of a wrong label, the question is why not gold's. Unlabelled scores doubt none."""
        assert self._shown is not None
        convention, (start, end) = self._shown.convention, bracket.span
        if not (below or convention.labelled):
            return bracket._replace(label="")
        label = bracket.label
        if self._verdicts[below][bracket] is Verdict.RELABELLED:
            golden = (b for b, found in self._verdicts[0].items() if found is Verdict.RELABELLED)
            label = min(golden, key=lambda b: abs(b.start - start) + abs(b.end - end)).label
        elif below:
            return bracket
        return bracket._replace(label=convention.counted_label(label) or label)

    def _ask(self, bracket: Bracket | None) -> None:
        self.query = self._chosen = None
        self.explanation.setText(_HINT)
        if bracket and (shown := self._shown):
            model = self._project.layers[shown.layers[1]].model
            model = model if model in parser_names(self._project) else ""
            gold = shown.gold, shown.layers[0]
            self.query = Query(model, shown.stored, bracket, shown.test, *gold)
        self.selection_changed.emit()
