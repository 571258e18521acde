"""The table of all terms, and the page of agreement."""

from functools import cache

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from bracketlab.core.tasks.terms.session import SUGGESTIONS, ReviewSession
from bracketlab.core.terms.agreement import Comparison
from bracketlab.core.terms.words import term_key
from bracketlab.gui.views.terms.wording import said, spaced
from bracketlab.gui.widgets.basics import STRETCH, Chooser, card, column, label, row
from bracketlab.gui.widgets.plot import Plot, Series
from bracketlab.gui.widgets.table import Column, Table

_COMMENT_SHOWN = 28


class TermsPage(QWidget):
    def __init__(self, session: ReviewSession) -> None:
        super().__init__()
        self._session = session
        self.table: Table[str] = Table("All terms", [])
        self._filter = QLineEdit(placeholderText="Show only terms with…", clearButtonEnabled=True)
        self._filter.setAccessibleName("Filter terms")
        self._filter.textChanged.connect(lambda: self.table.show_rows(self._wanted()))
        advice = "Click a heading to sort. Double-click a term to review from there, in this order."
        top = row((self._filter, 1), (label(advice, "muted"), 2), spacing=14)
        self.setLayout(column(card(top, (self.table, 1))))
        self.setContentsMargins(0, 8, 0, 0)
        self.setFocusProxy(self.table)

    def refresh(self) -> None:
        self.table.show_rows(self._wanted(), self._columns())

    def _wanted(self) -> list[str]:
        wanted = term_key(self._filter.text())
        return [term for term in self._session.reviews if wanted in term]

    def _columns(self) -> list[Column[str]]:
        session = self._session
        suggestion = cache(session.suggestion)

        def occurrences(term: str) -> int | None:
            finding = session.finding(term)
            return finding.occurrences if finding and finding.corpus_size else None

        def answer(term: str) -> str | None:
            return said(session.spelling(term), session.own(term).decision) or None

        def suggested(term: str) -> str | None:
            verdict = suggestion(term)
            if verdict is None or verdict.is_weak:
                return None
            return spaced(session.spelling(term), verdict.structure)

        def confidence(term: str) -> float | None:
            return verdict.confidence if (verdict := suggestion(term)) else None

        def comment(term: str) -> str | None:
            text = session.own(term).comment
            return text[:_COMMENT_SHOWN] + "…" * (len(text) > _COMMENT_SHOWN) or None

        def others(term: str) -> str | None:
            own = session.own(term).decision
            names = [
                name + ("" if not own else " agrees" if review.decision == own else " differs")
                for name, review in session.others(term).items()
                if review.decision
            ]
            return ", ".join(names) or None

        opinions: list[Column[str]] = [
            Column("Suggestion", suggested, stretch=True),
            Column("How likely", confidence, ".0%"),
            Column("Other reviewers", others),
        ]
        return [
            Column("Term", session.spelling, stretch=True),
            Column("In the notes", occurrences, ",d"),
            Column("Your answer", answer, stretch=True),
            *([] if session.blind else opinions),
            Column("Comment", comment),
        ]


_WITHOUT = "Leaving out the terms that either side calls one fixed name (monolithic)"
_KAPPA = "Cohen's kappa: 0 is what chance would give, 1 is full agreement"
_PLAIN_COLUMNS = 4
_AGREEMENT_COLUMNS: list[Column[Comparison]] = [
    Column("Reviewer", lambda c: c.reviewer, stretch=True),
    Column("Compared with", lambda c: c.other, stretch=True),
    Column("Terms", lambda c: c.overall.terms, ",d"),
    Column("Agree %", lambda c: c.overall.percent, ".1f"),
    Column("Kappa", lambda c: c.overall.kappa, ".3f", tip=_KAPPA),
    Column("Terms without fixed names", lambda c: c.without_monolithic.terms, ",d", tip=_WITHOUT),
    Column("Agree %", lambda c: c.without_monolithic.percent, ".1f", tip=_WITHOUT),
    Column("Kappa", lambda c: c.without_monolithic.kappa, ".3f", tip=_WITHOUT),
]


class AgreementPage(QWidget):
    def __init__(self, session: ReviewSession) -> None:
        super().__init__()
        self._session = session
        self._comparisons: list[Comparison] = []
        self.table = Table("Agreement", _AGREEMENT_COLUMNS)
        self._unfolded = QCheckBox("Show the statistics")
        self._unfolded.toggled.connect(self.refresh)
        self._advice = label(role="muted", wrap=True)
        self._reviewer = Chooser("Reviewer in the chart", 16)
        self._reviewer.activated.connect(self._draw)
        self.chart: Plot | None = None
        self._chart_slot = column()
        title = row(label("How often others agree with", "heading"), self._reviewer, STRETCH)
        self._chart_card = card(title, (self._chart_slot, 1))
        top = row((self._advice, 1), self._unfolded)
        self.setLayout(column((card(top, (self.table, 1)), 1), (self._chart_card, 1)))
        self.setContentsMargins(0, 8, 0, 0)
        self.setFocusProxy(self.table)

    def refresh(self) -> None:
        blind = self._session.blind
        is_unfolded = self._unfolded.isChecked()
        found = [] if blind else self._session.comparisons()
        self._comparisons = [
            c for c in found if is_unfolded or c.is_between_people or c.other == SUGGESTIONS
        ]
        columns = _AGREEMENT_COLUMNS if is_unfolded else _AGREEMENT_COLUMNS[:_PLAIN_COLUMNS]
        self.table.show_rows(self._comparisons, columns)
        if blind:
            advice = "Agreement is hidden while you review blind."
        elif not self._comparisons:
            advice = "Review some terms, or open a colleague's reviews, to see how often you agree."
        elif not is_unfolded:
            advice = "How often two sides grouped a term alike. “Not sure” is left out."
        else:
            advice = (
                "Kappa is agreement beyond chance: 0 is none, 1 is full. “Not sure” is left out. "
                "“Always left” and “Always right” show what you would score against someone who "
                "always grouped the first words, or always the last."
            )
        self._advice.setText(advice)
        self._chart_card.setVisible(bool(self._comparisons))
        if self._comparisons:
            names = dict.fromkeys(c.reviewer for c in self._comparisons)
            self._reviewer.offer(names, self._reviewer.currentData() or self._session.reviewer)
            self._draw()

    def _draw(self) -> None:
        if self.chart is None:
            self.chart = Plot("Agreement chart", y_title="Agreement %")
            self._chart_slot.addWidget(self.chart)
        name = self._reviewer.currentData()
        shown = [
            c
            for c in self._comparisons
            if c.overall.terms and (c.reviewer == name or (c.is_between_people and c.other == name))
        ]
        heights = {
            "All terms (first bar)": [c.overall.percent or 0 for c in shown],
            "Without fixed names (second bar)": [c.without_monolithic.percent or 0 for c in shown],
        }
        self.chart.show_series(
            [Series(title, range(len(shown)), ys, bars=True) for title, ys in heights.items()],
            (0, 100),
            [c.other if c.reviewer == name else c.reviewer for c in shown],
        )
