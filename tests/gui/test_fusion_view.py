from PySide6.QtWidgets import QApplication

from bracketlab.core.formats.penn import parse_trees, to_penn
from bracketlab.core.fusion import Method, Settings, Substitution
from bracketlab.core.model import document_from_trees
from bracketlab.core.tasks.evaluating.test_set import hold_out
from bracketlab.core.tasks.models.fusion import train_on_layer
from support.projects import add_trees, put_trees
from support.toy_treebank import toy_trees
from support.window import (
    answering,
    click,
    click_at,
    click_row,
    error_shown,
    find,
    press,
    type_text,
    wait_for_jobs,
)

GOLD = list(dict.fromkeys(map(to_penn, toy_trees(20))))
NEW = "(S (NP (PRP She)) (VP (VBZ has) (NP (JJ mild) (NN thrush))) (. .))"


def quick_settings(dialog):
    for name in ("Start from", "Method"):
        find(dialog, name).setFocus()
        press("Down")
    dialog.accept()


def test_stepping_substituting_browsing_and_training(open_window, project, qtbot):
    add_trees(project, *GOLD)
    settings = Settings(True, Method.CASCADE, substitution=Substitution.TOP_5)
    train_on_layer(project, "gold", "first", settings, fill_layer=False)
    [new] = project.documents.add(document_from_trees("later", parse_trees(NEW)))
    put_trees(project, "gold", {new: NEW})
    window = open_window(project.path, view="fusion")
    window.desk.workspace.go_to(new)
    wait_for_jobs(qtbot, window)
    view = find(window, "Pages").parent().parent()

    def brackets():
        return [bracket.label for bracket in view.levels.tree.drawing.scene.tree.brackets]

    view.setFocus()
    assert brackets() == ["S", "NP", "VP", "NP"]
    tree = view.levels.tree
    assert tree.drawing.scene.captions == ("gold", "parser")
    click_at(tree, tree.position_of((1, 4), below=True))
    assert view.levels.made.current[0].label == "VP"
    press("[", "[")
    assert (view.levels.heading.text(), brackets()) == ("Cascade level 1 of 3", ["NP", "NP"])
    click(view, "Next level")
    assert brackets() == ["NP", "VP", "NP"]

    QApplication.clipboard().setText("He denies pain.")
    press("Ctrl+V")
    qtbot.waitUntil(lambda: tree.drawing.scene.tree.words[1] == "denies", timeout=120_000)
    assert tree.drawing.scene.below is None
    view.workspace.go_to(new)
    view.workspace.blindness.is_required = True
    qtbot.waitUntil(lambda: tree.drawing is view.substitution.tree.drawing is None)
    view.workspace.blindness.is_required = False
    view.invalidate()
    qtbot.waitUntil(lambda: tree.drawing is not None)

    view.setFocus()
    press("Ctrl+Tab")
    assert "1 chosen" in view.substitution.outcome.text()
    assert "100 before, 100 after" in view.substitution.outcome.text()
    click_row(view.substitution.matches, 0)
    assert view.substitution.tree.selection == (0, 5)

    view.setFocus()
    press("Ctrl+Tab")
    view.bank.search.setFocus()
    type_text("denies")
    assert view.bank.fragments.rows
    assert all("denies" in tree.words for tree, _ in view.bank.examples.rows)
    assert find(view, "Add new gold to the bank").text() == "Add 1 new"

    with answering(quick_settings):
        press("Ctrl+T")
    wait_for_jobs(qtbot, window)
    assert (view.name, error_shown(window)) == ("fusion", "")
    assert view.summary.text().startswith(f"{len(GOLD) + 1} gold sentences. Cascade, standard")
    assert "is in the parser's gold" in view.substitution.outcome.text()

    view.setFocus()
    press("Ctrl+Tab")
    with answering(quick_settings):
        click(view, "Draw a learning curve…")
    wait_for_jobs(qtbot, window)
    assert [series.name for series in view.curve.plot.series][1:] == ["Built-in parser"]
    assert "kept back from training" in view.curve.caption.text()
    points = view.curve.points.rows
    window.close()

    view = open_window(project.path, view="fusion").desk.current
    view.tabs.setCurrentWidget(view.curve)
    assert view.curve.points.rows == points


def test_with_no_gold_it_says_what_to_do_and_opening_can_be_cancelled(open_window, project):
    add_trees(project, NEW, layer="other")
    project.apply(hold_out(project, project.sentences.ids()))
    window = open_window(project.path, view="fusion")
    window.desk.workspace.jobs.cancel()
    view = find(window, "Pages").parent().parent()
    assert (view.name, view.models.currentText()) == ("builtin", "Built-in parser")
    assert "Choose it again" in view.bank.empty.advice.text()
    click(view, "Train a parser…")
    assert "no gold to learn from" in error_shown(window)
