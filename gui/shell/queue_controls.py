"""Above the sentence list: search, order and filters, which together make the queue."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSpinBox, QWidget

from bracketlab.core.model import BracketlabError
from bracketlab.core.project import SentenceFilter
from bracketlab.core.project.search import Search, SearchKind
from bracketlab.core.tasks.annotating.queueing import (
    WITHOUT_HEADERS,
    Order,
    QueuePlan,
    build_queue,
    keep_plan,
    kept_plan,
)
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.widgets.basics import Chooser, button, column, plain_tip, row
from bracketlab.gui.widgets.dialogs import ask_form

_JOB = "Listing sentences"
_EXAMPLES = {
    SearchKind.WORDS: "Find words",
    SearchKind.TAGS: "DT JJ NN*",
    SearchKind.TREES: "NP < PP (tgrep)",
    SearchKind.COMMENTS: "Find in comments",
}
_STATES = (
    ("All", ""),
    ("Not done", "open"),
    ("Not started", "new"),
    ("Started", "draft"),
    ("Done", "done"),
    ("Doubtful", "doubtful"),
    ("Skipped", "skipped"),
)


class QueueControls(QWidget):
    finished = Signal()
    """The user has asked for a queue, and wants the keys back in the view."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.plan = kept_plan(workspace.project)
        self.query = QLineEdit()
        self.query.setAccessibleName("Search sentences")
        self.query.setClearButtonEnabled(True)
        self.query.returnPressed.connect(self._search)
        self.query.textChanged.connect(self._on_query_typed)
        self.kind = Chooser("Search by", characters=3)
        self.kind.offer(kind.value for kind in SearchKind)
        self.kind.currentTextChanged.connect(self._show_example)
        self.kind.activated.connect(self.start_search)
        self._show_example()
        self.state = Chooser("Which sentences", characters=4)
        self.state.offer(_STATES, self.plan.wanted.state)
        self.state.activated.connect(self._choose_state)
        self._more = button("Queue…", self.ask_plan, icon="tune-variant")
        self._more.setToolTip(plain_tip("Order, sample and filter the sentences"))
        self._more.setCheckable(True)
        top = row((self.query, 1), self.kind, spacing=4)
        self.setLayout(column(top, row((self.state, 1), self._more, spacing=4), spacing=4))
        workspace.test_queue_requested.connect(self.show_test_set)
        if self.plan != QueuePlan():
            self.rebuild()

    def start_search(self) -> None:
        self.query.setFocus()
        self.query.selectAll()

    def show_all(self) -> None:
        self._start_afresh(QueuePlan())

    def show_test_set(self) -> None:
        wanted = SentenceFilter(held_out=True)
        if not self._workspace.project.sentences.ids(wanted):
            raise BracketlabError("There is no test set yet. Set one aside in Compare.")
        self._start_afresh(QueuePlan(wanted))
        self._workspace.note("Only the test set is listed. Edit ▸ List all sentences ends that.")

    def rebuild(self, move: bool = False) -> None:
        """With `move`, go to the queue's start if it is a new order or leaves the place out."""
        workspace, layer = self._workspace, self._workspace.gold_layer
        plan = replace(
            self.plan,
            wanted=replace(self.plan.wanted, layer=layer),
            search=self.plan.search and replace(self.plan.search, layer=layer),
            parser=workspace.recall("suggester", "builtin") or "builtin",
        )
        self._show_whether_planned()

        def show(ids: list[int]) -> None:
            workspace.search = plan.search
            workspace.set_queue(ids)
            if move and ids and (workspace.position is None or plan.order is not Order.READING):
                workspace.go_to(ids[0])

        if plan.is_quick:
            workspace.jobs.cancel(_JOB)
            show(build_queue(workspace.project, plan))
        else:
            workspace.jobs.start(_JOB, build_queue, workspace.project, plan, on_done=show)

    def ask_plan(self) -> None:
        project, plan, wanted = self._workspace.project, self.plan, self.plan.wanted
        order, section, document, part = map(Chooser, ("Order", "Section", "Document", "Test set"))
        order.offer((each.value for each in Order), plan.order.value)
        section.offer([("Any", ""), *project.sentences.sections()], wanted.section)
        names = [(info.name, info.id) for info in project.documents.all()]
        document.offer([("Any", 0), *names], wanted.document_id)
        parts = {"Included": None, "Only the test set": True, "Left out": False}
        part.offer(parts, next(name for name in parts if parts[name] is wanted.held_out))
        size, seed = _number(plan.sample_size, "All"), _number(plan.seed, "")
        shortest, longest = _number(wanted.min_length, "Any"), _number(wanted.max_length, "Any")
        headers = QCheckBox("List them too")
        headers.setChecked(wanted.header is None)
        fields: list[tuple[str, QWidget]] = [
            ("Order", order),
            ("Size of a random sample", size),
            ("Random seed", seed),
            ("Fewest words", shortest),
            ("Most words", longest),
            ("Section", section),
            ("Document", document),
            ("Test set", part),
            ("Section headers", headers),
        ]
        advice = "Most informative puts first the sentences that the parser is least sure of."
        if ask_form(self, "Queue", advice, fields, "Show these"):
            wanted = SentenceFilter(
                state=wanted.state,
                min_length=shortest.value() or None,
                max_length=longest.value() or None,
                section=section.currentData() or None,
                document_id=document.currentData() or None,
                held_out=parts[part.currentText()],
                header=None if headers.isChecked() else False,
            )
            chosen = Order(order.currentText())
            self._follow(QueuePlan(wanted, plan.search, chosen, seed.value(), size.value() or None))
        self._show_whether_planned()

    def _show_whether_planned(self) -> None:
        filtered = replace(self.plan.wanted, state=None) != WITHOUT_HEADERS
        self._more.setChecked(filtered or self.plan.order is not Order.READING)

    def _start_afresh(self, plan: QueuePlan) -> None:
        self._follow(plan)
        self.query.clear()
        self.state.setCurrentIndex(0)

    def _follow(self, plan: QueuePlan) -> None:
        self.plan = plan
        self.rebuild(move=True)
        self.finished.emit()
        keep_plan(self._workspace.project, plan)

    def _search(self) -> None:
        query = self.query.text().strip()
        search = Search(SearchKind(self.kind.currentText()), query) if query else None
        self._follow(replace(self.plan, search=search))

    def _on_query_typed(self, text: str) -> None:
        if not text and self.plan.search is not None:
            self.plan = replace(self.plan, search=None)
            self.rebuild()

    def _choose_state(self) -> None:
        wanted = replace(self.plan.wanted, state=self.state.currentData() or None)
        self._follow(replace(self.plan, wanted=wanted))

    def _show_example(self) -> None:
        self.query.setPlaceholderText(_EXAMPLES[SearchKind(self.kind.currentText())])


def _number(value: int | None, at_zero: str) -> QSpinBox:
    box = QSpinBox()
    box.setRange(0, 1_000_000)
    box.setSpecialValueText(at_zero)
    box.setValue(value or 0)
    return box
