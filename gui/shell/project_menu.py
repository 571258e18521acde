"""The Project menu: its layers and its models."""

from PySide6.QtWidgets import QWidget

from bracketlab.core.model import BracketlabError
from bracketlab.core.project import LayerKind
from bracketlab.core.tasks.models.parsers import parser_names
from bracketlab.gui.services.actions import Action
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.widgets import dialogs
from bracketlab.gui.widgets.basics import Chooser

_MODEL_FILTER = "Bracketlab models (*.model);;All files (*)"


class ProjectMenu:
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        self._workspace = workspace
        self._project = workspace.project
        self._parent = parent

    def actions(self) -> list[Action]:
        return [
            Action("layer", "New gold layer…", self._add_layer, ("Ctrl+Shift+N",)),
            Action("switch", "Switch gold layer…", self._switch_layer, ("Ctrl+L",)),
            Action("rename", "Rename layer…", self._rename_layer),
            Action("remove", "Remove layer…", self._remove_layer),
            Action("parse", "Parse into a layer…", self._parse, ("Ctrl+Shift+R",), group="models"),
            Action("model_in", "Import a model…", self._import_model, group="models"),
            Action("model_out", "Export a model…", self._export_model, group="models"),
            Action("model_off", "Remove a model…", self._remove_model, group="models"),
        ]

    def _ask_layer(self, title: str, kind: LayerKind | None = None, advice: str = "") -> str | None:
        names = [layer.name for layer in self._project.layers.all(kind)]
        return dialogs.ask_choice(self._parent, title, "Layer", names, advice)

    def _model_names(self) -> list[str]:
        names = [info.name for info in self._project.models.all()]
        if not names:
            raise BracketlabError("This project has no models yet: induce or train one first.")
        return names

    def _add_layer(self) -> None:
        advice = "Each annotator has a layer of their own, so that agreement can be measured."
        if name := dialogs.ask_text(self._parent, "New gold layer", "Name", explanation=advice):
            self._workspace.choose_gold_layer(self._project.layers.add(name).name)

    def _switch_layer(self) -> None:
        if name := self._ask_layer("Switch gold layer", LayerKind.GOLD):
            self._workspace.choose_gold_layer(name)

    def _rename_layer(self) -> None:
        old = self._ask_layer("Rename layer")
        if old and (new := dialogs.ask_text(self._parent, "Rename layer", "New name", old)):
            self._project.layers.rename(old, new)
            gold = self._workspace.gold_layer
            self._workspace.choose_gold_layer(new if gold == old else gold)

    def _remove_layer(self) -> None:
        advice = "A model's parses can be made again. A layer with gold in it is never removed."
        if name := self._ask_layer("Remove layer", advice=advice):
            self._project.layers.remove(name)
            self._workspace.announce_contents()

    def _parse(self) -> None:
        from bracketlab.core.tasks.corpus.parsing import parse_into_layer
        from bracketlab.core.tasks.models.language import language_warning, sample_words

        workspace = self._workspace
        parser, part = Chooser("Parser"), Chooser("Sentences")
        parser.offer((title, name) for name, title in parser_names(self._project).items())
        part.offer(["All", f"The {len(workspace.queue):,} in the list"])
        fields = [("Parser", parser), ("Sentences", part)]
        if not dialogs.ask_form(self._parent, "Parse into a layer", "", fields, "Parse"):
            return
        model, ids = parser.currentData(), list(workspace.queue) if part.currentIndex() else None
        warning = language_warning(model, sample_words(self._project, ids), self._project)
        if warning and not dialogs.ask_form(self._parent, "Chinese", warning, (), "Parse anyway"):
            return
        earlier = [each.name for each in self._project.layers.all() if each.model == model]
        layer = earlier[0] if earlier else self._project.layers.unused_name(model)

        def show(name: str) -> None:
            workspace.announce_contents()
            workspace.note(f'The parses are in the layer "{name}": open Compare to score them.')

        arguments = self._project, model, layer, ids
        workspace.jobs.start(f"Parsing with {model}", parse_into_layer, *arguments, on_done=show)

    def _import_model(self) -> None:
        from bracketlab.core.tasks.corpus.parsing import import_model

        def show(name: str) -> None:
            self._workspace.announce_contents()
            self._workspace.note(f'The model "{name}" can now parse and suggest.')

        if path := dialogs.ask_file(self._parent, "Import a model", _MODEL_FILTER):
            jobs = self._workspace.jobs
            jobs.start(f"Importing {path.name}", import_model, self._project, path, on_done=show)

    def _export_model(self) -> None:
        from bracketlab.core.tasks.models.sharing import export_model

        workspace, title = self._workspace, "Export a model"
        model, contents = Chooser("Model"), Chooser("Contents")
        model.offer(self._model_names())
        contents.offer([("A copy to hand out", True), ("The whole model", False)])
        advice = (
            "A whole model holds words and phrases of its notes. A copy to hand out has no "
            "fragments, rare words, names or numbers, and is less accurate."
        )
        fields = [("Model", model), ("Contents", contents)]
        if not dialogs.ask_form(self._parent, title, advice, fields, "Export"):
            return
        name, to_share = model.currentText(), contents.currentData()
        suggested = f"{name} (shared).model" if to_share else f"{name}.model"
        if not (path := dialogs.ask_save_path(self._parent, "Export", suggested)):
            return

        def show(report: str) -> None:
            workspace.note(f"Wrote {path}.")
            if to_share:
                dialogs.ask_form(
                    self._parent, title, report.replace("\n", "\n\n"), can_cancel=False
                )

        arguments = self._project, name, path, to_share, workspace.gold_layer
        workspace.jobs.start(f"Exporting {name}", export_model, *arguments, on_done=show)

    def _remove_model(self) -> None:
        names, advice = self._model_names(), "Its layer goes too. This cannot be undone."
        if name := dialogs.ask_choice(self._parent, "Remove a model", "Model", names, advice):
            with self._project.transaction():
                for layer in self._project.layers.all(LayerKind.MODEL):
                    if layer.model == name:
                        self._project.layers.remove(layer.name)
                self._project.models.remove(name)
            self._workspace.announce_contents()
