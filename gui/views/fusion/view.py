"""Train the fusion parser on gold, and watch it work on the current sentence."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTabWidget

from bracketlab.core.model import BracketlabError, Span
from bracketlab.core.project import ModelInfo, SentenceFilter
from bracketlab.core.tasks.models import fusion as tasks
from bracketlab.core.tasks.models.fusion_curve import Curve, learning_curve
from bracketlab.core.tasks.models.language import language_warning
from bracketlab.core.tasks.models.results import Results
from bracketlab.gui.services.actions import Action
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.base import View
from bracketlab.gui.views.fusion.bank_page import BankPage
from bracketlab.gui.views.fusion.curve_page import CurvePage
from bracketlab.gui.views.fusion.levels_page import LevelsPage
from bracketlab.gui.views.fusion.substitution_page import SubstitutionPage
from bracketlab.gui.views.fusion.training_form import ask_curve, ask_training
from bracketlab.gui.widgets.basics import Chooser, ElidedLabel, card, column, row
from bracketlab.gui.widgets.figures import CaptionedFigure, Figure
from bracketlab.gui.widgets.warning_line import WarningLine

if TYPE_CHECKING:
    from bracketlab.core.fusion.fragments.bank import FragmentBank
    from bracketlab.core.fusion.parser import FusionParser

BUILTIN = "builtin"
_TRAINING, _OPENING, _CURVE = "Training a parser", "Opening the parser", "Drawing a learning curve"
_LATEST = "latest"
_SETTLE_MS = 40


class FusionView(View):
    shows_trial = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.parser: FusionParser | None = None
        self._opened: tuple[str, ModelInfo | None] | None = None
        self._new_gold = 0
        self._curves = Results(self.project, "learning curves")
        self._wanted_span: Span | None = None
        # A held key moves through the sentence list faster than sentences parse.
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settling.timeout.connect(self._analyse)

        self.models = Chooser("Parser", 16)
        self.summary = ElidedLabel(role="muted")
        self.warning = WarningLine()
        self.tabs = QTabWidget()
        self.commands.add(self._actions())
        self.levels = LevelsPage(self.commands)
        self.substitution = SubstitutionPage()
        self.bank = BankPage(self.commands)
        self.curve = CurvePage(self.commands)
        for page, title in (
            (self.levels, "Levels"),
            (self.substitution, "Substitution"),
            (self.bank, "Fragment bank"),
            (self.curve, "Learning curve"),
        ):
            self.tabs.addTab(page, title)
        bar = row(
            self.models,
            (self.summary, 1),
            self.commands.button("adapt", "Adapt", "translate"),
            self.commands.button("compare", "Compare", "scale-balance"),
            self.commands.button("train", "Train…", "school-outline", "primary"),
        )
        self.setLayout(column(bar, self.warning, (card(self.tabs, margin=6), 1)))
        self.setFocusProxy(self.tabs)
        self.add_page_keys(self.tabs)
        workspace.blindness.changed.connect(self.invalidate)
        self.models.activated.connect(self.refresh)
        self.tabs.currentChanged.connect(self._show_curve)
        self.substitution.amount.activated.connect(self._analyse)

    @property
    def name(self) -> str:
        return str(self.models.currentData())

    def refresh(self) -> None:
        stored = {info.name: info for info in self.project.models.all("fusion")}
        first_choice = None if self.models.count() else self.workspace.recall("fusion_model")
        self.models.offer([*reversed(stored), ("Built-in parser", BUILTIN)], first_choice)
        self.workspace.remember("fusion_model", self.name if stored else "")
        info = stored.get(self.name)
        self._new_gold = len(self._gold_ids() - info.learnt_from) if info else 0
        if self._opened != (self.name, info):
            self._open(info)
        self.bank.offer_new_gold(self._new_gold)
        self.show_sentence()
        self.commands.update()

    def show_sentence(self) -> None:
        self._settling.start()

    def open_request(self, **request: Any) -> None:
        if "model" in request and (request["model"] != self.name or self.parser is None):
            self._choose(request["model"])
        if "span" in request:
            self._wanted_span = request["span"]
            self.tabs.setCurrentWidget(self.levels)
            self.show_sentence()

    def figures(self) -> dict[str, Figure]:
        figures = super().figures()
        for page in self.levels, self.substitution:
            if (name := page.tree.accessibleName()) in figures:
                caption = f"{self.models.currentText()}: {page.caption}"
                figures[name] = CaptionedFigure(page.tree, caption, page.legend)
        return figures

    def leave(self) -> None:
        self._settling.stop()

    def _actions(self) -> Iterator[Action]:
        def has_layer() -> bool:
            return self.name in self.project.layers

        def can_add() -> bool:
            return bool(self._new_gold and self.parser and self.parser.bank)

        yield Action("train", "Train a parser…", self._train, ("Ctrl+T",))
        yield Action("add_gold", "Add new gold to the bank", self._add_gold, enabled=can_add)
        yield Action("curve", "Draw a learning curve…", self._draw_curve)
        yield Action("compare", "Compare with gold", self._compare, ("F8",), has_layer)
        yield Action("adapt", "Adapt to these notes", self._adapt, ("Ctrl+D",))
        for name, title, step, key in (
            ("previous", "Previous level", -1, "["),
            ("next", "Next level", 1, "]"),
        ):
            yield self._stepping(name, title, step, key)

    def _stepping(self, name: str, title: str, step: int, key: str) -> Action:
        def possible() -> bool:
            return self.tabs.currentWidget() is self.levels and self.levels.can_step(step)

        return Action(name, title, lambda: self.levels.step(step), (key,), possible, group="moving")

    def _gold_ids(self) -> set[int]:
        if not (layer := self.workspace.gold_layer):
            return set()
        return set(self.project.sentences.ids(SentenceFilter(layer, "done", held_out=False)))

    def _choose(self, name: str) -> None:
        if self.models.findData(name) < 0:
            self.models.addItem(name, name)
        self.models.setCurrentIndex(self.models.findData(name))
        self._opened = None
        self.invalidate()

    def _open(self, info: ModelInfo | None) -> None:
        self.workspace.jobs.cancel(_OPENING)
        self._opened, self.parser = (self.name, info), None
        self._show_message("Opening the parser…")
        self.workspace.jobs.start(
            _OPENING,
            tasks.prepared_bank,
            self.project,
            self.name,
            on_done=self._on_opened,
            on_error=self._on_failure,
        ).ended.connect(self._on_opening_ended)

    def _on_opening_ended(self) -> None:
        """Unless a result follows, the user has cancelled."""
        self._show_message("The parser is not open. Choose it again to open it.")
        self._opened = None

    def _on_opened(self, bank: FragmentBank | None) -> None:
        try:
            self.parser = replace(tasks.load_fusion_parser(self.project, self.name), bank=bank)
        except BracketlabError as error:
            self._on_failure(error)
            return
        info = self.project.models.info(self.name)
        self._opened = self.name, info
        source = f"{len(info.learnt_from):,} gold sentences. " if info and info.learnt_from else ""
        self.summary.setText(f"{source}{tasks.describe(self.parser)}.")
        self.bank.show_bank(bank)
        self.substitution.offer_amounts(self.parser.substitution if bank else None)
        self._analyse()

    def _on_failure(self, error: BracketlabError) -> None:
        self._show_message("This parser cannot be opened. Choose another, or train it again.")
        self.workspace.report(error)

    def _show_message(self, message: str) -> None:
        self.summary.clear()
        for page in (self.levels, self.substitution, self.bank):
            page.show_message(message)

    def _analyse(self) -> None:
        stored, layer = self.workspace.shown, self.workspace.gold_layer
        if self.parser is None or stored is None:
            return
        self.warning.say(language_warning(self.name, [stored.sentence.words], self.project))
        if reason := self.workspace.blindness.why_hidden(stored):
            for page in self.levels, self.substitution:
                page.show_message(reason)
            self.commands.update()
            return
        amount = self.substitution.chosen_amount or self.parser.substitution
        analysis = replace(self.parser, substitution=amount).analyse(stored.sentence)
        gold = self.project.layers.analysis(layer, stored.id) if layer else None
        gold_tree = gold.tree(stored.sentence) if gold and gold.done else None
        self.levels.show_analysis(analysis, self.parser, gold_tree)
        self.substitution.show_analysis(analysis, gold_tree)
        if self._wanted_span:
            self.levels.select(self._wanted_span)
            self._wanted_span = None
        self.commands.update()

    def _train(self) -> None:
        if order := ask_training(self, self.workspace):
            tasks.check_model_name(self.project, order.name)
            self.workspace.jobs.start(
                _TRAINING, tasks.train_on_layer, self.project, *order, on_done=self._on_trained
            )

    def _on_trained(self, name: str) -> None:
        self._choose(name)
        self.workspace.announce_contents()
        self.workspace.note(f'Trained "{name}".')

    def _add_gold(self) -> None:
        def on_added(count: int) -> None:
            self.workspace.announce_contents()
            self.workspace.note(f"Sentences added to the bank: {count:,}.")

        order = self.project, self.workspace.gold_layer, self.name
        self.workspace.jobs.start("Adding gold", tasks.add_gold_to_bank, *order, on_done=on_added)

    def _draw_curve(self) -> None:
        def on_drawn(curve: Curve) -> None:
            self._curves.keep(_LATEST, curve._asdict())
            self._show_curve()
            self.workspace.note("The learning curve is ready, in Fusion.")

        if order := ask_curve(self, self.workspace):
            self.tabs.setCurrentWidget(self.curve)
            self.workspace.jobs.start(
                _CURVE, learning_curve, self.project, *order, on_done=on_drawn
            )

    def _show_curve(self) -> None:
        if self.tabs.currentWidget() is self.curve and (kept := self._curves.get(_LATEST)):
            self.curve.show_curve(Curve(**kept.value), kept.remark)

    def _compare(self) -> None:
        self.workspace.show_view("compare", gold=self.workspace.gold_layer, test=self.name)

    def _adapt(self) -> None:
        self.workspace.show_view("adapt", model=self.name)
