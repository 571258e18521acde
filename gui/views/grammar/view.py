"""Pages through the hand-written grammar's parses of the current sentence."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QMenu, QSplitter

from bracketlab.core.grammar import (
    Analysis,
    GrammarParser,
    Input,
    Reading,
    copy_grammar,
    load_parser,
)
from bracketlab.core.model import BracketlabError, Span
from bracketlab.core.tasks.models.language import language_warning
from bracketlab.gui.services.actions import Action
from bracketlab.gui.services.loader import Loader
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.base import View
from bracketlab.gui.views.grammar.details import Details
from bracketlab.gui.widgets.basics import Chooser, ElidedLabel, button, card, column, row
from bracketlab.gui.widgets.dialogs import ask_folder
from bracketlab.gui.widgets.looks import Look
from bracketlab.gui.widgets.tree_view import TreeView

_INPUTS = {Input.MARKUP: "Full mark-up", Input.TAGS: "Content tags", Input.WORDS: "Words alone"}
_SETTLE_MS = 60
_FILES = "files"
_UNREADABLE = "The grammar cannot be read. Mend it and press F5."


class GrammarView(View):
    shows_trial = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.analysis: Analysis | None = None
        self.rank = 0
        self._wanted_span: Span | None = None
        remembered = workspace.recall("grammar_folder")
        self._folder = Path(remembered) if remembered else None
        self._parser: GrammarParser | None = None
        self.loader = Loader()
        self._readings: list[Reading] = []
        self._unread: Iterator[Reading] = iter(())
        # A held key moves through the sentence list faster than sentences parse.
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settling.timeout.connect(self._analyse)

        self.verdict = ElidedLabel(role="heading")
        self.tree = TreeView("Grammar's tree")
        self.details = Details()
        self.given = Chooser("What the grammar is given")
        self.given.offer((title, given.name) for given, title in _INPUTS.items())
        self.files_button = button("Grammar files", self._offer_files, icon="file-edit-outline")
        self.commands.add(self._actions())
        self._lay_out()
        self.add_page_keys(self.details.tabs)

        workspace.blindness.changed.connect(self.invalidate)
        self.given.activated.connect(self._analyse)
        self.details.span_chosen.connect(self.tree.select)
        self.tree.selected.connect(self._reveal_word)
        self.tree.bracket_clicked.connect(lambda bracket, _: self.details.reveal_rule(bracket))
        self.setFocusProxy(self.details.look_ups)

    def show_sentence(self) -> None:
        self._show_nothing("Parsing…" if self._parser else "Reading the grammar…")
        self._settling.start()

    def open_request(self, **request: Any) -> None:
        """Takes a `span` to point out."""
        self._wanted_span = request.get("span")
        self.show_sentence()

    def leave(self) -> None:
        self._settling.stop()
        self.loader.close()

    def _lay_out(self) -> None:
        bar = row(
            self.commands.button("previous", "", "chevron-left"),
            self.commands.button("next", "", "chevron-right"),
            (self.verdict, 1),
            self.given,
            self.files_button,
        )
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(card(self.tree, margin=4))
        splitter.addWidget(self.details)
        splitter.setSizes([560, 440])
        self.setLayout(column(bar, (splitter, 1)))

    def _actions(self) -> Iterator[Action]:
        for name, title, step, key in (
            ("previous", "Previous parse", -1, "["),
            ("next", "Next parse", 1, "]"),
        ):
            yield self._turning(name, title, step, key)
        yield Action(
            "copy_form", "Copy the logical form", self._copy_form, ("Ctrl+Shift+C",), self._has_form
        )

        def is_idle() -> bool:
            return not self.loader.is_busy

        def is_edited() -> bool:
            return is_idle() and self._folder is not None

        yield Action(
            "edit", "Edit a copy of the grammar…", self._edit_copy, (), is_idle, group=_FILES
        )
        yield Action("open", "Use an edited grammar…", self._open_copy, (), is_idle, group=_FILES)
        for name, title, run, keys in (
            ("reload", "Read the edited grammar again", lambda: self._use(self._folder), ("F5",)),
            ("shipped", "Use the built-in grammar", lambda: self._use(None), ()),
        ):
            yield Action(name, title, run, keys, is_edited, group=_FILES)

    def _turning(self, name: str, title: str, step: int, key: str) -> Action:
        def possible() -> bool:
            return self.analysis is not None and 0 <= self.rank + step < self.analysis.count

        return Action(name, title, lambda: self._show_reading(self.rank + step), (key,), possible)

    def _analyse(self) -> None:
        self._settling.stop()
        if self.workspace.shown is None or self.loader.is_busy:
            return
        if reason := self.workspace.blindness.why_hidden(self.workspace.shown):
            self._show_nothing(reason)
            return
        if self._parser is None:
            self._use(self._folder)
            return
        try:
            given = Input[self.given.currentData()]
            self.analysis = self._parser.analyse(self.workspace.shown.sentence, given=given)
        except BracketlabError as error:
            self._show_nothing(_UNREADABLE)
            self.workspace.report(error)
            return
        self._readings, self._unread = [], self.analysis.readings()
        self.details.show_words(self.analysis)
        if self.analysis.complete:
            self._show_reading(0)
        else:
            self._show_pieces(self.analysis)
        if warning := language_warning("grammar", [self.analysis.sentence.words]):
            self._announce(warning)
        if span := self._wanted_span:
            self._wanted_span = None
            self._point_out(span)
        self.commands.update()

    def _show_reading(self, rank: int) -> None:
        assert self.analysis is not None
        self._readings += islice(self._unread, max(0, rank + 1 - len(self._readings)))
        self.rank = rank
        reading = self._readings[rank]
        self._announce(f"Parse {rank + 1:,} of {self.analysis.count:,} · cost {reading.cost:.2f}")
        best = self._readings[0].parse.tree.spans
        changed = [b for b in reading.parse.tree.brackets if b.span not in best]
        self.tree.show_tree(reading.parse.tree, dict.fromkeys(changed, Look.HIGHLIGHTED))
        if changed:
            self.verdict.setText(f"{self.verdict.text()} · ★ marks what the best parse lacks")
        self.details.show_reading(reading)

    def _show_pieces(self, analysis: Analysis) -> None:
        parse = analysis.best()
        self.rank = 0
        self._announce(parse.explanation)
        unknown = {word.start: Look.CROSSING for word in analysis.unknown_words}
        joined = dict.fromkeys(parse.tree.brackets[:1], Look.JOINED)
        self.tree.show_tree(parse.tree, joined, word_looks=unknown)
        self.details.show_failure(analysis)

    def _show_nothing(self, message: str) -> None:
        self.analysis, self._readings = None, []
        self._announce("")
        self.tree.show_message(message)
        self.details.clear()
        self.commands.update()

    def _announce(self, verdict: str) -> None:
        self.verdict.setText(verdict)
        self.files_button.setText("Edited grammar" if self._folder else "Grammar files")

    def _point_out(self, span: Span) -> None:
        self.tree.select(span)
        self.details.reveal_word(span)
        brackets = self.tree.drawing.scene.tree.brackets if self.tree.drawing else ()
        if bracket := next((each for each in brackets if each.span == span), None):
            self.details.reveal_rule(bracket)

    def _reveal_word(self, span: Span | None) -> None:
        if span:
            self.details.reveal_word(span)

    def _has_form(self) -> bool:
        return bool(self._readings and self._readings[self.rank].parse.logical_form)

    def _copy_form(self) -> None:
        QApplication.clipboard().setText(self._readings[self.rank].parse.logical_form or "")
        self.workspace.note("Copied the logical form.")

    def _offer_files(self) -> None:
        menu = QMenu(self)
        for action in self.commands:
            if action.group == _FILES:
                entry = menu.addAction(action.title, partial(self.commands.run, action.id))
                entry.setEnabled(action.enabled())
        menu.exec(self.files_button.mapToGlobal(self.files_button.rect().bottomLeft()))
        menu.deleteLater()

    def _edit_copy(self) -> None:
        if folder := ask_folder(self, "Choose an empty folder for the grammar's files"):
            copy_grammar(folder)
            self._use(folder)
            self.workspace.note(f"Edit the files in {folder}, then press F5 here.")

    def _open_copy(self) -> None:
        if folder := ask_folder(self, "Choose the folder that holds features.txt"):
            self._use(folder)

    def _use(self, folder: Path | None) -> None:
        """A grammar with a fault is reported, and leaves the last good one in use."""
        stored = self.workspace.shown

        self.loader.close()  # The first load can begin while a dialog asks for a folder.

        def load() -> GrammarParser:
            parser = load_parser(folder)
            if stored:  # The first parse loads the word lists.
                parser.analyse(stored.sentence)
            return parser

        def take(parser: GrammarParser) -> None:
            self._parser, self._folder = parser, folder
            self.workspace.remember("grammar_folder", str(folder or ""))
            self._analyse()

        def fail(error: BracketlabError) -> None:
            self.workspace.report(error)
            if self._parser:
                self._analyse()
            else:
                self._show_nothing(_UNREADABLE)

        self._show_nothing("Reading the grammar…")
        self.loader.start(load, take, fail)
