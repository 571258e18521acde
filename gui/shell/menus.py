"""The Edit and View menus of an open project."""

from collections.abc import Callable

from bracketlab.gui.services.actions import Action
from bracketlab.gui.shell.desk import Desk
from bracketlab.gui.views import VIEWS
from bracketlab.gui.widgets.tree_view import TreeView

_ZOOM_STEP = 1.25


def edit_actions(desk: Desk) -> list[Action]:
    workspace, project, queue = desk.workspace, desk.workspace.project, desk.sentence_list.controls
    redo_keys = "Ctrl+Shift+Z", "Ctrl+Y"

    def find() -> None:
        if not desk.shows_list:
            desk.toggle_list()
        queue.start_search()

    return [
        Action("undo", "Undo", workspace.undo, ("Ctrl+Z",), lambda: bool(project.undo_title)),
        Action("redo", "Redo", workspace.redo, redo_keys, lambda: bool(project.redo_title)),
        *(
            Action(name, title, run, keys, lambda: desk.current.uses_sentence_list, group="list")
            for name, title, run, keys in (
                ("next", "Next sentence", lambda: workspace.step(1), ("PgDown", "Alt+Down")),
                ("previous", "Previous sentence", lambda: workspace.step(-1), ("PgUp", "Alt+Up")),
                ("find", "Find sentences", find, ("Ctrl+F",)),
                ("queue", "Order and filter the queue…", queue.ask_plan, ("Ctrl+Shift+F",)),
                ("test", "List the test set", queue.show_test_set, ("Ctrl+Shift+T",)),
                ("all", "List all sentences", queue.show_all, ("Ctrl+Shift+A",)),
            )
        ),
    ]


def view_actions(desk: Desk) -> list[Action]:
    def opening(name: str) -> Callable[[], None]:
        return lambda: desk.open_view(name)

    def on_trees(change: Callable[[TreeView], None]) -> Callable[[], None]:
        def run() -> None:
            for tree in desk.current.findChildren(TreeView):
                if tree.isVisible():
                    change(tree)

        return run

    larger = on_trees(lambda tree: tree.zoom(_ZOOM_STEP))
    smaller = on_trees(lambda tree: tree.zoom(1 / _ZOOM_STEP))
    return [
        *(
            Action(entry.name, entry.title, opening(entry.name), (f"Ctrl+{number}",))
            for number, entry in enumerate(VIEWS, start=1)
        ),
        Action("larger", "Zoom in", larger, ("Ctrl++", "Ctrl+="), group="zoom"),
        Action("smaller", "Zoom out", smaller, ("Ctrl+-",), group="zoom"),
        Action("fit", "Fit the whole tree", on_trees(TreeView.fit), ("Ctrl+0",), group="zoom"),
        Action(
            "outline",
            "Outline or drawing",
            on_trees(TreeView.switch_form),
            ("F4",),
            group="zoom",
        ),
        Action("list", "Sentence list", desk.toggle_list, ("F9",), checked=lambda: desk.shows_list),
    ]
