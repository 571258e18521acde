"""The card that puts a question, with a line for each annotator's answer."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton

from bracketlab.gui.widgets.basics import ElidedLabel, button, column, label, plain_tip, row
from bracketlab.gui.widgets.warning_line import WarningLine

MOST_KEYS = 9
_LONGEST_NAME = 24


class AnswerCard(QFrame):
    def __init__(self, choose: Callable[[int], None]) -> None:
        super().__init__()
        self._choose = choose
        self.question, self.place = label(role="heading"), label(role="muted")
        self.remark = WarningLine()
        self.lines: list[tuple[QPushButton, ElidedLabel]] = []
        self._grid = QGridLayout()
        self._grid.setColumnStretch(1, 1)
        self._grid.setVerticalSpacing(4)
        self._grid.setHorizontalSpacing(12)
        self.setProperty("role", "card")
        heading = row((self.question, 1), self.place)
        self.setLayout(column(heading, self._grid, self.remark, margin=10, spacing=6))

    def ask(
        self,
        question: str,
        place: str = "",
        answers: Sequence[tuple[str, str | None]] = (),
        remark: str = "",
    ) -> None:
        """An annotator whose answer is None keeps their number, but is not shown."""
        self.question.setText(question)
        self.place.setText(place)
        self.remark.say(*remark.splitlines())
        for number in range(len(self.lines), len(answers)):
            self.lines.append((button("", partial(self._choose, number)), ElidedLabel()))
            self.lines[-1][0].setStyleSheet("text-align: left")
            for side, widget in enumerate(self.lines[-1]):
                self._grid.addWidget(widget, number, side)
        for number, (control, text) in enumerate(self.lines):
            name, answer = answers[number] if number < len(answers) else ("", None)
            key = f"{number + 1}   " * (number < MOST_KEYS)
            control.setText(key + name[:_LONGEST_NAME].replace("&", "&&"))
            control.setAccessibleName(f"As {name} has it")
            control.setAccessibleDescription(answer or "")
            text.setText(answer or "")
            text.setToolTip(plain_tip(answer or ""))
            control.setVisible(answer is not None)
            text.setVisible(answer is not None)
