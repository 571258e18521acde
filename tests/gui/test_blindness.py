"""No view shows a parser's tree of a sentence that is still to be bracketed blind."""

import pytest

from bracketlab.core.adaptation.pcfg import PcfgParser
from bracketlab.core.induction import Method, Settings
from bracketlab.core.project.conventions import require_blind
from bracketlab.core.tasks.corpus.parsing import parse_into_layer
from bracketlab.core.tasks.evaluating.test_set import hold_out
from bracketlab.core.tasks.models.induction import induce_on_project
from bracketlab.gui.widgets.tree_view import TreeView
from support.projects import add_lines, put_trees
from support.toy_treebank import toy_trees
from support.window import error_shown, press

WAIT_MS = 60_000


@pytest.fixture
def ids(project):
    ids = add_lines(project, "She has gout .", "He denies fever .")
    project.models.save("toy", PcfgParser.train(toy_trees(20)).to_model())
    project.layers.add("gold")
    parse_into_layer(project, "right", "right")
    induce_on_project(project, Settings(Method.MDL), "paper")
    project.apply(hold_out(project, ids[:1]))
    return ids


def trees_of(window):
    return [tree for tree in window.desk.current.findChildren(TreeView) if tree.isVisible()]


def wait_until_hidden(qtbot, window, reason):
    qtbot.waitUntil(
        lambda: any(not tree.drawing and reason in tree._message for tree in trees_of(window)),
        timeout=WAIT_MS,
    )
    assert not any(tree.drawing for tree in trees_of(window))


def wait_until_shown(qtbot, window):
    qtbot.waitUntil(lambda: any(tree.drawing for tree in trees_of(window)), timeout=WAIT_MS)


def test_the_test_set_is_hidden_everywhere_until_it_is_done(open_window, qtbot, project, ids):
    window = open_window(project.path, view="induce")
    workspace = window.desk.workspace
    workspace.go_to(ids[0])
    workspace.remember("trial_parser_0", "right")
    workspace.remember("trial_parser_1", "")
    for view, request in {
        "compare": {"gold": "right", "test": "paper"},
        "adapt": {"model": "toy"},
        "grammar": {},
        "induce": {},
    }.items():
        workspace.show_view(view, **request)
        qtbot.waitUntil(lambda view=view: window.desk.view_name == view, timeout=WAIT_MS)
        wait_until_hidden(qtbot, window, "is in the test set")
    press("PgDown")
    wait_until_shown(qtbot, window)
    press("PgUp", "Ctrl+Shift+Y")
    window.desk.show_view("trial")
    wait_until_hidden(qtbot, window, "is in the test set")

    workspace.trial.close()
    put_trees(workspace.project, "gold", {ids[0]: "((She) (has gout) .)"})
    workspace.announce_contents()
    wait_until_shown(qtbot, window)
    workspace.blindness.toggle(in_test_set=False)
    workspace.go_to(ids[1])
    wait_until_hidden(qtbot, window, "to be done blind")
    assert not error_shown(window)


def test_a_blind_sample_hides_even_what_is_done_or_typed(open_window, qtbot, project, ids):
    put_trees(project, "gold", {ids[0]: "((She) (has gout) .)"})
    require_blind(project)
    window = open_window(project.path, view="induce")
    wait_until_hidden(qtbot, window, "This sample")
    window.desk.trial_bar.start("She has bad gout.")
    qtbot.waitUntil(lambda: window.desk.workspace.trial.stored is not None, timeout=WAIT_MS)
    wait_until_hidden(qtbot, window, "This sample")
