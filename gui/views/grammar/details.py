"""Under the tree: each word's look-up, and the logical form, rules or gaps of the parse shown."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit, QSplitter, QTabWidget

from bracketlab.core.grammar import Analysis, Gap, LookUp, Reading, RuleUse
from bracketlab.core.model import Bracket, Sentence, Span
from bracketlab.gui import theme
from bracketlab.gui.views.grammar.formula import indented
from bracketlab.gui.widgets.basics import column, label, panel
from bracketlab.gui.widgets.table import Column, Table

_FORM, _GAPS, _RULES = range(3)
_WORDS_AT_A_GAP = 2
_WORDS_OF_A_RULE = 4


class Details(QSplitter):
    span_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._sentence = Sentence(())
        self.look_ups: Table[LookUp] = Table("Look-ups", _look_up_columns(), sortable=False)
        self.rules: Table[RuleUse] = Table("Rules", self._rule_columns(), sortable=False)
        self.gaps: Table[Gap] = Table("Gaps", self._gap_columns(), sortable=False)
        self.entries = label(wrap=True)
        self.reason = label(wrap=True)
        self.rule = label(wrap=True)
        self.form = QPlainTextEdit()
        self.form.setReadOnly(True)
        self.form.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.form.setTabChangesFocus(True)
        self.form.setAccessibleName("Logical form")
        self.form.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))

        words = QTabWidget()
        words.addTab(panel(column((self.look_ups, 1), self.entries)), "Look-up of each word")
        self.tabs = QTabWidget()
        self.tabs.addTab(self.form, "Logical form")
        self.tabs.addTab(panel(column((self.gaps, 1), self.reason)), "Where pieces do not join")
        self.tabs.addTab(panel(column((self.rules, 1), self.rule)), "Rules")
        self.setChildrenCollapsible(False)
        self.addWidget(words)
        self.addWidget(self.tabs)
        self.setSizes([470, 470])

        self.look_ups.chosen.connect(self._choose_word)
        self.rules.chosen.connect(self._choose_rule)
        self.gaps.chosen.connect(self._choose_gap)
        self.clear()

    def clear(self) -> None:
        self.look_ups.show_rows([])
        self._spell_out(None)
        self._show_outcome("", [], [], complete=True)

    def show_words(self, analysis: Analysis) -> None:
        self._sentence = analysis.sentence
        self.look_ups.show_rows(analysis.look_ups)
        self._spell_out(None)

    def show_reading(self, reading: Reading) -> None:
        form = reading.parse.logical_form
        text = indented(form) if form else reading.parse.explanation
        self._show_outcome(text, reading.rules, [], complete=True)

    def show_failure(self, analysis: Analysis) -> None:
        self._show_outcome("", analysis.rules_of_pieces(), analysis.gaps(), complete=False)

    def reveal_word(self, span: Span) -> None:
        holding = (found for found in self.look_ups.rows if found.span[1] > span[0])
        self.look_ups.select(next(holding, None))
        self._spell_out(self.look_ups.current)

    def reveal_rule(self, bracket: Bracket) -> None:
        """A bracket may have grown over a full stop or a parenthesis since its rule made it."""
        inside = [
            use
            for use in self.rules.rows
            if use.label == bracket.label
            and bracket.start <= use.span[0]
            and use.span[1] <= bracket.end
        ]
        use = max(inside, key=lambda use: use.span[1] - use.span[0], default=None)
        self.rules.select(use)
        self.rule.setText(_in_full(use) if use else "The mark-up made this bracket, not a rule.")
        self.tabs.setCurrentIndex(_RULES)

    def _show_outcome(
        self, form: str, rules: Sequence[RuleUse], gaps: Sequence[Gap], complete: bool
    ) -> None:
        on_rules = self.tabs.currentIndex() == _RULES
        self.form.setPlainText(form)
        self.rules.show_rows(rules)
        self.rule.setText("Click a bracket to find its rule.")
        self.gaps.show_rows(gaps)
        self.gaps.select(gaps[0] if gaps else None)
        self.reason.setText(gaps[0].reason if gaps else "No rule makes a sentence of this piece.")
        self.tabs.setTabVisible(_FORM, complete)
        self.tabs.setTabVisible(_GAPS, not complete)
        self.tabs.setCurrentIndex(_RULES if on_rules else _FORM if complete else _GAPS)

    def _choose_word(self, found: LookUp) -> None:
        self._spell_out(found)
        self.span_chosen.emit(found.span)

    def _spell_out(self, found: LookUp | None) -> None:
        self.entries.setText("; ".join(found.found) if found else "")
        self.entries.setVisible(bool(self.entries.text()))

    def _choose_rule(self, use: RuleUse) -> None:
        self.rule.setText(_in_full(use))
        self.span_chosen.emit(use.span)

    def _choose_gap(self, gap: Gap) -> None:
        self.reason.setText(gap.reason)
        self.span_chosen.emit((gap.left[0], gap.right[1]))

    def _text(self, start: int, end: int) -> str:
        return Sentence(self._sentence.tokens[start:end]).text

    def _rule_columns(self) -> list[Column[RuleUse]]:
        def words(use: RuleUse) -> str:
            start, end = use.span
            if end - start <= _WORDS_OF_A_RULE:
                return self._text(start, end)
            return f"{self._text(start, start + 1)} … {self._text(end - 1, end)}"

        return [
            Column("Words", lambda use: _clipped(words(use))),
            Column("Rule", lambda use: use.rule, stretch=True),
            Column("Cost", lambda use: use.cost, ".1f", tip="The lowest total ranks first."),
        ]

    def _gap_columns(self) -> list[Column[Gap]]:
        def place(gap: Gap) -> str:
            (first, left_end), (right_start, last) = gap.left, gap.right
            before = self._text(max(first, left_end - _WORDS_AT_A_GAP), left_end)
            after = self._text(right_start, min(last, right_start + _WORDS_AT_A_GAP))
            return f"{_clipped(before)}  ‖  {_clipped(after)}"

        return [Column("Between", place), Column("Why", lambda gap: gap.reason, stretch=True)]


def _look_up_columns() -> list[Column[LookUp]]:
    return [
        Column("Word", lambda found: _clipped(found.text)),
        Column("Tag", lambda found: found.tag or None, tip="Function words lose their tags."),
        Column(
            "By",
            lambda found: found.method.value,
            tip="word: all its entries\n"
            "word and tag: its entries of the tag's category\n"
            "tag: the tag's own entry, for a word that has none in that category",
        ),
        Column(
            "Found",
            lambda found: "; ".join(found.found) or "✕ nothing",
            stretch=True,
            colour=lambda found: None if found.entries else theme.colours().red,
        ),
    ]


def _in_full(use: RuleUse) -> str:
    return f"{use.place}:  {use.rule}"


def _clipped(text: str, most: int = 20) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"
