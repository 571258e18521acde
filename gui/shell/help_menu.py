"""The Help menu: the palette, the key sheet, the manual and the credits."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bracketlab.gui.services.actions import Action
from bracketlab.gui.shell import palette
from bracketlab.gui.widgets.dialogs import ask_form

if TYPE_CHECKING:
    from bracketlab.gui.shell.manual import Manual
    from bracketlab.gui.shell.window import MainWindow

_ABOUT = """Bracketlab {version}: the syntax of clinical text.

It never uses the network, and every change is saved as you make it.

The built-in models learnt from CRAFT (University of Colorado, CC BY 3.0), MASC (American National \
Corpus), GUM (Georgetown University, CC BY), and public sample notes and terminologies. The \
manual's page "Licences and credits" names each."""


class HelpMenu:
    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self.manual: Manual | None = None

    def actions(self) -> list[Action]:
        cancel = self._window.job_indicator.cancel
        return [
            Action("palette", "Command palette…", self._show_palette, ("Ctrl+K", "Ctrl+Shift+P")),
            Action("keys", "Key sheet…", self._show_keys, ("F1",)),
            Action("manual", "Manual", self._show_manual, ("Shift+F1",)),
            Action("cancel", "Cancel the running job", cancel, ("Ctrl+.",)),
            Action("about", "About Bracketlab", self._show_about, group="about"),
        ]

    def _entries(self) -> list[palette.Entry]:
        return palette.entries(self._window.menu_tables())

    def _show_palette(self) -> None:
        desk = self._window.desk
        offered = [entry for entry in self._entries() if entry.action.enabled()]
        on_text = desk.trial_bar.start if desk else None
        _run(palette.pick(self._window, "Commands", offered, on_text))

    def _show_keys(self) -> None:
        desk = self._window.desk
        view = desk.view_name.capitalize() if desk else ""
        offered = [entry for entry in self._entries() if entry.action.keys]
        offered.sort(key=lambda entry: entry.menu != view)
        _run(palette.pick(self._window, "Keys", offered))

    def _show_manual(self) -> None:
        from bracketlab.gui.shell.manual import Manual

        self.manual = self.manual or Manual(self._window)
        self.manual.show()
        self.manual.activateWindow()

    def _show_about(self) -> None:
        from importlib.metadata import version

        about = _ABOUT.format(version=version("bracketlab"))
        if desk := self._window.desk:
            about += f"\n\nThis project is kept in {desk.workspace.project.path}"
        ask_form(self._window, "About Bracketlab", about, can_cancel=False)


def _run(entry: palette.Entry | None) -> None:
    if entry is not None:
        entry.table.run(entry.action.id)
