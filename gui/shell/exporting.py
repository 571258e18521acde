"""The question that an export asks."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from bracketlab.core.model import BracketlabError
from bracketlab.core.model.wording import counted
from bracketlab.core.project import SentenceFilter
from bracketlab.core.project.values import Part
from bracketlab.core.tasks.corpus.exporting import EXPORT_SUFFIXES, export_layer_to_file
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.widgets import dialogs
from bracketlab.gui.widgets.basics import Chooser

_TITLES = {
    "ptb": "Penn Treebank",
    "brackets": "Brackets alone",
    "jsonl": "JSON Lines",
    "xml": "XML",
    "svg": "SVG picture",
    "latex": "LaTeX",
    "standoff": "Stand-off, with no words",
}
_PARTS = {Part.ALL: "All", Part.TRAIN: "The training part", Part.TEST: "The test part"}
_ADVICE = (
    "JSON Lines and XML also give each tree's note, place and comment. Stand-off gives the notes' "
    "names but none of their words, and imports back onto the same notes."
)


def ask_export(workspace: Workspace, parent: QWidget) -> None:
    project = workspace.project
    layer, form, part = Chooser("Layer"), Chooser("Format"), Chooser("Part")
    drafts = QCheckBox("Include sentences that are only started")
    plain = QCheckBox("Drop empty elements, indices and function tags")
    layer.offer([each.name for each in project.layers.all()], workspace.gold_layer)
    form.offer((f"{_TITLES.get(to, to)} ({suffix})", to) for to, suffix in EXPORT_SUFFIXES.items())
    has_test_set = bool(project.sentences.ids(SentenceFilter(held_out=True)))
    parts = _PARTS if has_test_set else {Part.ALL: "All (there is no test set)"}
    part.offer((title, each.value) for each, title in parts.items())
    fields = [
        ("Layer", layer),
        ("Format", form),
        ("Part", part),
        ("Drafts", drafts),
        ("Plain", plain),
    ]
    if not dialogs.ask_form(parent, "Export layer", _ADVICE, fields, "Export…"):
        return
    name, to, side = layer.currentText(), form.currentData(), part.currentData()
    tally = project.layers.tally(name)
    if not (tally.done or (tally.draft and drafts.isChecked())):
        advice = "Mark some done, or include those that are started." if tally.draft else ""
        raise BracketlabError(f'No sentence is done in the layer "{name}". {advice}'.strip())
    offered = name + f"-{side}" * (side != Part.ALL) + EXPORT_SUFFIXES[to]
    if path := dialogs.ask_save_path(parent, "Export layer", offered):
        workspace.jobs.start(
            f"Exporting {path.name}",
            partial(export_layer_to_file, part=side, plain=plain.isChecked()),
            *(project, name, to, path, drafts.isChecked()),
            on_done=lambda count: workspace.note(f"Wrote {counted(count, 'tree')} to {path}."),
        )
