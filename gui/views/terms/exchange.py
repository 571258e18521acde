"""Terms and reviews coming in, and sheets going out."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QWidget

from bracketlab.core.formats.decoding import EncodingError
from bracketlab.core.model import BracketlabError
from bracketlab.core.model.folders import home_folder
from bracketlab.core.project import SUFFIX, is_project_file
from bracketlab.core.tasks.terms.own_sheet import keep_own_sheet, own_sheet_names
from bracketlab.core.tasks.terms.reviews import (
    Arrival,
    arrival_of_entries,
    arrival_of_project,
    review_edit,
)
from bracketlab.core.tasks.terms.session import ReviewSession
from bracketlab.core.tasks.terms.sheets import OpenedSheet, read_sheet, write_sheet
from bracketlab.core.terms.lists import Entry, pasted_entries, term_keys
from bracketlab.core.terms.reviews import Conflict, Review
from bracketlab.core.terms.words import MAX_WORDS, MIN_WORDS, term_words
from bracketlab.gui.services.actions import Action
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.terms.wording import said_with_comment
from bracketlab.gui.widgets import dialogs
from bracketlab.gui.widgets.table import Column, Table

LISTS = "Lists and spreadsheets (*.xlsx *.csv *.tsv *.txt)"
READING = "Reading the terms of"
_SHEETS = "Excel workbook (*.xlsx);;CSV (*.csv)"
# A shorter sheet is read or written sooner than a job could start.
_MOST_BYTES_WITHOUT_A_JOB, _MOST_TERMS_WITHOUT_A_JOB = 50_000, 1_000


class Exchange:
    def __init__(self, parent: QWidget, workspace: Workspace, session: ReviewSession) -> None:
        self._parent, self._workspace, self._session = parent, workspace, session

    def actions(self) -> list[Action]:
        session = self._session

        def sending(name: str, title: str, run: Callable[[], object], *keys: str) -> Action:
            return Action(name, title, run, keys, lambda: bool(session.reviews), group="out")

        return [
            Action("open", "Open terms or reviews…", self._ask_file, ("Ctrl+T",), group="in"),
            Action("paste", "Paste terms…", self._paste, ("Ctrl+Shift+V",), group="in"),
            sending("send", "Send my reviews…", self._send_own, "Ctrl+S"),
            sending("blank", "Save a blank sheet for a colleague…", self._send_blank),
            sending("everyone", "Save everyone's reviews…", self._send_all),
        ]

    def open(self, path: Path, encoding: str | None = None) -> None:
        """Real terms never join the demo's invented ones: they get a project of their own."""
        workspace = self._workspace

        def failed(error: BracketlabError) -> None:
            is_unclear = isinstance(error, EncodingError)
            if is_unclear and (named := dialogs.ask_encoding(self._parent, "Open terms", path)):
                self.open(path, named)
            else:
                workspace.report(error)

        if workspace.is_demo:
            workspace.own_project_requested.emit(path, (("path", path),))
        elif is_project_file(path):
            self._receive(arrival_of_project(self._session.project, path))
        elif path.is_file() and path.stat().st_size > _MOST_BYTES_WITHOUT_A_JOB:
            take = partial(self._take, path)
            order = read_sheet, path, encoding
            workspace.jobs.start(f"{READING} {path.name}", *order, on_done=take, on_error=failed)
        else:
            try:
                self._take(path, read_sheet(path, encoding))
            except BracketlabError as error:
                failed(error)

    def add(self, entries: Sequence[Entry], unnamed: str = "") -> None:
        self._receive(arrival_of_entries(self._session.project, entries, unnamed))

    def _take(self, path: Path, opened: OpenedSheet) -> None:
        """A list is kept, to go back with the answers; a colleague's answers to ours are not."""
        entries, sheet, omissions = opened
        project = self._session.project
        name: str | None = ""
        if any(any(entry.review) and not entry.reviewer for entry in entries):
            question = f"{path.name} holds answers with no name beside them. Whose are they?"
            name = dialogs.ask_text(
                self._parent, "Open reviews", "Name", path.stem, question, self._session.reviewers
            )
        if name is None:
            return
        arrival = arrival_of_entries(project, entries, name or path.stem)
        is_list = arrival.new_terms or not any(any(entry.review) for entry in entries)
        if self._receive(arrival, omissions) and is_list and not project.read_only:
            keep_own_sheet(project, sheet)

    def _ask_file(self) -> None:
        filters = f"{LISTS};;Projects (*{SUFFIX});;All files (*)"
        if path := dialogs.ask_file(self._parent, "Open terms or reviews", filters):
            self.open(path)

    def _paste(self) -> None:
        field = QPlainTextEdit(tabChangesFocus=True)
        advice = "Paste or type one term a line."
        while dialogs.ask_form(self._parent, "Paste terms", advice, [("Terms", field)], "Add"):
            entries = pasted_entries(field.toPlainText())
            if not term_keys(entries):
                advice = "There is nothing to review yet: that takes a line of three words or more."
                continue
            if self._workspace.is_demo:
                source = home_folder() / "Pasted terms"
                self._workspace.own_project_requested.emit(source, (("entries", entries),))
            else:
                self.add(entries)
            return

    def _receive(self, arrival: Arrival, omissions: Sequence[str] = ()) -> bool:
        if arrival.edit and not self._workspace.apply(arrival.edit):
            return False
        news = [f"New terms: {arrival.new_terms:,}."]
        news += [f"New reviews: {arrival.new_reviews:,}."] * bool(arrival.new_reviews)
        short = [text for text in arrival.skipped if len(term_words(text)) < MIN_WORDS]
        long = [text for text in arrival.skipped if len(term_words(text)) > MAX_WORDS]
        for lines, fate in (
            (short, "One or two words, so no review is needed"),
            (long, f"Over {MAX_WORDS} words, so left out"),
        ):
            news += [f"{fate}: {len(lines):,}, such as “{text[:40]}”." for text in lines[:1]]
        news += [f"Repeats, asked only once: {arrival.repeats:,}."] * bool(arrival.repeats)
        is_routine = not (omissions or (arrival.edit and (arrival.skipped or arrival.repeats)))
        (self._workspace.note if is_routine else self._workspace.inform)(
            " ".join([*news, *omissions])
        )
        if arrival.conflicts:
            self._show_conflicts(arrival.conflicts)
        return True

    def _show_conflicts(self, conflicts: Sequence[Conflict]) -> None:
        spelling = self._session.spelling
        columns: list[Column[Conflict]] = [
            Column("Term", lambda c: spelling(c.term), stretch=True),
            Column("Reviewer", lambda c: c.reviewer),
            Column("Here", lambda c: said_with_comment(spelling(c.term), c.ours), stretch=True),
            Column(
                "In the file", lambda c: said_with_comment(spelling(c.term), c.theirs), stretch=True
            ),
        ]
        table = Table("Answers that differ", columns)
        table.show_rows(conflicts)
        table.setMinimumWidth(820)
        take = QCheckBox("Replace these with the file's answers")
        advice = "The file gives other answers for the same reviewer. Those here have been kept."
        fields: list[tuple[str, QWidget]] = [("", table), ("", take)]
        if (
            dialogs.ask_form(self._parent, "Answers that differ", advice, fields)
            and take.isChecked()
        ):
            theirs: dict[str, dict[str, Review]] = {}
            for term, reviewer, ours, (decision, comment) in conflicts:
                taken = Review(decision or ours.decision, comment or ours.comment)
                theirs.setdefault(term, {})[reviewer] = taken
            self._workspace.apply(review_edit(self._session.project, "replace reviews", theirs))

    def _send_own(self) -> None:
        name = self._session.reviewer
        if name not in self._session.reviewers:
            raise BracketlabError("You have not reviewed a term yet, so there is nothing to send.")
        self._send("reviews-" + re.sub(r"\W+", "-", name).strip("-"), [name])

    def _send_blank(self) -> None:
        self._send("terms-to-review", [])

    def _send_all(self) -> None:
        self._send("all-reviews", self._session.reviewers)

    def _send(self, stem: str, reviewers: list[str]) -> None:
        lists = own_sheet_names(self._session.project) if reviewers else []
        own = lists[-1] if lists else ""
        if len(lists) > 1:
            question = "You have opened several lists. Each goes back in its own sheet."
            chosen = dialogs.ask_choice(self._parent, "Which list?", "List", lists, question, own)
            if not chosen:
                return
            own = chosen
        name = f"{Path(own).stem}-{stem}.xlsx".removeprefix("-")
        path = dialogs.ask_save_path(self._parent, "Save the sheet", name, _SHEETS)
        if path is None:
            return
        if is_project_file(path):
            raise BracketlabError(f"{path.name} is a project. Choose another name.")
        workspace = self._workspace
        news = f"Saved {path}, ready to e-mail. No lines from notes were added."
        if len(self._session.reviews) > _MOST_TERMS_WITHOUT_A_JOB:
            order = write_sheet, workspace.project, path, reviewers, own
            workspace.jobs.start(
                f"Saving {path.name}", *order, on_done=lambda _: workspace.note(news)
            )
        else:
            self._session.write_sheet(path, reviewers, own)
            workspace.note(news)
