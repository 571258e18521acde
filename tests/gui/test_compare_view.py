"""Compare, by keys and clicks. Each scoring starts processes, so tests are few and long."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from bracketlab.core.adaptation.pcfg import PcfgParser
from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.formats.tables import read_table
from bracketlab.core.model import document_from_trees
from bracketlab.core.project import Analysis, SentenceFilter
from bracketlab.core.tasks.corpus.parsing import parse_into_layer
from bracketlab.core.tasks.evaluating.test_set import hold_out
from bracketlab.gui.widgets.looks import Look
from support.window import (
    answering,
    click,
    click_at,
    click_row,
    error_shown,
    follow,
    press,
    run_command,
    wait_for_jobs,
)

GOLD = "(S (NP (PRP We)) (VP (VBD treated) (NP (DT the) (NN {})) (PP (IN with) (NN cream))))"
LOW = "(S (NP (PRP We)) (VP (VBD treated) (NP (NP (DT the) (NN {})) (PP (IN with) (NN cream)))))"
SUBJECT = "(S (NP (NP (PRP We)) (VBD treated)) (NP (DT the) (NN {})) (PP (IN with) (NN cream)))"
WORDS = ["rash", "burn", "<b>sore</b>", "itch"]


def trees(*shapes):
    return parse_trees(
        "".join(shape.format(word) for shape, word in zip(shapes, WORDS, strict=True))
    )


def add_parses(project, name, *shapes):
    parses = zip(project.sentences, map(Analysis.of_tree, trees(*shapes)), strict=True)
    project.layers.write_parses(name, name, parses)


def cells(table, column):
    return [table.model().index(at, column).data() for at in range(len(table.rows))]


def open_tab(view, title):
    bar = view.tabs.tabBar()
    (index,) = [at for at in range(bar.count()) if bar.tabText(at) == title]
    click_at(bar, bar.tabRect(index).center())


@pytest.fixture
def ids(project):
    project.layers.add("gold")
    added = []
    for at, tree in enumerate(trees(GOLD, GOLD, GOLD, GOLD)):
        added += project.documents.add(document_from_trees(f"note {at}", [tree]))
        suggested = replace(Analysis.of_tree(tree), suggested_by="" if at else "new")
        project.layers.fill("gold", [(added[-1], suggested)])
    return added


def test_an_empty_view_says_what_to_do_next(open_window, project):
    window = open_window(project.path, view="compare")
    view, workspace = window.desk.current, window.desk.workspace
    assert view.empty.title.text() == "No sentences yet"
    added = project.documents.add(document_from_trees("note", trees(GOLD, GOLD, GOLD, GOLD)))
    workspace.announce_contents()
    assert view.empty.title.text() == "No gold yet"
    project.layers.fill("gold", [(added[0], Analysis.of_tree(trees(*[GOLD] * 4)[0]))])
    workspace.announce_contents()
    assert (view.empty.title.text(), view.empty.isVisible()) == ("Nothing to compare yet", True)
    assert not workspace.jobs.running


def test_from_the_score_to_a_kind_of_error_to_the_step_that_made_it(
    open_window, qtbot, project, ids
):
    add_parses(project, "new", GOLD, LOW, SUBJECT, LOW)
    project.models.save("new", ModelFile("induced", {}, {}))
    window = open_window(project.path, view="compare")
    view, workspace = window.desk.current, window.desk.workspace
    wait_for_jobs(qtbot, window)
    assert (view.summary.title.text(), view.summary.f1.text()) == ("Corpus F1, labelled", "90.5")
    assert cells(view.summary.baselines, 0)[1:] == [
        "right-branching",
        "left-branching",
        "noun chunks",
    ]
    assert 'of "new", or of a parser related to it, in 1 of these 4' in view.cautions.text()
    assert cells(view.sentences.table, 0) == ["80", "91", "91", "100"]

    assert (view.pane.sentence_id, workspace.stored.id) == (ids[2], ids[0])
    click_row(view.sentences.table, 0)
    scene = view.pane.tree.drawing.scene
    assert (workspace.stored.id, scene.tree.words[3]) == (ids[2], "<b>sore</b>")
    assert (scene.looks[1, 6, "VP"], scene.below_looks[0, 2, "NP"]) == (Look.MISSING, Look.CROSSING)
    assert (scene.looks[0, 6, "S"], view.pane.tree.selection) == (Look.MUTED, (0, 2))
    press("N")
    assert (view.pane.tree.selection, view.why.isVisible()) == ((1, 6), True)
    qtbot.waitUntil(lambda: "cannot be asked" in view.why.toPlainText(), timeout=60_000)

    kinds = view.tabs.tables["kind"]
    assert cells(kinds, 0) == ["Prepositional attachment", "Subject joined to verb"]
    click_row(kinds, 0)
    assert view.sentences.caption.text() == "2 sentences: Prepositional attachment"
    assert (workspace.stored.id, view.pane.tree.selection) == (ids[1], (2, 6))
    press("J")
    assert workspace.stored.id == ids[3]
    press("A")
    assert len(view.sentences.table.rows) == 4
    for title, name, place, count in ("Patterns", "pattern", 0, 2), ("Labels", "label", 3, 1):
        open_tab(view, title)
        click_row(view.tabs.tables[name], place)
        assert len(view.sentences.table.rows) == count

    requests = []
    workspace.view_requested.disconnect()
    workspace.view_requested.connect(lambda name, request: requests.append((name, dict(request))))
    click_at(view.pane.tree, view.pane.tree.position_of((0, 2), below=True))
    assert view.pane.explanation.text().startswith("Subject joined to verb")
    press("I", "G")
    assert requests == [("induce", {"model": "new", "span": (0, 2)}), ("annotate", {})]
    assert not error_shown(window)


def test_three_layers_then_exports(open_window, qtbot, project, ids, tmp_path):
    add_parses(project, "new", GOLD, GOLD, GOLD, LOW)
    add_parses(project, "old", LOW, SUBJECT, GOLD, GOLD)
    window = open_window(project.path, view="compare")
    view = window.desk.current
    window.desk.workspace.show_view("compare", gold="gold", test="new", earlier="old")
    wait_for_jobs(qtbot, window)
    open_tab(view, "Changes")
    assert cells(view.tabs.tables["change"], 1) == ["2", "0", "1", "0", "1"]
    click_row(view.tabs.tables["change"], 4)
    assert Look.EXTRA in view.pane.tree.drawing.scene.below_looks.values()
    press("E")
    assert view.pane.title.text().endswith("against old")
    assert set(view.pane.tree.drawing.scene.below_looks.values()) == {Look.MUTED}

    open_tab(view, "Length")
    assert [series.name for series in view.tabs.length.plot.series][:2] == ["new", "old"]
    view.tabs.length.plot.clicked.emit(0.2)
    assert view.sentences.caption.text() == "4 sentences: 6–10 words"

    with answering("", tmp_path / "report.html"):
        click(view, "Export report…")
    run_command("Export table", "", tmp_path / "scores.csv")
    wait_for_jobs(qtbot, window)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert ("new against gold" in page, "cream" in page) == (True, False)
    assert read_table(tmp_path / "scores.csv", names=("system",)).rows[1].cells[0] == "old"


def test_setting_a_test_set_aside_and_scoring_on_it(open_window, qtbot, project, ids):
    add_parses(project, "old", LOW, LOW, LOW, LOW)
    window = open_window(project.path, view="compare")
    view = window.desk.current
    press("Ctrl+.")
    assert view.summary.title.text() == "Scoring was stopped"
    QTest.keyClick(view.bar.scope, Qt.Key.Key_Down)
    assert view.empty.title.text() == "No test set yet"
    with answering(""):
        click(view, "Set aside…")
    wait_for_jobs(qtbot, window)
    assert len(project.sentences.ids(SentenceFilter(held_out=True))) == 1
    assert view.summary.measures["Sentences scored"].text() == "1"
    press("Ctrl+Z")
    assert view.empty.isVisible()
    blank, *_ = project.documents.add(document_from_trees("more", trees(*[GOLD] * 4)))
    view.workspace.apply(hold_out(project, [blank]))
    click(view, "Bracket the test set")
    assert (window.desk.view_name, view.workspace.queue) == ("annotate", [blank])


def test_why_not_the_gold_bracket(open_window, qtbot, project, ids, tmp_path):
    model = PcfgParser.train(trees(LOW, LOW, LOW, GOLD)).to_model()
    project.models.save("counted", model, learnt_from=ids[1:])
    parse_into_layer(project, "counted", "counted")
    project.apply(hold_out(project, ids[:1]))
    window = open_window(project.path, view="compare")
    view = window.desk.current
    wait_for_jobs(qtbot, window)
    assert view.bar.scope.currentText() == "Test set only"
    assert view.summary.measures["Sentences scored"].text() == "1"
    assert view.pane.tree.selection == (2, 6)

    press("W")
    qtbot.waitUntil(lambda: view.why.answer is not None, timeout=120_000)
    assert view.why.toPlainText().startswith("Why NP “the rash with cream”?\nThe best tree without")
    follow(view.why, "Show the tree without it")
    assert view.pane.tree.drawing.scene.below.spans == trees(*[GOLD] * 4)[0].spans
    follow(view.why, "Back to its own tree")
    assert (2, 6) in view.pane.tree.drawing.scene.below.spans
    assert "No bracket  We treated the <b>sore</b> with cream" in view.why.toPlainText()

    with answering(tmp_path / "figure.svg"):
        press("Ctrl+Shift+E")
    figure = (tmp_path / "figure.svg").read_text(encoding="utf-8")
    assert ("against counted" in figure, "+ extra 1" in figure) == (True, True)
    follow(view.why, "the burn with cream")
    assert (view.workspace.stored.id, view.pane.tree.selection) == (ids[1], (2, 6))
