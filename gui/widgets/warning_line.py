"""A warning that takes room only while there is one."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel


class WarningLine(QLabel):
    def __init__(self, name: str = "Warning") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", "warning")
        self.setWordWrap(True)
        self.hide()

    def say(self, *warnings: str) -> None:
        """One a line; empty ones are left out."""
        self.setText("\n".join(f"⚠ {warning}" for warning in warnings if warning))
        self.setVisible(bool(self.text()))
