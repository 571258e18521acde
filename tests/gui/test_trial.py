"""A sentence that is typed or pasted, in every view that shows one."""

from PySide6.QtWidgets import QApplication

from bracketlab.core.adaptation.pcfg import PcfgParser
from bracketlab.core.induction import Method, Settings
from bracketlab.core.tasks.models.induction import induce_on_project
from support.projects import add_lines, snapshot
from support.toy_treebank import toy_trees
from support.window import (
    answering,
    click,
    click_at,
    error_shown,
    find,
    press,
    type_text,
)

WAIT_MS = 120_000


def shown(tree):
    return tree.drawing.scene.tree if tree.drawing else None


def test_a_pasted_sentence_is_parsed_changed_and_never_stored(open_window, qtbot, project):
    add_lines(project, "She has gout .", "He denies fever .")
    project.models.save("toy", PcfgParser.train(toy_trees(20)).to_model())
    induce_on_project(project, Settings(Method.MDL), "paper")
    window = open_window(project.path, view="text")
    desk, workspace = window.desk, window.desk.workspace
    workspace.remember("trial_parser_0", "toy")
    before = snapshot(project)

    def wait_for(tree, words):
        qtbot.waitUntil(lambda: bool(shown(tree)) and shown(tree).words == words, timeout=WAIT_MS)

    QApplication.clipboard().setText("PLAN:\n\nShe denies\nmild <b>pain.")
    press("Ctrl+V")
    qtbot.waitUntil(
        lambda: "denies mild <b>pain" in desk.current.note.toPlainText(), timeout=WAIT_MS
    )
    click(desk.trial_bar, "Side by side")
    qtbot.waitUntil(lambda: desk.view_name == "trial", timeout=WAIT_MS)
    view, (toy, grammar, _) = desk.current, desk.current.columns
    desk.trial_bar.field.setFocus()
    press("Ctrl+A")
    type_text("She denies mild pain.")
    words = ("She", "denies", "mild", "pain", ".")
    wait_for(toy.tree, words)
    assert shown(grammar.tree).words == words

    click_at(toy.tree, toy.tree.position_of((2, 4)))
    qtbot.waitUntil(lambda: view.why.answer is not None, timeout=WAIT_MS)
    assert view.why.toPlainText().startswith("Why NP “mild pain”?")
    with answering("NN"):
        click(desk.trial_bar, "Change a tag…")
    qtbot.waitUntil(lambda: shown(toy.tree).tags[2] == "NN", timeout=WAIT_MS)
    find(desk, "Sentence to try").setFocus()
    press("Home", "Del", "Del", "Del")
    type_text("He")
    words = ("He", *words[1:])
    wait_for(grammar.tree, words)
    assert shown(grammar.tree).tags[2] == shown(toy.tree).tags[2] == "NN"

    for name in "grammar", "induce":
        desk.show_view(name)
        wait_for(desk.current.tree, words)
    click(desk.trial_bar, "Done")
    assert shown(desk.current.tree).words[2] == "gout"
    assert (snapshot(project), error_shown(window)) == (before, "")


def test_the_palette_tries_what_names_no_command(open_window, qtbot, project):
    window = open_window(project.path, view="compare")
    window.desk.workspace.remember("trial_parser_0", "right")
    window.desk.workspace.remember("trial_parser_1", "")
    with answering("no rash or itch"):
        press("Ctrl+K")
    qtbot.waitUntil(lambda: window.desk.view_name == "trial", timeout=WAIT_MS)
    tree = window.desk.current.columns[0].tree
    qtbot.waitUntil(lambda: shown(tree) is not None, timeout=WAIT_MS)
    assert shown(tree).words == ("no", "rash", "or", "itch")
    window.desk.trial_bar.start("word " * 2_000)
    qtbot.waitUntil(lambda: "too many for one sentence" in error_shown(window), timeout=WAIT_MS)
    click(window.desk.trial_bar, "Done")
    assert window.desk.view_name == "compare"
