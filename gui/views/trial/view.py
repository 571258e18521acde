"""The sentence that is being tried, as several parsers see it, and why."""

from functools import partial

from PySide6.QtWidgets import QSizePolicy, QWidget

from bracketlab.core.model import Bracket, BracketlabError, Parse, Sentence, Span, Tree
from bracketlab.core.tasks.evaluating.explaining import Query
from bracketlab.core.tasks.models.language import language_warning
from bracketlab.core.tasks.models.parsers import parser_names
from bracketlab.gui.services.loader import Loader
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.base import View
from bracketlab.gui.views.compare.why_panel import WhyPanel
from bracketlab.gui.widgets.basics import STRETCH, Chooser, ElidedLabel, card, column, row
from bracketlab.gui.widgets.figures import CaptionedFigure, Figure
from bracketlab.gui.widgets.looks import Look, LookLegend
from bracketlab.gui.widgets.tree_view import TreeView
from bracketlab.gui.widgets.warning_line import WarningLine

_FIRST_CHOICES = ("builtin", "grammar", "")
_SHARING, _NARROW = QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed
_WHY_WIDTH = 290


class _Column(QWidget):
    def __init__(self, number: int) -> None:
        super().__init__()
        self.parse: Parse | None = None
        self.parser = Chooser(f"Parser {number}", 9)
        self.tree = TreeView(f"Tree {number}")
        self.remark = WarningLine()
        self._card = card((self.tree, 1), self.remark, margin=6, spacing=2)
        self.setLayout(column(self.parser, (self._card, 1000), STRETCH))

    @property
    def model(self) -> str:
        return str(self.parser.currentData() or "")

    def fit_choice(self) -> None:
        """With no parser, only the chooser is left."""
        self._card.setVisible(bool(self.model))
        self.setSizePolicy(_SHARING if self.model else _NARROW, QSizePolicy.Policy.Preferred)


class TrialView(View):
    uses_sentence_list = False
    shows_trial = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.columns = [_Column(number + 1) for number in range(len(_FIRST_CHOICES))]
        self.why = WhyPanel(workspace)
        self.legend = LookLegend({Look.HIGHLIGHTED: "words that not every parser groups"})
        self._loader = Loader()
        self._asked = self.columns[0]
        for each in self.columns:
            each.parser.activated.connect(self.show_sentence)
            each.tree.selected.connect(lambda span, each=each: self._ask(each, Bracket(*span)))
            each.tree.bracket_clicked.connect(lambda b, _, each=each: self._ask(each, b))
        workspace.blindness.changed.connect(self.invalidate)
        self.why.bracket_chosen.connect(lambda bracket: self._ask(self._asked, bracket))
        self.why.tree_chosen.connect(self._draw)
        self.why.example_chosen.connect(self._show_example)
        trees = row(*((each, 1) for each in self.columns))
        self._whose = ElidedLabel(role="muted")
        self._whose.setContentsMargins(7, 6, 7, 0)
        side = card(self._whose, self.why, margin=2, spacing=0)
        side.setFixedWidth(_WHY_WIDTH)
        self.setLayout(row((column((trees, 1), self.legend), 1), side))

    @property
    def is_busy(self) -> bool:
        return self._loader.is_busy or self.workspace.trial.is_busy

    def refresh(self) -> None:
        self.why.forget()
        choices = [(title, name) for name, title in parser_names(self.project).items()]
        for at, (each, first) in enumerate(zip(self.columns, _FIRST_CHOICES, strict=True)):
            wish = self.workspace.recall(f"trial_parser_{at}", first)
            each.parser.offer(choices + [("Another…", "")] * (at > 0), wish)
        self.show_sentence()

    def show_sentence(self) -> None:
        self.why.ask(None)
        self._whose.clear()
        stored = self.workspace.trial.stored
        hidden = self.workspace.blindness.why_hidden(stored) if stored else ""
        for at, each in enumerate(self.columns):
            self.workspace.remember(f"trial_parser_{at}", each.model)
            each.fit_choice()
            if each.parse is None or self._wanted is None:
                each.parse = None
                each.remark.say()
                each.tree.show_message(hidden or "Parsing…" * bool(stored or self.is_busy))
        self._begin()

    def figures(self) -> dict[str, Figure]:
        return {
            title: CaptionedFigure(each.tree, title, self.legend)
            for each in self.columns
            if each.parse and (title := each.parser.currentText())
        }

    def leave(self) -> None:
        self._loader.close()
        self.why.leave()

    @property
    def _wanted(self) -> tuple[Sentence, list[str]] | None:
        stored = self.workspace.trial.stored
        if stored is None or self.workspace.blindness.why_hidden(stored):
            return None
        return stored.sentence, [each.model for each in self.columns]

    def _begin(self) -> None:
        if (wanted := self._wanted) and not self._loader.is_busy:
            (sentence, models), parser = wanted, self.why.explainer.parser
            take = partial(self._take, wanted)
            self._loader.start(
                lambda: [parser(model).parse(sentence) if model else None for model in models],
                take,
                take,
            )

    def _take(
        self, wanted: tuple[Sentence, list[str]], outcome: list[Parse | None] | BracketlabError
    ) -> None:
        if wanted != self._wanted:
            self._begin()
            return
        if isinstance(outcome, BracketlabError):
            self.workspace.report(outcome)
            outcome = [None] * len(self.columns)
        for each, parse in zip(self.columns, outcome, strict=True):
            each.parse = parse
            warning = language_warning(each.model, [wanted[0].words], self.project)
            each.remark.say(warning or (parse.explanation if parse and not parse.complete else ""))
        self._draw(None)

    def _draw(self, alternative: Tree | None) -> None:
        parses = [each.parse.tree.spans for each in self.columns if each.parse]
        for each in self.columns:
            if each.parse is None:
                each.tree.show_message("")
                continue
            tree = alternative if alternative and each is self._asked else each.parse.tree
            disputed = [
                s for s in tree.spans if s[1] - s[0] > 1 and any(s not in p for p in parses)
            ]
            each.tree.show_tree(tree, dict.fromkeys(disputed, Look.HIGHLIGHTED))

    def _ask(self, asked: _Column, bracket: Bracket) -> None:
        stored, gold = self.workspace.trial.stored, self.workspace.gold_layer
        if stored and asked.parse and asked.parse.tree.words == stored.sentence.words:
            self.why.ask(Query(asked.model, stored, bracket, asked.parse.tree, None, gold))
            self._asked = asked
            self._whose.setText(asked.parser.currentText())
            for each in self.columns:
                each.tree.select(bracket.span)

    def _show_example(self, sentence_id: int, span: Span) -> None:
        self.workspace.go_to(sentence_id)
        self.workspace.show_view("annotate")
