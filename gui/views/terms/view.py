"""The Terms view: joins the review, the table and the agreement to the project."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QStackedWidget, QTabWidget

from bracketlab.core.project import Edit
from bracketlab.core.tasks.terms.reviews import removal_edit
from bracketlab.core.tasks.terms.session import ReviewSession
from bracketlab.core.terms.lists import is_term_list
from bracketlab.gui.services.actions import Action
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.shell.settings import settings
from bracketlab.gui.views.base import View
from bracketlab.gui.views.terms.exchange import READING, Exchange
from bracketlab.gui.views.terms.look_up import FINDING, LookUp
from bracketlab.gui.views.terms.review_page import ReviewPage
from bracketlab.gui.views.terms.tables import AgreementPage, TermsPage
from bracketlab.gui.widgets.basics import EmptyState, column, panel, row
from bracketlab.gui.widgets.dialogs import ask_form, ask_text


class TermsView(View):
    uses_sentence_list = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.session = ReviewSession(self.project, str(settings().value("reviewer", "")))
        self.session.blind = workspace.recall("terms-blind") == "yes"
        self._exchange = Exchange(self, workspace, self.session)
        self._look_up = LookUp(self, workspace, self.session, self._exchange, self._show_page)
        self.commands.add([*self._exchange.actions(), *self._look_up.actions()])
        self.review = ReviewPage(workspace, self.session, self.commands, self._has_reviewer)
        self.terms, self.agreement = TermsPage(self.session), AgreementPage(self.session)
        self.tabs = QTabWidget()
        pages = {"Review": self.review, "All terms": self.terms, "Agreement": self.agreement}
        for title, page in pages.items():
            self.tabs.addTab(page, title)
        self.commands.add(self._actions())
        self.add_page_keys(self.tabs)
        self._name = self.commands.button("reviewer", "", "account-outline", "quiet")
        tools = row(
            self._name,
            self.commands.button("blind", "Hide suggestions", "eye-off-outline", "quiet"),
            self.commands.button("open", "Open…", "folder-open-outline", "quiet"),
            self.commands.button("send", icon="send-outline", role="quiet"),
        )
        self.tabs.setCornerWidget(panel(tools))
        self._empty = EmptyState(
            "Which words belong together?",
            "Is a small bowel obstruction in the small bowel, or is it small? Open a list or a "
            "spreadsheet of terms, or drop one here, and answer for one term at a time.",
            self.commands.button("open", "Open a list of terms…", role="primary"),
            self.commands.button("paste"),
            self.commands.button("find"),
        )
        self._stack = QStackedWidget()
        self._stack.addWidget(self._empty)
        self._stack.addWidget(self.tabs)
        self.setLayout(column(self._stack))
        self.tabs.currentChanged.connect(self._turn_page)
        self.terms.table.opened.connect(self._review_from)
        workspace.jobs.changed.connect(self._show_work)

    def _actions(self) -> list[Action]:
        session = self.session

        def has_terms() -> bool:
            return bool(session.reviews)

        return [
            Action("reviewer", "Change reviewer…", self._ask_reviewer, group="who"),
            Action(
                "blind",
                "Review blind: hide suggestions and other reviewers",
                self._switch_blind,
                ("Ctrl+B",),
                checked=lambda: session.blind,
                group="who",
            ),
            Action("remove", "Remove this term", self._remove, ("Delete",), has_terms, group="end"),
        ]

    def refresh(self) -> None:
        self.session.load()
        self._show_terms()

    def show_edit(self, edit: Edit) -> None:
        touched = self.session.follow(edit)
        self.review.forget_last_answer()
        self._show_terms(touched[0] if len(touched) == 1 and self.review.term else "")

    def open_request(self, **request: Any) -> None:
        """Takes the `path` of a list, or its `entries`."""
        if "path" in request:
            self._exchange.open(request["path"])
        elif "entries" in request:
            self._exchange.add(request["entries"])

    def take_files(self, paths: Sequence[Path]) -> bool:
        lists = [path for path in paths if is_term_list(path)]
        if lists and len(lists) < len(paths):
            self.workspace.report("Only the lists of terms were opened. Add the notes separately.")
        for path in lists:
            self._exchange.open(path)
        return bool(lists)

    def leave(self) -> None:
        self.review.save_comment()

    def _show_work(self) -> None:
        work = self.workspace.jobs.awaited
        self._empty.wait_for(work if work.startswith((READING, FINDING)) else "")

    def _show_terms(self, wanted: str = "") -> None:
        terms, review = self.session.reviews, self.review
        if len(review.order) != len(terms) or not all(term in terms for term in review.order):
            review.order = list(terms)
        shown = self.tabs if terms else self._empty
        if self._stack.currentWidget() is not shown:
            self._stack.setCurrentWidget(shown)
            self._turn_page()
        if terms:
            self._look_up.catch_up()
            if here := next((term for term in (wanted, review.term) if term in terms), ""):
                review.go_to(here)
            else:
                review.go_to_open_term()
        self._show_page()

    def _show_page(self) -> None:
        self._name.setText(self.session.reviewer.replace("&", "&&")[:30] or "Your name…")
        self.review.is_looking = self._look_up.is_running
        page = self.tabs.currentWidget()
        if isinstance(page, TermsPage | AgreementPage):
            page.refresh()
        elif self.review.term in self.session.reviews:
            self.review.show_term()
        self.commands.update()

    def _turn_page(self) -> None:
        self._show_page()
        self.terms.table.select(self.review.term)
        self.setFocusProxy(self.tabs.currentWidget() if self.session.reviews else self._empty)
        self.setFocus()

    def _review_from(self, term: str) -> None:
        self.review.order = list(dict.fromkeys([*self.terms.table.rows, *self.session.reviews]))
        self.review.go_to(term)
        self.tabs.setCurrentWidget(self.review)

    def _has_reviewer(self) -> bool:
        if not self.session.reviewer:
            self._ask_reviewer()
        return bool(self.session.reviewer)

    def _ask_reviewer(self) -> None:
        session = self.session
        if session.reviewer:
            self.review.save_comment()
        advice = "Answers are kept under your name, so that several people can review one list."
        if name := ask_text(self, "Who is reviewing?", "Your name", session.reviewer, advice):
            is_another = bool(session.reviewer)
            session.reviewer = name
            settings().setValue("reviewer", session.reviewer)
            if is_another and session.reviews:
                self.review.term = ""
            self._show_terms()

    def _switch_blind(self) -> None:
        self.session.blind = not self.session.blind
        self.workspace.remember("terms-blind", "yes" if self.session.blind else "")
        self._show_page()

    def _remove(self) -> None:
        in_table = self.tabs.currentWidget() is self.terms
        term = self.terms.table.current if in_table else self.review.term
        if not term or self.tabs.currentWidget() is self.agreement:
            return
        text = self.session.spelling(term)
        warning = f"“{text}” has been reviewed. Its reviews would go with it."
        if self.session.reviews[term] and not ask_form(self, "Remove term", warning, (), "Remove"):
            return
        if term == self.review.term:
            self.commands.run("next")
        if self.workspace.apply(removal_edit(self.project, [term])):
            self.workspace.note(f"Removed “{text}”. Edit ▸ Undo brings it back.")
