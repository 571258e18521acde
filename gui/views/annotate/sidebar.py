"""Annotate's inspector: progress, the selection, suggestions, and the keys to start with."""

from PySide6.QtWidgets import QCheckBox, QGridLayout, QProgressBar

from bracketlab.core.model.wording import counted
from bracketlab.core.project import AnalysisChange, Edit, LayerKind, SentenceFilter
from bracketlab.core.project.layers import Tally
from bracketlab.core.tasks.annotating.typed_trees import shortened
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.annotate.editor import Editor
from bracketlab.gui.views.annotate.offers import OfferList, Offers
from bracketlab.gui.widgets.basics import STRETCH, Chooser, inspector, label, row

_FIRST_KEYS = (
    ("Shift ← →", "select words"),
    ("↑ ↓  Tab", "move by bracket"),
    ("N", "next doubt or fault"),
    ("Space  X", "add, remove"),
    ("Ctrl ↑ ↓", "attach higher, lower"),
    (",", "make a flat list"),
    ("F1", "all keys"),
)
_MOST_QUOTED = 7


class Sidebar:
    def __init__(self, workspace: Workspace, editor: Editor, offers: Offers) -> None:
        suggester = editor.suggester
        self._workspace, self._editor, self._suggester = workspace, editor, suggester
        self._sentence_count = self._skipped = 0
        self._tally = Tally(0, 0, 0, 0.0)
        self.layer = Chooser("Gold layer")
        self.layer.activated.connect(lambda: workspace.choose_gold_layer(self.layer.currentText()))
        self._bar = QProgressBar()
        self._bar.setAccessibleName("Sentences done")
        self._bar.setTextVisible(False)
        self.progress = label(role="muted", wrap=True)
        self.source = Chooser("Suggestions come from")
        self.source.activated.connect(lambda: suggester.choose(self.source.currentData()))
        self.blind = QCheckBox("Blind")
        self.blind.setAccessibleName("Blind mode")
        self.blind.clicked.connect(suggester.toggle_blind)
        self.explanation = label(role="muted", wrap=True)
        self.selection = label(wrap=True)
        self.blind.setEnabled(not suggester.must_be_blind)
        self.offers = OfferList(offers)
        keys = QGridLayout()
        keys.setVerticalSpacing(4)
        keys.setColumnStretch(1, 1)
        for line, (key, meaning) in enumerate(_FIRST_KEYS):
            keys.addLayout(row(label(key, "key"), STRETCH), line, 0)
            keys.addWidget(label(meaning, "muted"), line, 1)
        self.widget = inspector(
            *(label("Layer", "heading"), self.layer, self._bar, self.progress),
            row(label("Suggestions", "heading"), STRETCH, self.blind),
            *(self.source, self.explanation),
            *(label("Selection", "heading"), self.selection, self.offers),
            *(STRETCH, keys),
        )
        self.widget.setMinimumWidth(230)
        self.widget.setMaximumWidth(600)

    def show_project(self) -> None:
        project = self._workspace.project
        names = [layer.name for layer in project.layers.all(LayerKind.GOLD)]
        self.layer.offer(names, self._workspace.gold_layer)
        self.source.offer(self._suggester.choices(), self._suggester.choice)
        self._sentence_count = len(project.sentences.ids(SentenceFilter(header=False)))
        if layer := self._workspace.gold_layer:
            self._skipped = len(project.sentences.ids(SentenceFilter(layer, "skipped")))
            self._tally = project.layers.tally(layer)
        self._show_progress()

    def count(self, edit: Edit) -> None:
        """Adding up a large layer again would slow every sentence down."""
        for change in edit.changes:
            if isinstance(change, AnalysisChange) and change.layer == self._workspace.gold_layer:
                self._tally = self._tally.counting(change.before, -1).counting(change.after, 1)
                self._skipped += bool(change.after and change.after.skipped)
                self._skipped -= bool(change.before and change.before.skipped)
        self._show_progress()

    def _show_progress(self) -> None:
        tally = self._tally
        total = max(tally.done, self._sentence_count - self._skipped)
        self._bar.setRange(0, max(1, total))
        self._bar.setValue(tally.done)
        pace = f", {tally.seconds / tally.timed:.0f} s a sentence" if tally.timed else ""
        skipped = f", {self._skipped:,} skipped" if self._skipped else ""
        self.progress.setText(f"{tally.done:,} of {total:,} done{skipped}{pace}")

    def show_sentence(self) -> None:
        editor = self._editor
        self.blind.setChecked(self._suggester.is_blind)
        explanation = editor.suggestion.explanation
        if taught := editor.suggestion.taught & {b.span for b in editor.draft.suggested}:
            explanation = f"Your corrections changed {counted(len(taught), 'bracket')} here (≈)."
        if editor.analysis.skipped:
            explanation = "This sentence is skipped. Shift+Enter or an edit takes it up again."
        elif editor.analysis.done:
            explanation = "This sentence is done. You can still edit it."
        self.explanation.setText(explanation)

    def show_selection(self) -> None:
        words = self._editor.stored.sentence.words[slice(*self._editor.span)]
        self.selection.setText(f"“{shortened(words, _MOST_QUOTED)}”\n{self._standing()}")

    def _standing(self) -> str:
        editor, suggestion = self._editor, self._editor.suggestion
        start, end = span = editor.span
        kind = " ".join(filter(None, editor.shown.labels(span))) or "bracket"
        tagged = f"Tagged {editor.tree.tags[start] or 'nothing'}. " if end - start == 1 else ""
        if span in editor.newly_labelled:
            return f"{tagged}Confirmed bracket; {kind} is suggested."
        if span in editor.draft.constraints.required:
            return f"{tagged}Confirmed {kind}."
        if span in editor.draft.spans and span in suggestion.taught:
            return f"{tagged}Suggested {kind}, {self._source()}."
        if span in editor.draft.spans:
            sure = suggestion.confidence.get(span)
            return f"{tagged}Suggested {kind}" + ("." if sure is None else f", {sure:.0%} sure.")
        if span in suggestion.missing:
            return f"Left out, but {suggestion.missing[span]:.0%} likely. Space adds it."
        return tagged or "Not a bracket yet."

    def _source(self) -> str:
        editor = self._editor
        reading = self._suggester.read(editor.stored)
        if reading is None or (source := reading.source(editor.span)) is None:
            return "because of brackets that you removed"
        where = "in this sentence" if source.key == editor.stored.id else "earlier"
        return f"as you corrected “{shortened(source.words.split(), _MOST_QUOTED)}” {where}"
