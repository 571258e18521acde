"""The Edit and View menus of an open project."""

from collections.abc import Callable

from bracketlab.gui.actions import Action
from bracketlab.gui.desk import Desk
from bracketlab.gui.views import VIEWS
from bracketlab.gui.widgets.tree_view import TreeView

_ZOOM_STEP = 1.25


def edit_actions(desk: Desk) -> list[Action]:
    workspace, project, queue = desk.workspace, desk.workspace.project, desk.sentence_list.controls
    shows_list = desk.sentence_list.isVisible
    redo_keys = "Ctrl+Shift+Z", "Ctrl+Y"
    return [
        Action("undo", "Undo", workspace.undo, ("Ctrl+Z",), lambda: bool(project.undo_title)),
        Action("redo", "Redo", workspace.redo, redo_keys, lambda: bool(project.redo_title)),
        *(
            Action(name, title, run, keys, shows_list, group="list")
            for name, title, run, keys in (
                ("next", "Next sentence", lambda: workspace.step(1), ("PgDown", "Alt+Down")),
                ("previous", "Previous sentence", lambda: workspace.step(-1), ("PgUp", "Alt+Up")),
                ("find", "Find sentences", queue.start_search, ("Ctrl+F",)),
                ("queue", "Order and filter the queue…", queue.ask_plan, ("Ctrl+Shift+F",)),
                ("all", "List all sentences", queue.show_all, ("Ctrl+Shift+A",)),
            )
        ),
    ]


def view_actions(desk: Desk) -> list[Action]:
    def opening(name: str) -> Callable[[], None]:
        return lambda: desk.show_view(name)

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
    ]
