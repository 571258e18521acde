"""Adapts a parser to the project's notes, and shows what that did to the current sentence."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSplitter

from bracketlab.core.adaptation import Settings
from bracketlab.core.adaptation.parser import AdaptedParser, Base
from bracketlab.core.model import BracketlabError, Span
from bracketlab.core.tasks.models import adapting_project as task
from bracketlab.core.tasks.models.adapting import BUILTIN
from bracketlab.core.tasks.models.adapting_review import Review, UnseenWord, base_of, review
from bracketlab.core.tasks.models.language import language_warning
from bracketlab.gui.services.actions import Action
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.adapt.evidence import Evidence
from bracketlab.gui.views.adapt.opener import Opener
from bracketlab.gui.views.adapt.options import ask_options
from bracketlab.gui.views.base import View
from bracketlab.gui.widgets.basics import STRETCH, Chooser, ElidedLabel, card, column, row
from bracketlab.gui.widgets.looks import Look
from bracketlab.gui.widgets.tree_view import TreeView
from bracketlab.gui.widgets.warning_line import WarningLine

_ADAPTING, _SAVING, _PARSING = "Adapting", "Saving struck neighbours", "Parsing before and after"
_SETTLE_MS = 60
_ENOUGH_WORDS = 100_000


class AdaptView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.review: Review | None = None
        self._parser: Base | AdaptedParser | None = None
        self._opener = Opener(self.project, self._parse, self._show_failure)
        self._settings = Settings()
        self._parsed: tuple[str, tuple[str, str]] | None = None
        """The model whose layers, before and after, are up to date."""
        workspace.edited.connect(self._forget_parses)
        workspace.contents_changed.connect(self._forget_parses)
        # A held key moves through the sentence list faster than sentences parse.
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settling.timeout.connect(self._parse)

        self.models = Chooser("Parser", 20)
        self.tree = TreeView("Adapted tree")
        self.key = ElidedLabel(role="muted")
        self.warning = WarningLine()
        self.evidence = Evidence()
        self.commands.add(self._actions())
        self._lay_out()

        workspace.blindness.changed.connect(self.invalidate)
        self.models.activated.connect(lambda: self._choose(self.name))
        self.tree.selected.connect(self._reveal)
        self.evidence.words.chosen.connect(self._show_word)
        self.evidence.neighbours.chosen.connect(self._show_strike_button)
        self.evidence.neighbours.opened.connect(lambda: self.commands.run("strike"))
        self.setFocusProxy(self.evidence.words)

    @property
    def name(self) -> str:
        return str(self.models.currentData())

    def refresh(self) -> None:
        self._offer(self.workspace.recall("adapt_model") or None)
        self._save_strikes()
        self._settling.start()

    def show_sentence(self) -> None:
        self._show_nothing("Parsing…")
        self._settling.start()

    def open_request(self, **request: Any) -> None:
        """Takes the name of a `model`."""
        if name := request.get("model"):
            self._choose(name)

    def leave(self) -> None:
        self._settling.stop()
        self._opener.leave()
        self.workspace.jobs.cancel(_SAVING)
        try:
            task.save_strikes(self.project)
        except BracketlabError as error:
            self.workspace.report(error)

    def _lay_out(self) -> None:
        button = self.commands.button
        bar = row(
            self.models,
            button("adapt", icon="translate", role="primary"),
            button("options", "Options…"),
            STRETCH,
            button("compare", "Before and after", "scale-balance"),
        )
        self.strike_button = button("strike", "Strike out")
        self.evidence.lay_out(button("next", icon="chevron-down", role="quiet"), self.strike_button)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.setHandleWidth(8)
        splitter.addWidget(card((self.tree, 1), row(self.key, margin=4), margin=4, spacing=0))
        splitter.addWidget(self.evidence)
        splitter.setSizes([1080, 1000])
        self.setLayout(column(bar, self.warning, (splitter, 1)))

    def _actions(self) -> Iterator[Action]:
        def is_free() -> bool:
            jobs = self.workspace.jobs
            return not (self.project.read_only or any(map(jobs.is_running, (_ADAPTING, _PARSING))))

        def has_parser() -> bool:
            return self._parser is not None

        def can_compare() -> bool:
            return is_free() and isinstance(self._parser, AdaptedParser)

        def can_strike() -> bool:
            return not self.project.read_only and self.evidence.neighbours.current is not None

        yield Action("adapt", "Adapt to these notes", self._adapt, ("F5",), is_free)
        yield Action("options", "Adapt with options…", self._ask_options, ("Shift+F5",), is_free)
        yield Action("compare", "Compare before and after", self._compare, ("F8",), can_compare)
        title = "Next sentence with unseen words"
        yield Action("next", title, self._next, ("Ctrl+G",), has_parser, group="words")
        title = "Strike out or restore the neighbour"
        yield Action("strike", title, self._strike, ("Del",), can_strike, group="words")

    def _offer(self, name: str | None) -> None:
        stored = [info.name for info in task.adaptable_models(self.project)]
        self.models.offer([*stored, ("Built-in parser", BUILTIN)], name)

    def _choose(self, name: str) -> None:
        self._offer(name)
        self.workspace.remember("adapt_model", self.name)
        self.show_sentence()

    def _parse(self) -> None:
        if (stored := self.workspace.stored) is None:
            return
        self.warning.say(language_warning(self.name, [stored.sentence.words], self.project))
        self._parser = parser = self._opener.parser(self.name, stored.sentence)
        if parser is None:
            self._show_nothing("Loading the parser…")
            return
        if reason := self.workspace.blindness.why_hidden(stored):
            self._show_nothing(reason)
            return
        self.review = before, after, unseen = review(parser, stored.sentence)
        new = set(after.brackets).difference(before.brackets)
        marked = {word.position: Look.MISSING for word in unseen}
        self.tree.show_tree(after, dict.fromkeys(new, Look.HIGHLIGHTED), word_looks=marked)
        self.evidence.show_words(unseen, isinstance(parser, AdaptedParser))
        self._show_selection()
        notes = ["Unseen words are marked."]
        if isinstance(parser, AdaptedParser):
            notes += ["★ marks a changed bracket.", self._extent(parser)]
        self.key.setText("  ".join(notes))

    def _extent(self, parser: AdaptedParser) -> str:
        info = self.project.models.info(self.name)
        read = info.details.get("words read") if info else None
        if isinstance(read, int) and read < _ENOUGH_WORDS:
            return f"Only {read:,} words were read, so neighbours are rough: add text in Options."
        return f"{len(parser.loans.words):,} words borrow. Check the gain in Before and after."

    def _show_failure(self, error: BracketlabError) -> None:
        self._show_nothing("This parser cannot be read. Choose another.")
        self.workspace.report(error)

    def _show_nothing(self, message: str) -> None:
        self.review = None
        self.tree.show_message(message)
        self.key.clear()
        self.evidence.clear()
        self.commands.update()

    def _show_word(self, word: UnseenWord) -> None:
        self.evidence.choose(word)
        self._show_selection()

    def _show_selection(self) -> None:
        word = self.evidence.words.current
        self.tree.select((word.position, word.position + 1) if word else None)
        self._show_strike_button()

    def _show_strike_button(self) -> None:
        lender = self.evidence.neighbours.current
        self.strike_button.setText("Restore" if lender and lender.is_struck else "Strike out")
        self.commands.update()

    def _reveal(self, span: Span) -> None:
        for word in self.evidence.words.rows:
            if span == (word.position, word.position + 1):
                self._show_word(word)

    def _next(self) -> None:
        assert self._parser is not None
        vocabulary = base_of(self._parser).vocabulary
        position = self.workspace.position
        following = self.workspace.queue[0 if position is None else position + 1 :]
        for stored in self.project.sentences.each(following):
            if any(map(vocabulary.lacks, stored.sentence.words)):
                self.workspace.go_to(stored.id)
                return
        self.workspace.note("No later sentence in the list has an unseen word.")

    def _strike(self) -> None:
        word, lender = self.evidence.words.current, self.evidence.neighbours.current
        if word and lender:
            self.workspace.apply(task.toggle_strike(self.project, word.text, lender.word))

    def _save_strikes(self) -> None:
        jobs = self.workspace.jobs
        is_busy = jobs.is_running(_ADAPTING) or jobs.is_running(_PARSING)
        if task.out_of_date(self.project) and not (is_busy or self.project.read_only):
            jobs.start(_SAVING, task.save_strikes, self.project, on_done=bool, background=True)

    def _ask_options(self) -> None:
        if answer := ask_options(self, self._settings):
            self._settings = answer[0]
            self._adapt(answer[1])

    def _adapt(self, more_text: Sequence[Path] = ()) -> None:
        def on_adapted(name: str) -> None:
            self.workspace.remember("adapt_model", name)
            self.workspace.announce_contents()
            self.workspace.note(f'Saved the adapted parser as "{name}".')

        self.workspace.jobs.cancel(_SAVING)
        order = self.project, self.name, self._settings, more_text
        self.workspace.jobs.start(_ADAPTING, task.adapt_to_project, *order, on_done=on_adapted)

    def _compare(self) -> None:
        """Parsing may take long, so its end only offers Compare, which the next request opens."""

        def on_parsed(layers: tuple[str, str]) -> None:
            self.workspace.announce_contents()
            self._parsed = name, layers
            self.workspace.inform("Both parses are ready. In Adapt, press F8 to compare them.")

        name, gold = self.name, self.workspace.gold_layer
        if self._parsed is None or self._parsed[0] != name:
            self.workspace.jobs.cancel(_SAVING)
            order = self.project, name
            self.workspace.jobs.start(
                _PARSING, task.parse_before_and_after, *order, on_done=on_parsed
            )
            return
        before, after = self._parsed[1]
        if gold and self.project.layers.tally(gold).done:
            self.workspace.show_view("compare", gold=gold, test=after, earlier=before)
        else:
            self.workspace.show_view("compare", gold=before, test=after)

    def _forget_parses(self) -> None:
        self._parsed = None
