"""The views on the rail. Each is a folder whose `view.py` is imported when first shown."""

import importlib
import sys
from typing import NamedTuple

from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.base import View


class ViewEntry(NamedTuple):
    name: str
    icon: str
    purpose: str
    has_plots: bool = False

    @property
    def title(self) -> str:
        return self.name.capitalize()

    @property
    def is_imported(self) -> bool:
        return all(module in sys.modules for module in self._modules)

    def import_code(self) -> None:
        """The slow part of a first opening. It makes no widget, so any thread may do it."""
        for module in self._modules:
            importlib.import_module(module)

    def create(self, workspace: Workspace) -> View:
        module = importlib.import_module(self._modules[0])
        view: View = getattr(module, f"{self.title}View")(workspace)
        return view

    @property
    def _modules(self) -> list[str]:
        return [f"{__name__}.{self.name}.view", *["pyqtgraph"] * self.has_plots]


VIEWS = (
    ViewEntry("annotate", "code-brackets", "Put gold brackets on sentences"),
    ViewEntry("compare", "scale-balance", "Score one layer against another", True),
    ViewEntry("team", "account-group-outline", "Share samples, merge them, and settle differences"),
    ViewEntry(
        "induce", "chart-timeline-variant", "Learn a grammar, and step through the search", True
    ),
    ViewEntry("terms", "stethoscope", "Review how the words of medical terms group", True),
    ViewEntry("fusion", "file-tree", "Train a parser on gold, and see how it decides", True),
    ViewEntry("text", "text-box-outline", "Read a note with its sections, tags and types"),
    ViewEntry("adapt", "translate", "Teach a parser the words of these notes"),
    ViewEntry("grammar", "book-open-variant", "Trace a parse through the hand-written grammar"),
)
TRIAL = ViewEntry("trial", "compare", "Parse a typed sentence with several parsers")
"""Not on the rail: it is open only while a sentence is being tried."""
