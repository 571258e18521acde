"""The adjudicator's page: the disputed sentences, two trees over their words, and one question."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QProgressBar, QWidget

from bracketlab.core.model import Bracket, Span, Tree
from bracketlab.core.project import Edit
from bracketlab.core.tasks.team.adjudication import Case, Panel, Standing, cases
from bracketlab.core.tasks.team.agreement import Item
from bracketlab.core.tasks.team.disagreements import BracketDispute, Dispute
from bracketlab.gui.services.actions import Action, ActionTable
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.team import wording
from bracketlab.gui.views.team.answers import MOST_KEYS, AnswerCard
from bracketlab.gui.widgets.basics import STRETCH, ElidedLabel, card, column, label, row
from bracketlab.gui.widgets.looks import Look, LookLegend
from bracketlab.gui.widgets.table import Column, Table
from bracketlab.gui.widgets.tree_view import TreeView

_MEANINGS = {
    Look.HIGHLIGHTED: "this question",
    Look.DOUBTFUL: "still to decide",
    Look.MATCHED: "chosen",
    Look.CROSSING: "turned down",
}
_STATES = {Standing.SETTLED: "✓ settled", Standing.CHANGED: "⚠ changed"}
_COLUMNS: list[Column[Item]] = [
    Column(
        "State", lambda item: _STATES.get(item.standing, wording.what_is_left(item.open_disputes))
    ),
    Column("Sentence", lambda item: item.text, stretch=True),
]
_CHANGED = "An annotator's tree is not what it was when this was decided. Keep it, or start over."


class AdjudicationPage(QWidget):
    def __init__(self, workspace: Workspace, commands: ActionTable) -> None:
        super().__init__()
        self._workspace, self._commands = workspace, commands
        self.panel: Panel | None = None
        self.case: Case | None = None
        self._items: dict[int, Item] = {}
        self._at = 0
        self.table: Table[Item] = Table("Disputed sentences", _COLUMNS, sortable=False)
        self.table.chosen.connect(lambda item: self._open(item.sentence_id))
        self.progress, self._bar = label(role="muted", wrap=True), QProgressBar()
        self._bar.setAccessibleName("Sentences settled")
        self._bar.setTextVisible(False)
        self.title, self.tree = ElidedLabel(role="muted"), TreeView("The annotators' trees")
        self.tree.selected.connect(self._point_at)
        self.card = AnswerCard(self._choose)
        commands.add(self._actions())
        self._lay_out()
        self.setFocusProxy(self.table)

    @property
    def dispute(self) -> Dispute | None:
        is_open = self.case is not None and self.case.standing is Standing.OPEN
        disputes = self.case.open_disputes if self.case and is_open else []
        return disputes[self._at % len(disputes)] if disputes else None

    def show_items(self, panel: Panel | None, items: Sequence[Item]) -> None:
        self.panel, self._items = panel, {item.sentence_id: item for item in items}
        self._list()
        current = self.case and self._items.get(self.case.stored.id)
        self._open(current.sentence_id if current else self._next_open())

    def show_decision(self, sentence_id: int) -> None:
        """Made, undone or redone. A sentence that is settled gives way to the next."""
        was = self._items[sentence_id].standing
        self._open(sentence_id)
        if self.case is not None:
            self._items[sentence_id] = Item.of(self.case)
            self._list()
            finished = was is not Standing.SETTLED and self.case.standing is Standing.SETTLED
            self._open((finished and self._next_open()) or sentence_id)

    def lists(self, sentence_id: int | None) -> bool:
        return sentence_id in self._items

    def _can_confirm(self) -> bool:
        case = self.case
        return case is not None and not self.dispute and case.standing is not Standing.SETTLED

    def _actions(self) -> list[Action]:
        def action(
            name: str, title: str, run: Callable[[], object], keys: str, when: Callable[[], object]
        ) -> Action:
            def enabled() -> bool:
                return self.isVisible() and bool(when())

            submenu = "Decide" if name[-1].isdigit() else ""
            pressed = tuple(keys.split())
            return Action(name, title, run, pressed, enabled, None, "adjudicate", submenu, self)

        def asking() -> object:
            return self.dispute

        def can_refuse() -> bool:
            return isinstance(self.dispute, BracketDispute)

        def answers(number: int) -> bool:
            return self._annotator(number) is not None

        numbered = [
            action(
                f"{name}{number + 1}",
                f"{title} annotator {number + 1} has it",
                partial(self._choose, number, whole),
                f"{modifier}{number + 1}",
                partial(answers, number),
            )
            for name, title, modifier, whole in (
                ("as", "As", "", False),
                ("rest", "The rest of the sentence as", "Alt+", True),
            )
            for number in range(MOST_KEYS)
        ]
        return [
            *numbered,
            action("neither", "No bracket here", self._refuse, "0 X", can_refuse),
            action("later", "Next disagreement", partial(self._step, 1), "Right", asking),
            action("earlier", "Previous disagreement", partial(self._step, -1), "Left", asking),
            action("skip", "Next open sentence", self._skip, "N", self._next_open),
            action("confirm", "Keep this tree", self._confirm, "Return Enter", self._can_confirm),
            action(
                "again", "Start over", self._start_over, "R", lambda: self.case and self.case.saved
            ),
            action("edit", "Edit the consensus in Annotate", self._edit, "E", lambda: self.case),
        ]

    def _lay_out(self) -> None:
        button = self._commands.button
        listing = card(self._bar, self.progress, (self.table, 1), margin=8, spacing=6)
        listing.setFixedWidth(290)
        drawing = card(self.title, (self.tree, 1), LookLegend(_MEANINGS), margin=8, spacing=2)
        self._keep = button("confirm", "Enter   Keep this tree", role="primary")
        tools = row(
            button("neither", "0   No bracket"),
            button("later", "→   Next"),
            button("edit", "E   Edit by hand"),
            button("again", "R   Start over"),
            STRETCH,
            self._keep,
            spacing=6,
        )
        self.setLayout(row(listing, (column((drawing, 1), self.card, tools), 1), spacing=10))

    def _list(self) -> None:
        items = list(self._items.values())
        listed = [item for item in items if item.disputes or item.standing is not Standing.SETTLED]
        settled = sum(item.standing is Standing.SETTLED for item in listed)
        self.table.show_rows(listed)
        self._bar.setRange(0, max(1, len(listed)))
        self._bar.setValue(settled if listed else 1)
        self.progress.setText(
            f"{settled:,} of {len(listed):,} settled. Agreed by all: {len(items) - len(listed):,}."
        )

    def _next_open(self) -> int | None:
        ids = list(self._items)
        current = self.case.stored.id if self.case else None
        after = ids.index(current) + 1 if current in self._items else 0
        ahead = (*ids[after:], *ids[:after])
        return next((i for i in ahead if self._items[i].standing is not Standing.SETTLED), None)

    def _open(self, sentence_id: int | None) -> None:
        if self.case is None or self.case.stored.id != sentence_id:
            self._at = 0
        self.case = None
        if self.panel is not None and sentence_id is not None:
            self.case = next(cases(self._workspace.project, self.panel, [sentence_id]), None)
            self.table.select(self._items.get(sentence_id))
        self._draw()

    def _annotator(self, number: int) -> str | None:
        """If they have an answer to the question."""
        names = self.panel.annotators[number : number + 1] if self.panel else ()
        return next((n for n in names if self.dispute and n in self.dispute.answers), None)

    def _choose(self, number: int, whole: bool = False) -> None:
        if self.case and self.dispute and (name := self._annotator(number)):
            case = self.case
            self._apply(case.decide_all(name) if whole else case.decide(self.dispute, name))

    def _refuse(self) -> None:
        if self.case and self.dispute:
            self._apply(self.case.decide(self.dispute, None))

    def _confirm(self) -> None:
        if self.case:
            self._apply(self.case.confirm())

    def _start_over(self) -> None:
        if self.case:
            self._at = 0
            self._apply(self.case.start_over())

    def _apply(self, edit: Edit) -> None:
        if not self._workspace.apply(edit):
            self._open(edit.sentence_id)

    def _edit(self) -> None:
        if self.case is not None:
            case, workspace = self.case, self._workspace
            if case.saved is None:
                workspace.apply(case.start_over())  # Annotate then starts from what is agreed.
            workspace.choose_gold_layer(case.layer)
            workspace.go_to(case.stored.id)
            workspace.show_view("annotate")
            workspace.note(f'You are now annotating "{case.layer}". Ctrl+L switches layer.')

    def _step(self, direction: int) -> None:
        if self.case:
            self._at = (self._at + direction) % len(self.case.open_disputes)
            self._draw()

    def _skip(self) -> None:
        self._open(self._next_open())

    def _point_at(self, span: Span) -> None:
        for at, dispute in enumerate(self.case.open_disputes if self.case else ()):
            if span in (dispute.spans if isinstance(dispute, BracketDispute) else [dispute.extent]):
                self._at = at
                self._draw()

    def _draw(self) -> None:
        case, dispute = self.case, self.dispute
        layer = self.panel.consensus if self.panel else ""
        finished = f'All settled. The trees are in "{layer}": File ▸ Export layer writes them.'
        if case is None or self.panel is None:
            self.title.clear()
            self.tree.show_message(
                "Choose a sentence to see its consensus." * bool(self.table.rows)
            )
            self.card.ask(finished)
        elif dispute is None:
            self.title.setText(f"{layer}, from {', '.join(case.votes)}")
            self._draw_trees(case, case.consensus.tree(case.stored.sentence))
            if case.standing is Standing.SETTLED:
                self.card.ask("Settled." if self._next_open() else finished)
            elif case.standing is Standing.CHANGED:
                self.card.ask("Does this tree still stand?", remark=_CHANGED)
            elif case.faults:
                self.tree.select(wording.place_of(case.faults[0], len(case.stored.sentence)))
                remark = wording.faults(case.faults, case.stored.sentence.words)
                self.card.ask("This tree has a fault. Edit it, or keep it as it is.", remark=remark)
            else:
                self.card.ask("Nothing is in dispute here.")
        else:
            self._ask(case, dispute, self.panel.annotators)
        self._commands.update()
        self._keep.setVisible(self._can_confirm())

    def _ask(self, case: Case, dispute: Dispute, names: Sequence[str]) -> None:
        upper = next(iter(dispute.answers))
        lower = next(n for n, its in dispute.answers.items() if its != dispute.answers[upper])
        self.title.setText(f"{upper} (above or left) against {lower}")
        self._draw_trees(case, case.trees[upper], case.trees[lower])
        words, disputes = case.stored.sentence.words, case.differences.disputes
        self.card.ask(
            wording.question(dispute),
            f"Disagreement {disputes.index(dispute) + 1} of {len(disputes)}",
            [
                (n, wording.answer(dispute, n, words) if n in dispute.answers else None)
                for n in names
            ],
            "\n".join(
                f"{n} was in doubt. {v.comment}" for n, v in case.votes.items() if v.doubtful
            ),
        )

    def _draw_trees(self, case: Case, upper: Tree, lower: Tree | None = None) -> None:
        chosen = case.consensus.brackets
        looks: dict[Bracket, Look] = {}
        for dispute in case.differences.disputes:
            if isinstance(dispute, BracketDispute):
                for bracket in (*upper.brackets, *(lower.brackets if lower else ())):
                    if bracket.span not in dispute.spans:
                        continue
                    if dispute in case.open_disputes:
                        is_asked = dispute == self.dispute
                        looks[bracket] = Look.HIGHLIGHTED if is_asked else Look.DOUBTFUL
                    else:
                        looks[bracket] = Look.MATCHED if bracket in chosen else Look.CROSSING
        self.tree.show_tree(upper, looks, lower, looks)
        self.tree.select(self.dispute.extent if self.dispute else None)
