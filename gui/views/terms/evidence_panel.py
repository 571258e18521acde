"""Why a reading is suggested: counts as sentences, lines from the notes, and the statistics."""

import html
from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from bracketlab.core.tasks.terms.session import ReviewSession
from bracketlab.core.terms.choosing import Verdict
from bracketlab.core.terms.evidence import describe, looks_monolithic
from bracketlab.core.terms.findings import Finding
from bracketlab.gui import theme
from bracketlab.gui.services.actions import ActionTable
from bracketlab.gui.views.terms.statistics import Statistics
from bracketlab.gui.views.terms.wording import said_with_comment
from bracketlab.gui.widgets.basics import STRETCH, column, inspector, label, panel, row

_WIDTH = 330
_CERTAINTIES = ((0.9, "very likely"), (0.75, "likely"), (0.0, "please check"))


def certainty(verdict: Verdict) -> str:
    return next(words for least, words in _CERTAINTIES if (verdict.confidence or 0) >= least)


class EvidencePanel(QWidget):
    def __init__(self, session: ReviewSession, commands: ActionTable) -> None:
        super().__init__()
        self._session = session
        self.unfolded = False
        self.suggestion = label(wrap=True)
        self.colleagues = label(wrap=True)
        self.evidence = QLabel()
        self.evidence.setTextFormat(Qt.TextFormat.RichText)
        self.evidence.setWordWrap(True)
        self._add_notes = panel(
            row(
                commands.button("other-folder", "Add notes: a folder…"),
                commands.button("other-notes", "files…"),
                STRETCH,
            )
        )
        self._fold = commands.button("statistics", "Statistics", "chart-bar", "quiet")
        self._statistics: Statistics | None = None
        self._statistics_slot = column()
        self._suggested = panel(
            column(label("Behind the suggestion", "heading"), self.suggestion, spacing=4)
        )
        self._said = panel(column(label("Other reviewers", "heading"), self.colleagues, spacing=4))
        self._found = panel(column(label("In your notes", "heading"), self.evidence, spacing=4))
        parts = self._suggested, self._said, self._found, self._add_notes
        body = column(*parts, self._statistics_slot, STRETCH, spacing=14)
        self.setLayout(column((inspector((body, 1), width=_WIDTH), 1), row(STRETCH, self._fold)))

    def show_term(self, term: str, is_looking: bool) -> None:
        finding, verdict = self._session.finding(term), self._session.suggestion(term)
        self._suggested.setVisible(verdict is not None)
        if finding and verdict:
            self.suggestion.setText(_suggestion_text(finding, verdict))
        text = self._session.spelling(term)
        answers = [
            f"{name}: {said_with_comment(text, review)}"
            for name, review in self._session.others(term).items()
        ]
        self.colleagues.setText("\n".join(answers))
        self._said.setVisible(bool(answers))
        if finding:
            self.evidence.setText("".join(_paragraphs(finding)))
        else:
            self.evidence.setText("Looking…" if is_looking else "This term has not been looked up.")
        self._add_notes.setVisible(not is_looking and not (finding and finding.is_in_notes))
        self._fold.setVisible(not self._session.blind)
        self._show_statistics(finding if self.unfolded and verdict else None, verdict)

    def _show_statistics(self, finding: Finding | None, verdict: Verdict | None) -> None:
        self._found.setVisible(finding is None)
        if finding and self._statistics is None:
            self._statistics = Statistics()  # Only now, as its plot is slow to import.
            self._statistics_slot.addWidget(self._statistics)
        if self._statistics is not None:
            self._statistics.setVisible(finding is not None)
            if finding and verdict:
                self._statistics.show_finding(finding, verdict)


def _suggestion_text(finding: Finding, verdict: Verdict) -> str:
    if verdict.is_weak:
        reasons = ["The evidence is too evenly split to suggest a grouping."]
    elif verdict.structure != finding.verdict.structure:
        reasons = [
            "This follows your earlier answers. Without them, it would be grouped otherwise."
        ]
    else:
        reasons = list(finding.reasons)
    if looks_monolithic(finding.usages):
        reasons.append(
            "It may be one fixed name: in your notes its words hardly pair up outside it."
        )
    return "\n\n".join(reasons)


def _paragraphs(finding: Finding) -> Iterator[str]:
    """Markup of our own, around the notes' text, which is escaped."""
    if not finding.corpus_size:
        yield "You have added no notes. The suggestions work without them."
    elif not finding.is_in_notes:
        yield "Your notes hold neither this term nor any two-word part of it."
    else:
        colours = theme.colours()
        for usage in finding.usages:
            sentence = html.escape(describe(finding.words, usage))
            yield f'<p style="margin:8px 0 2px 0">{sentence}</p>'
            for before, match, after in (map(html.escape, line) for line in usage.lines):
                yield (
                    f'<p style="margin:3px 0 3px 14px; font-size:12px; color:{colours.muted}">'
                    f'{before}<b style="color:{colours.text}">{match}</b>{after}</p>'
                )
