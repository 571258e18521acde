"""The Induce view: runs, their steps, their grammars, and the paper's experiments."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QStackedWidget, QTabBar

from bracketlab.core.induction import parser_of
from bracketlab.core.induction.mdl.operators import Choice
from bracketlab.core.model import Span
from bracketlab.core.project import Edit, RecordChange
from bracketlab.core.tasks.models.induction import StoredRun
from bracketlab.core.tasks.models.induction_measures import StepScores
from bracketlab.gui.services.actions import Action
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.base import View
from bracketlab.gui.views.induce.experiments_panel import ExperimentsPanel
from bracketlab.gui.views.induce.fork_bar import ForkBar
from bracketlab.gui.views.induce.grammar_panel import GrammarPanel
from bracketlab.gui.views.induce.runs import INDUCING, Runs
from bracketlab.gui.views.induce.scorer import StepScorer
from bracketlab.gui.views.induce.step_panel import StepPanel
from bracketlab.gui.views.induce.transport import Transport
from bracketlab.gui.views.induce.tree_card import TreeCard
from bracketlab.gui.widgets.basics import STRETCH, EmptyState, column, panel, row

_STEPS, _GRAMMAR, _EXPERIMENTS = range(3)


class InduceView(View):
    shows_trial = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._harm_shown: int | None = None
        self.scorer = StepScorer(workspace, self._show_scores)
        self.runs = Runs(workspace)
        self.commands.add(self._actions())
        self.pages = QTabBar()
        self.pages.setDrawBase(False)
        for title in ("Steps", "Grammar", "Experiments"):
            self.pages.addTab(title)
        self.pages.currentChanged.connect(self._turn_page)
        self._tree_card = TreeCard()
        self.tree = self._tree_card.tree
        self.tree.bracket_clicked.connect(lambda bracket, _: self._go_to_maker(bracket.span))
        self.fork_bar = ForkBar(self.commands, self.runs.fork)
        self.transport = Transport(self.commands)
        self.transport.moved.connect(self._show_step)
        self.details = StepPanel(workspace, self.commands)
        self.grammar = GrammarPanel(workspace, self.commands)
        self.experiments = ExperimentsPanel(workspace, self.commands)
        self.details.place_chosen.connect(self._show_place)
        self._empty = EmptyState(
            "No grammar has been induced yet",
            "Bracketlab can learn one from these sentences, with no brackets to go by. "
            "You can then step through how it was learnt.",
            self.commands.button("new", role="primary"),
        )
        left = column((self._tree_card, 1), (self.grammar, 1), self.transport)
        self._run_page = panel(column(self.fork_bar, (row((left, 1), self.details), 1)))
        self._stack = QStackedWidget()
        for page in (self._empty, self._run_page, self.experiments):
            self._stack.addWidget(page)
        self._buttons = panel(
            row(
                self.runs,
                self.commands.button("compare", "Compare", "scale-balance"),
                self.commands.button("new", "New run…", "plus", "primary"),
            )
        )
        self.setLayout(column(row(self.pages, STRETCH, self._buttons), (self._stack, 1)))
        self.setFocusProxy(self.transport.slider)
        self.add_page_keys(self.pages)
        self.runs.loaded.connect(self.transport.show_run)
        self.runs.opened.connect(self._show_run)
        self.runs.made.connect(self._show_new_run)
        workspace.blindness.changed.connect(self.invalidate)
        workspace.jobs.changed.connect(self._show_work)
        self._show_work()

    @property
    def stored(self) -> StoredRun | None:
        return self.runs.stored

    @property
    def step(self) -> int:
        return self.transport.step

    @property
    def scores(self) -> StepScores | None:
        return self.scorer.scores

    def refresh(self) -> None:
        self.runs.reopen()

    def show_edit(self, edit: Edit) -> None:
        if self.stored and all(isinstance(change, RecordChange) for change in edit.changes):
            self.stored.read_names(self.project)
            self._show_step()
        else:
            self.refresh()

    def show_sentence(self) -> None:
        shown, stored = self.workspace.shown, self.stored
        if stored is None or shown is None:
            return
        if reason := self.workspace.blindness.why_hidden(shown):
            self._tree_card.show_message(reason)
        elif placed := stored.placed(shown):
            self._tree_card.show_step(*placed, shown.sentence, self.step)
        else:
            tree = parser_of(stored.run).parse(shown.sentence).tree
            self._tree_card.show_without_steps(tree)

    def open_request(self, **request: Any) -> None:
        if request.get("model") in self.runs.names:
            self.runs.open(request["model"])
            self.pages.setCurrentIndex(_STEPS)
            if "span" in request and self.stored:
                span = request["span"][0], request["span"][1]
                self.transport.jump(request.get("step", self.stored.run.last_step))
                if "step" not in request:
                    self._go_to_maker(span)
                self.tree.select(span)

    def leave(self) -> None:
        self.transport.pause()
        self.scorer.leave()

    def _actions(self) -> list[Action]:
        runs = self.runs

        def has_run() -> bool:
            return self.stored is not None

        def can_fork() -> bool:
            is_ours = self.stored is not None and bool(self.stored.sentence_ids)
            return is_ours and runs.is_idle and self._choice() is not None

        def can_take() -> bool:
            choice, rival = self._choice(), self.details.rivals.current
            return can_fork() and choice is not None and rival in choice.others

        def can_rename() -> bool:
            return self.grammar.isVisible() and self.grammar.symbols.current is not None

        def take() -> None:
            runs.fork(runs.currentData(), self.step, self.details.rivals.current)

        def ban() -> None:
            runs.fork(runs.currentData(), self.step, None)

        def compare() -> None:
            runs.compare(self.scorer.has_gold)

        def rename() -> None:
            if chosen := self.grammar.symbols.current:
                runs.rename(chosen.symbol)

        harm = "Go to the most harmful step, then the next"
        changing = partial(Action, group="fork")
        return [
            Action("new", "Induce a grammar…", runs.induce, ("Ctrl+R",), lambda: runs.is_idle),
            Action("compare", "Compare this run with gold", compare, ("F8",), has_run),
            Action("harm", harm, self._go_to_harm, ("Ctrl+H",), lambda: self.scores is not None),
            Action(
                "export",
                "Export the grammar…",
                lambda: runs.export(self.step),
                ("Ctrl+S",),
                has_run,
            ),
            Action("remove", "Remove this run…", runs.remove, (), lambda: runs.count() > 0),
            changing("take", "Take the chosen rival instead", take, ("Ctrl+T",), can_take),
            changing("ban", "Ban this step’s operator", ban, ("Ctrl+B",), can_fork),
            changing("rename", "Rename the symbol…", rename, ("F2",), can_rename),
        ]

    def _show_run(self) -> None:
        self.scorer.score(self.stored)
        self.fork_bar.show_origin(self.stored.origin if self.stored else None, self.runs.names)
        self._show_scores()

    def _show_new_run(self, step: int | None) -> None:
        if step is not None:
            self.transport.jump(step)
        if self.isVisible():
            self.setFocus()

    def _show_scores(self) -> None:
        if self.stored:
            self.transport.show_quality(self.stored.run, self.scores, self.scorer.is_busy)
        self._show_page()

    def _show_work(self) -> None:
        work = self.workspace.jobs.awaited
        self._empty.wait_for(work if work == INDUCING or self.workspace.is_demo else "")

    def _turn_page(self, page: int) -> None:
        """What had the keyboard may be hidden now, and Qt would hand it to the sentence list."""
        self._show_page()
        if self.isVisible() and not self.pages.hasFocus():
            (self.experiments.figure if page == _EXPERIMENTS else self).setFocus()

    def _show_page(self) -> None:
        page = self.pages.currentIndex()
        of_a_run = self._run_page if self.stored else self._empty
        self._stack.setCurrentWidget(self.experiments if page == _EXPERIMENTS else of_a_run)
        self._buttons.setVisible(page != _EXPERIMENTS and self.runs.count() > 0)
        self.grammar.setVisible(page == _GRAMMAR)
        self._tree_card.setVisible(page == _STEPS)
        self.details.setVisible(page == _STEPS)
        self._show_step()
        self.commands.update()

    def _show_step(self) -> None:
        if self.stored and self.pages.currentIndex() == _STEPS:
            self.details.show_step(self.stored, self.step, self.scores)
            self.show_sentence()
        elif self.stored and self.pages.currentIndex() == _GRAMMAR:
            self.grammar.show_step(self.stored, self.step)

    def _choice(self) -> Choice | None:
        return self.stored.run.steps[self.step].choice if self.stored else None

    def _go_to_maker(self, span: Span) -> None:
        shown = self.workspace.shown
        if self.stored and shown and (placed := self.stored.placed(shown)):
            run, at = placed
            if (step := run.step_that_made(at, span, self.step)) is None:
                self.workspace.note("No step made a bracket of these words.")
            else:
                self.transport.jump(step)
            self.tree.select(span)

    def _go_to_harm(self) -> None:
        if not (worst := self.scores.course.most_harmful() if self.scores else []):
            self.workspace.note("No step does gold more harm than good.")
            return
        # Only a repeated press goes on: a step that was reached otherwise may happen to be harmful.
        is_repeated = self.step == self._harm_shown and self.step in worst
        rank = (worst.index(self.step) + 1) % len(worst) if is_repeated else 0
        self._harm_shown = worst[rank]
        self.pages.setCurrentIndex(_STEPS)
        self.transport.jump(worst[rank])
        self.details.show_harm()
        self.workspace.note(f"Number {rank + 1:,} of the {len(worst):,} steps that do most harm.")

    def _show_place(self, sentence_id: int, span: Span) -> None:
        self.workspace.go_to(sentence_id)
        self.tree.select(span)
