"""One step, explained: what it saved, what it beat, and what it changed."""

from functools import cache

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPlainTextEdit, QTabWidget, QWidget

from bracketlab.core.induction import Method, Run
from bracketlab.core.induction.effects import Effect, Place
from bracketlab.core.induction.mdl.operators import Candidate, Operator
from bracketlab.core.induction.wording import REASONS, operator_text, step_title
from bracketlab.core.tasks.models.induction import StoredRun
from bracketlab.core.tasks.models.induction_measures import StepScores
from bracketlab.gui import theme
from bracketlab.gui.services.actions import ActionTable
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.induce.rows import example_phrases
from bracketlab.gui.views.induce.telling import changes, effect_in_brief, effect_in_full
from bracketlab.gui.widgets.basics import (
    ElidedLabel,
    card,
    column,
    label,
    panel,
    row,
)
from bracketlab.gui.widgets.prose import Prose, plain
from bracketlab.gui.widgets.table import Column, Table

_CHANGES, _RIVALS, _LEARNT, _GOLD, _SENTENCES = range(5)
_PLACES_OF_A_STEP, _PLACES_OF_A_RIVAL = 12, 3
_EXAMPLES = 2


class StepPanel(QWidget):
    place_chosen = Signal(int, object)
    """A sentence's id, and a span of it."""

    def __init__(self, workspace: Workspace, commands: ActionTable) -> None:
        super().__init__()
        self._workspace = workspace
        self._commands = commands
        self._shown: tuple[StoredRun, int] | None = None
        self.title = label(role="heading", wrap=True)
        self.title.setAccessibleName("What this step did")
        self.savings = label(wrap=True)
        self._examples = [ElidedLabel(role="muted") for _ in range(_EXAMPLES)]
        self._scores: StepScores | None = None
        self._effects: dict[Operator, Effect] = {}
        self.effect = label(wrap=True)
        self.changes, self.gold = Prose("Changes"), Prose("Brackets gained and lost")
        self.rivals: Table[Candidate] = Table("Rivals", [], sortable=False)
        self.rivals.chosen.connect(self._explain_rival)
        self.reason = Prose("About the rival")
        self.findings = QPlainTextEdit()
        self.findings.setAccessibleName("Findings")
        self.findings.setReadOnly(True)
        self.sentences: Table[int] = Table("Sentences touched", [], sortable=False)
        self.sentences.chosen.connect(workspace.go_to)

        forks = row(
            commands.button("take", "Take instead"), commands.button("ban", "Ban this step")
        )
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("About this step")
        self.tabs.setDocumentMode(True)
        self.tabs.addTab(self.changes, "Changes")
        self.tabs.addTab(panel(column(self.rivals, (self.reason, 1), forks, spacing=4)), "Rivals")
        self.tabs.addTab(self.findings, "Findings")
        self.tabs.addTab(self.gold, "Gold")
        self.tabs.addTab(self.sentences, "Sentences")
        self.tabs.currentChanged.connect(self._fill_tab)
        examples = column(*self._examples, spacing=1)
        self.setLayout(
            column(card(self.title, self.savings, self.effect, examples, (self.tabs, 1), spacing=4))
        )
        self.setFixedWidth(350)

    def show_step(self, stored: StoredRun, step: int, scores: StepScores | None) -> None:
        run = stored.run
        is_mdl, is_new = (
            run.settings.method is Method.MDL,
            not self._shown or self._shown[0] is not stored,
        )
        self._shown = None
        if is_new:
            self.tabs.setTabVisible(_RIVALS, is_mdl)
            self.tabs.setTabVisible(_LEARNT, not is_mdl)
            self.tabs.setCurrentIndex(_CHANGES if is_mdl else _LEARNT)
        self.tabs.setTabVisible(_GOLD, scores is not None)
        self._shown, self._scores = (stored, step), scores
        self.effect.setText(effect_in_brief(scores.course.effects[step]) if scores else "")
        self.effect.setVisible(scores is not None)
        self.title.setText(step_title(run, step))
        self.savings.setText(_savings(run, step))
        made = run.symbol_made_at(step)
        phrases = example_phrases(self._workspace, stored, made, step) if made else []
        for at, line in enumerate(self._examples):
            line.setText(f"“{phrases[at][0]}”" if at < len(phrases) else "")
            line.setVisible(is_mdl)
        self.rivals.clearSelection()
        self._fill_tab()

    def show_harm(self) -> None:
        """List what the step loses, and go to the first of it."""
        self.tabs.setCurrentIndex(_GOLD)
        if self._shown and self._scores:
            effect = self._scores.course.effects[self._shown[1]]
            for place in (effect.lost or effect.wrong)[:1]:
                self._show_place(place)

    def _fill_tab(self) -> None:
        if self._shown is None:
            return
        stored, step = self._shown
        run = stored.run
        if self.tabs.currentIndex() == _CHANGES:
            self.changes.show_paragraphs(changes(run, step))
        elif self.tabs.currentIndex() == _RIVALS:
            self._show_rivals(run, step)
        elif self.tabs.currentIndex() == _GOLD and self._scores:
            effect = self._scores.course.effects[step]
            told = list(effect_in_full(effect, self._scores, self._show_place, _PLACES_OF_A_STEP))
            self.gold.show_paragraphs(told or [plain(effect_in_brief(effect), "muted")])
        elif self.tabs.currentIndex() == _LEARNT:
            self.findings.setPlainText("\n\n".join(run.steps[step].findings))
        elif self.tabs.currentIndex() == _SENTENCES:
            touched = run.sentences_touched(step).tolist() if stored.sentence_ids else []
            texts = self._workspace.project.sentences.texts
            text = cache(lambda sentence_id: texts([sentence_id]).get(sentence_id))
            self.sentences.say_when_empty("This step changes no sentence of the project.")
            heading: Column[int] = Column(
                f"Sentences touched ({len(touched):,})", text, stretch=True
            )
            self.sentences.show_rows([stored.sentence_ids[at] for at in touched], [heading])

    def _show_rivals(self, run: Run, step: int) -> None:
        choice = run.steps[step].choice
        taken = choice.taken if choice else None

        def text(rival: Candidate) -> str:
            sign = "✓ " if rival == taken else "× " if rival.bar else ""
            return sign + operator_text(run, rival.operator)

        def colour(rival: Candidate) -> str | None:
            return theme.colours().muted if rival.bar else None

        columns = [
            Column("✓ taken, × barred", text, stretch=True, colour=colour),
            Column(
                "Bits", lambda rival: rival.saving, ",.1f", colour=colour, tip="Weighted bits saved"
            ),
        ]
        rivals = sorted([choice.taken, *choice.others], key=Candidate.rank) if choice else []
        if self._scores and choice:
            effects = self._scores.effects.of_operators(step, (each.operator for each in rivals))
            self._effects = effects
            columns += [
                Column("Gains", lambda r: len(effects[r.operator].gained), ",d"),
                Column("Loses", lambda r: len(effects[r.operator].lost), ",d"),
            ]
        self.rivals.clearSelection()
        self.rivals.show_rows(rivals, columns)
        self.rivals.fit_height()
        hint = "Choose a row to see its savings, or why it was barred."
        hint += " Gains and losses are of gold’s brackets." * bool(self._scores)
        self.reason.show_paragraphs([plain(hint if choice else "No operator here.", "muted")])

    def _explain_rival(self, rival: Candidate) -> None:
        assert self._shown is not None
        operator = operator_text(self._shown[0].run, rival.operator)
        told = [plain(f"{operator}. {_parts(rival)} {REASONS[rival.bar]}".strip())]
        if self._scores:
            effect = self._effects[rival.operator]
            told += effect_in_full(effect, self._scores, self._show_place, _PLACES_OF_A_RIVAL)
        self.reason.show_paragraphs(told)
        self._commands.update()

    def _show_place(self, place: Place) -> None:
        assert self._shown is not None
        self.place_chosen.emit(self._shown[0].sentence_ids[place.sentence], place.span)


def _savings(run: Run, step: int) -> str:
    grammar, derivations, choice, *_ = run.steps[step]
    if choice is None:
        return f"The grammar costs {grammar:,.0f} bits, and the derivations {derivations:,.0f}."
    return f"Saves {choice.taken.saving:,.1f} weighted bits. {_parts(choice.taken)}"


def _parts(candidate: Candidate) -> str:
    def change(saving: float) -> str:
        return f"{-saving:+,.1f}".replace("-", "−") if saving else "unchanged"

    grammar, derivations = change(candidate.grammar_saving), change(candidate.derivation_saving)
    return f"Before weighting: grammar {grammar}, derivations {derivations}."
