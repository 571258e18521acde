"""The Compare view. Scoring runs in the background: the figures first, then the error analysis."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QStackedWidget, QTabWidget

from bracketlab.core.model import Bracket, Span
from bracketlab.core.project import Edit, LayerKind
from bracketlab.core.tasks.evaluating.compare import (
    Findings,
    Question,
    compare_layers,
    examine_layers,
)
from bracketlab.gui.services.actions import Action
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.base import View
from bracketlab.gui.views.compare.breakdown_tabs import BreakdownTabs, Group
from bracketlab.gui.views.compare.empty_page import EmptyPage, annotate
from bracketlab.gui.views.compare.exports import export_actions
from bracketlab.gui.views.compare.question_bar import QuestionBar
from bracketlab.gui.views.compare.results_page import results_page
from bracketlab.gui.views.compare.sentence_pane import SentencePane
from bracketlab.gui.views.compare.sentence_table import SentenceTable
from bracketlab.gui.views.compare.summary import Summary
from bracketlab.gui.views.compare.test_set_dialog import held_out_actions
from bracketlab.gui.views.compare.why_panel import WhyPanel
from bracketlab.gui.widgets.basics import STRETCH, column, row, scrolling
from bracketlab.gui.widgets.figures import CaptionedFigure, Figure
from bracketlab.gui.widgets.warning_line import WarningLine

_SCORING, _EXAMINING = "Scoring", "Sorting the errors"


class CompareView(View):
    uses_sentence_list = False  # It lists the scored sentences itself, worst first.

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.findings: Findings | None = None
        self._asked: Question | None = None
        self._group: Group | None = None
        self._shows_earlier = False
        self._passed_over: int | None = None
        """The current sentence, if it has no error: the view then opens on the worst one."""
        self.bar = QuestionBar(workspace)
        self.summary = Summary()
        self.tabs = BreakdownTabs()
        self.sentences = SentenceTable(self.project)
        self.cautions = WarningLine("Cautions")
        self.empty = EmptyPage(workspace)
        self.why = WhyPanel(workspace)
        self.side = QTabWidget()
        self.pane = SentencePane(workspace)
        self.commands.add(self._actions())
        self._earlier_button = self.commands.button("earlier", "Earlier", "history", "quiet")
        fold = self.commands.button("fold", "Fold", "unfold-less-vertical", "quiet")
        correct = self.commands.button("correct", "Correct gold", "pencil-outline", "quiet")
        self.pane.add_buttons(self._earlier_button, fold, correct)
        self._lay_out()
        self.add_page_keys(self.tabs)
        self._earlier_button.hide()
        self.bar.changed.connect(self._score)
        self.tabs.chosen.connect(self._narrow)
        self.sentences.widened.connect(lambda: self._narrow(None))
        self.sentences.chosen.connect(self._go_to)
        self.pane.selection_changed.connect(self._ask_why)
        self.pane.pointed.connect(self._open_why)
        self.why.bracket_chosen.connect(self.pane.choose)
        self.why.tree_chosen.connect(self.pane.show_instead)
        self.why.example_chosen.connect(self._show_example)
        workspace.edited.connect(self._stop_if_outdated)
        workspace.blindness.changed.connect(self.invalidate)
        self.setFocusProxy(self.sentences.table)

    def refresh(self) -> None:
        self.why.forget()
        self.bar.offer_layers()
        self._score()

    def show_sentence(self) -> None:
        stored = self.workspace.stored
        if stored and stored.id in self.sentences and stored.id != self._passed_over:
            self._passed_over = None
            self._show(stored.id)
        else:
            self._show(self.sentences.first_id)

    def open_request(self, **request: Any) -> None:
        """Takes the layers `gold`, `test` and `earlier`; or `choose_test_set=True`."""
        if request.get("choose_test_set"):
            self.commands.run("test-set")
            return
        self.bar.offer_layers(*(request.get(role) or "" for role in ("gold", "test", "earlier")))
        self._score()

    def figures(self) -> dict[str, Figure]:
        figures, tree = super().figures(), self.pane.tree
        if tree.accessibleName() in figures:
            caption = self.pane.title.text()
            figures[tree.accessibleName()] = CaptionedFigure(tree, caption, self.pane.legend)
        return figures

    def leave(self) -> None:
        self.why.leave()
        self.tabs.length.leave()

    def _lay_out(self) -> None:
        self.side.setAccessibleName("Score or why")
        self.side.addTab(scrolling(self.summary), "Score")
        self.side.addTab(self.why, "Why")
        self._results = results_page(self.pane, self.tabs, self.sentences, self.side)
        self._pages = QStackedWidget()
        self._pages.addWidget(self._results)
        self._pages.addWidget(self.empty)
        tools = (
            self.commands.button("test-set", "Test set…", "lock-outline"),
            self.commands.button("report", "Report…", "file-chart-outline"),
        )
        self.setLayout(
            column(row((self.bar, 100), STRETCH, *tools), self.cautions, (self._pages, 1))
        )

    def _actions(self) -> list[Action]:
        def has_scores() -> bool:
            return self.findings is not None

        def has_earlier() -> bool:
            return bool(self.findings and self.findings.comparison.earlier)

        def can_correct() -> bool:
            return self.pane.sentence_id is not None and bool(self._gold_layer())

        step, widen = self.sentences.step, partial(self._narrow, None)
        about = partial(Action, group="sentence")
        return [
            Action("score", "Score again", self._score, ("F5",)),
            Action("next", "Next scored sentence", lambda: step(1), ("J",), has_scores),
            Action("previous", "Previous scored sentence", lambda: step(-1), ("K",), has_scores),
            Action("all", "Show all scored sentences", widen, ("A",), has_scores),
            about("wrong", "Next wrong bracket", self.pane.point_out_next, ("N",), has_scores),
            about("why", "Why, or the score", self._turn_side, ("W",)),
            about(
                "fold",
                "Fold what agrees",
                self.pane.toggle_folding,
                ("F",),
                checked=lambda: self.pane.folds,
            ),
            about(
                "earlier",
                "Show the earlier layer's tree",
                self._toggle_earlier,
                ("E",),
                has_earlier,
                lambda: self._shows_earlier,
            ),
            about(
                "step",
                "Open the bracket in its parser’s own view",
                self.why.open_engine,
                ("I",),
                lambda: bool(self.why.engine_view),
            ),
            about(
                "correct",
                "Correct this sentence's gold in Annotate",
                self._correct_gold,
                ("G",),
                can_correct,
            ),
            *held_out_actions(self, self.workspace, self._gold_layer),
            *export_actions(self, self.workspace, lambda: self._asked if self.findings else None),
        ]

    def _score(self) -> None:
        """While the same question is asked again, its old answer stays up."""
        jobs, question = self.workspace.jobs, self.bar.question
        self._stop()
        if question != self._asked:
            self._asked, self.findings, self._group = question, None, None
            self._shows_earlier = False
            self.tabs.clear_all()
            self.sentences.clear()
            self.pane.show_message("")
            self.side.setTabText(0, "Score")
            self.cautions.hide()
        self.bar.setVisible(question is not None)
        if self.empty.explain(question) or question is None:
            self._asked = self.findings = None
            self.cautions.hide()
            self._pages.setCurrentWidget(self.empty)
        else:
            self._pages.setCurrentWidget(self._results)
            self.summary.show_message("Scoring…")
            self.summary.show_drafts(self.project.layers.tally(question.gold).draft)
            job = jobs.start(
                _SCORING, compare_layers, self.project, question, on_done=self._show_findings
            )
            job.ended.connect(self._show_stopped)
        self.commands.update()

    def _stop(self) -> None:
        for job in _SCORING, _EXAMINING:
            self.workspace.jobs.cancel(job)

    def _stop_if_outdated(self, edit: Edit) -> None:
        """Brackets that have been read may no longer fit. The view scores again when next shown."""
        if edit.changes_sentences and not self.isVisible():
            self._stop()

    def _show_stopped(self) -> None:
        self.summary.show_message("Scoring was stopped", "Press F5 to score again.")

    def _show_findings(self, findings: Findings) -> None:
        is_new, self.findings = self.findings is None, findings
        self.summary.show_findings(findings)
        self.side.setTabText(0, f"Score {self.summary.f1.text()}")
        self.tabs.show_findings(findings)
        self.sentences.show_findings(findings)
        self.cautions.say(*findings.cautions)
        if self._group:
            self.sentences.narrow(self._group.ids, self._group.name)
        if is_new and (stored := self.workspace.stored) and not self.sentences.has_error(stored.id):
            self._passed_over = stored.id
        self.show_sentence()
        order = self.project, findings.material, findings.comparison.convention.labelled
        job = self.workspace.jobs.start(
            _EXAMINING, examine_layers, *order, on_done=self.tabs.show_details
        )
        self.tabs.say_when_empty(f"{_EXAMINING}…")
        job.ended.connect(self._show_unsorted)

    def _show_unsorted(self) -> None:
        self.tabs.say_when_empty("Stopped. Press F5 to score again.")

    def _narrow(self, group: Group | None) -> None:
        self._group = group
        if group is None:
            self.tabs.clear_choice()
            self.sentences.narrow(None)
            self.sentences.select(self.pane.sentence_id)
        else:
            self.sentences.narrow(group.ids, group.name)
            self._go_to(self.sentences.first_id)

    def _go_to(self, sentence_id: int | None) -> None:
        stored, self._passed_over = self.workspace.stored, None
        if sentence_id is None or (stored and stored.id == sentence_id):
            self._show(sentence_id)
        else:
            self.workspace.go_to(sentence_id)

    def _show(self, sentence_id: int | None) -> None:
        if self.findings is None:
            return
        comparison = self.findings.comparison
        self._earlier_button.setVisible(comparison.earlier is not None)
        if sentence_id is None:
            self.pane.show_message("There are no such sentences.")
            return
        self.sentences.select(sentence_id)
        layers = comparison.gold_name, self._layer_below()
        self.pane.show_sentence(sentence_id, *layers, comparison.convention)
        if self._group:
            self.pane.point_out(self._group.shows)

    def _layer_below(self) -> str:
        if self._asked is None:
            return ""
        return self._asked.earlier if self._shows_earlier else self._asked.test

    def _toggle_earlier(self) -> None:
        self._shows_earlier = not self._shows_earlier
        self._show(self.pane.sentence_id)

    def _ask_why(self) -> None:
        self.why.ask(self.pane.query)
        self.commands.update()

    def _open_why(self) -> None:
        self.side.setCurrentWidget(self.why)

    def _turn_side(self) -> None:
        self.side.setCurrentIndex(1 - self.side.currentIndex())

    def _show_example(self, sentence_id: int, span: Span) -> None:
        self.workspace.go_to(sentence_id)
        self._show(sentence_id)
        self.pane.choose(Bracket(*span))

    def _gold_layer(self) -> str:
        """The layer taken as right, if it is a person's."""
        names = [layer.name for layer in self.project.layers.all(LayerKind.GOLD)]
        return self._asked.gold if self._asked and self._asked.gold in names else ""

    def _correct_gold(self) -> None:
        if self.pane.sentence_id is not None:
            self.workspace.go_to(self.pane.sentence_id)
            annotate(self.workspace, self._gold_layer())
