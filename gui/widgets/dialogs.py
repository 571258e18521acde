"""Asking the user: for files, a line of text, a choice, or a small form."""

from collections.abc import Sequence
from pathlib import Path
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHeaderView,
    QLineEdit,
    QTreeView,
    QWidget,
)

from bracketlab.gui.widgets.basics import Chooser, column, label

_ENCODINGS = {
    "Western European (Windows-1252)": "cp1252",
    "Simplified Chinese (GBK)": "gb18030",
    "Traditional Chinese (Big5)": "big5",
    "Unicode (UTF-8)": "utf-8",
}


def ask_form(
    parent: QWidget,
    title: str,
    explanation: str = "",
    fields: Sequence[tuple[str, QWidget]] = (),
    accept: str = "OK",
    can_cancel: bool = True,
) -> bool:
    """Whether the user accepted; read the answers from the fields. With none, it confirms."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(440)
    form = QFormLayout()
    for name, field in fields:
        field.setAccessibleName(field.accessibleName() or name)
        form.addRow(label(name), field)
    buttons = QDialogButtonBox()
    buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
    if can_cancel:
        buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    words = [label(explanation, wrap=True)] if explanation else []
    dialog.setLayout(column(*words, form, buttons, margin=16, spacing=12))
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    for _, field in fields:
        field.setParent(None)  # The caller still reads them after the dialog is gone.
    _dispose(dialog, parent)
    return accepted


def ask_text(
    parent: QWidget,
    title: str,
    name: str,
    text: str = "",
    explanation: str = "",
    completions: Sequence[str] = (),
) -> str | None:
    field = QLineEdit(text)
    field.selectAll()
    if completions:
        completer = QCompleter(list(completions), field)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        field.setCompleter(completer)
        # The field keeps the Enter that takes a completion from the dialog.
        field.returnPressed.connect(lambda: cast(QDialog, field.window()).accept())
    return field.text().strip() if ask_form(parent, title, explanation, [(name, field)]) else None


def ask_choice(
    parent: QWidget,
    title: str,
    name: str,
    choices: Sequence[str],
    explanation: str = "",
    current: str | None = None,
) -> str | None:
    field = Chooser(name)
    field.offer(choices, current)
    return field.currentText() if ask_form(parent, title, explanation, [(name, field)]) else None


def ask_encoding(parent: QWidget, title: str, path: Path) -> str | None:
    question = f"{path.name} does not show how it was saved. Which is it?"
    chosen = ask_choice(parent, title, "Encoding", list(_ENCODINGS), question)
    return _ENCODINGS[chosen] if chosen else None


def ask_files(parent: QWidget, title: str, filters: str = "All files (*)") -> list[Path]:
    return _ask_paths(QFileDialog(parent, title, "", filters), QFileDialog.FileMode.ExistingFiles)


def ask_file(parent: QWidget, title: str, filters: str = "All files (*)") -> Path | None:
    dialog = QFileDialog(parent, title, "", filters)
    return next(iter(_ask_paths(dialog, QFileDialog.FileMode.ExistingFile)), None)


def ask_folder(parent: QWidget, title: str) -> Path | None:
    return next(iter(_ask_paths(QFileDialog(parent, title), QFileDialog.FileMode.Directory)), None)


def ask_save_path(parent: QWidget, title: str, name: str, filters: str = "") -> Path | None:
    """A name typed with no ending gets that of the chosen filter, or else of `name`."""
    dialog = QFileDialog(parent, title, "", filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(Path(name).suffix)
    dialog.filterSelected.connect(
        lambda chosen: dialog.setDefaultSuffix(chosen.partition("*.")[2].strip(")").split(" ")[0])
    )
    dialog.selectFile(name)
    return next(iter(_ask_paths(dialog, QFileDialog.FileMode.AnyFile)), None)


def _ask_paths(dialog: QFileDialog, mode: QFileDialog.FileMode) -> list[Path]:
    dialog.setFileMode(mode)
    if listing := dialog.findChild(QTreeView):  # Qt's own dialog, where the desktop has none.
        dialog.resize(780, 480)
        listing.header().setStretchLastSection(False)
        listing.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        listing.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    _dispose(dialog, dialog.parentWidget())
    return paths


def _dispose(dialog: QDialog, parent: QWidget | None) -> None:
    dialog.deleteLater()
    if parent is not None:
        parent.activateWindow()  # With no window manager, nobody else hands the keys back.
