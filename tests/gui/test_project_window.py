"""What the window offers a team round the editor: conventions, reports, exports and the manual."""

import shutil

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QPlainTextEdit

from bracketlab.core.project import Project, conventions
from bracketlab.core.project.guidelines import guidelines_of
from bracketlab.core.tasks.corpus.importing import import_inputs
from bracketlab.core.tasks.evaluating.test_set import hold_out
from bracketlab.core.tasks.team.adjudication import Panel, start_adjudication
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.widgets.guidelines_panel import GuidelinesPanel
from support.data import ROOT
from support.projects import add_lines, add_trees, put_trees
from support.team import annotate
from support.window import (
    answering,
    click,
    error_shown,
    find,
    press,
    run_command,
    type_text,
    wait_for_jobs,
)

TREES = "(NP (DT no) (NN rash))", "(NP (JJ left) (NN knee))", "(NP (JJ mild) (NN edema))"


def test_a_new_project_asks_once_whether_it_is_labelled(project, open_window):
    add_lines(project, "no rash")
    window = open_window(project.path)
    click(window, "Labelled (NP, VP…)")
    assert not window.desk.label_question.isVisible()
    assert conventions.is_labelled(project, "gold")


def test_a_rule_that_is_not_tgrep_comes_back_to_be_mended(project, open_window):
    add_trees(project, *TREES)
    window = open_window(project.path)

    def typing(text):
        def answer(dialog):
            find(dialog, "Your own rules").setFocus()
            press("Ctrl+End")
            type_text(text)
            press("Tab", "Return")

        return answer

    run_command("Labels and rules", typing("PP !< (NP"), typing(")  # No object."))
    assert conventions.checker_rules(project, "gold").patterns == (("PP !< (NP)", "No object."),)
    assert conventions.is_labelled(project, "gold") and not error_shown(window)


def test_guidelines_are_searched_drawn_and_edited(project, qtbot):
    panel = GuidelinesPanel(Workspace(project))
    qtbot.addWidget(panel)
    with qtbot.waitActive(panel):
        panel.start_search()
        panel.activateWindow()
    type_text("status post")
    assert "head a PP" in panel.page.toPlainText()
    assert "post" in panel.examples[0].words
    assert panel.page.loadResource(2, QUrl("example:0")).width() > 200
    assert panel.page.loadResource(2, QUrl(str(ROOT / "resources/theme/icon.svg"))).width() == 1

    def saving(text):
        def answer(dialog):
            dialog.findChild(QPlainTextEdit).setPlainText(text)
            press("Tab", "Return")

        return answer

    own = "## Ours\n\nStatus post is <b>flat</b>.\n\n```tree\n(NP (NN status) (NN post))\n```\n"
    with answering(saving(own.replace("))", ")")), saving(own)):
        click(panel, "Edit…")
    assert guidelines_of(project) == own
    assert "<b>flat</b>" in panel.page.toPlainText()


def test_the_manual_opens_and_is_searched(project, open_window, qtbot):
    window = open_window(project.path)
    press("Shift+F1")
    manual = window.help.manual
    qtbot.waitUntil(manual.isActiveWindow)
    assert manual.pages.current == "tutorial.md"
    type_text("held back page")
    assert "team.md" in manual.pages.rows and "tutorial.md" not in manual.pages.rows
    manual.page.anchorClicked.emit(QUrl("team.md#merging"))
    assert manual.page.textCursor().block().text() == "Merging"
    manual.open_page("projects.md")
    assert "--part all|train|test" in manual.page.toPlainText()


def test_after_a_crash_the_window_opens_at_the_last_edit(project):
    first, second, third = add_lines(project, "no rash", "left knee", "mild edema")
    workspace = Workspace(Project(project.path))
    workspace.go_to(third)
    workspace.close()
    crashed = Workspace(project)
    assert crashed.stored.id == third != first
    annotate(project, "gold", second, "(left knee)")
    assert Workspace(project).stored.id == second


def test_opening_an_old_project_says_where_its_backup_is(open_window, tmp_path):
    released = ROOT / "tests" / "released" / "format-1" / "project.bracketlab"
    window = open_window(shutil.copy(released, tmp_path / "old.bracketlab"), view="team")
    assert window.notice.isVisible()
    assert "old.bracketlab.format-1.bak" in window.notice.text.text()


def test_a_large_import_shows_a_note_first_and_its_report_stays(
    project, open_window, qtbot, tmp_path, monkeypatch
):
    monkeypatch.setattr("bracketlab.gui.shell.importing.LARGE_BYTES", 10)
    path = tmp_path / "notes.csv"
    path.write_text("id,text\n1,No new rash today.\n2,\n3,Seen in the clinic.\n")
    window = open_window(project.path, view="text")

    def look(dialog):
        assert find(dialog, "First note").toPlainText() == "No new rash today."
        assert not len(project.sentences)
        press("Return")

    with answering(look):
        window.open_paths([path])
        qtbot.waitUntil(window.notice.isVisible, timeout=240_000)
    assert "Imported 2 documents" in window.notice.text.text()
    assert "left out 1" in window.notice.text.text()
    press("Esc")
    assert not window.notice.isVisible()


def test_a_layer_with_nothing_done_is_not_exported_as_an_empty_file(project, open_window):
    add_lines(project, "No new rash .")
    window = open_window(project.path)
    with answering(""):
        press("Ctrl+E")
    assert error_shown(window) == 'No sentence is done in the layer "gold".'


def test_the_test_part_is_exported_alone(project, open_window, qtbot, tmp_path):
    project.apply(hold_out(project, add_trees(project, *TREES)[1:2]))
    window = open_window(project.path, view="team")

    def choose(dialog):
        find(dialog, "Part").setFocus()
        press("End", "Return")

    with answering(choose, tmp_path / "test.mrg"):
        press("Ctrl+E")
    wait_for_jobs(qtbot, window)
    assert (tmp_path / "test.mrg").read_text() == TREES[1] + "\n"


def test_imported_corrections_are_described_and_taken_together(project, open_window, tmp_path):
    add_trees(project, *TREES)
    corrected = "\n".join(TREES).replace("JJ", "VBN")
    (path := tmp_path / "gold.mrg").write_text(corrected)
    import_inputs(project, [path])
    window = open_window(project.path, view="team")
    press("F6", "F6")
    assert "the tag of “left”, JJ, becomes VBN" in window.desk.current.held.advice.text()
    click(window, "Take all imported corrections")
    assert [each.tree.tags[0] for each in project.layers.done("gold")] == ["DT", "VBN", "VBN"]


@pytest.mark.parametrize("agreed", [True, False])
def test_a_consensus_with_a_fault_is_not_gold_until_it_is_kept(project, open_window, agreed):
    (first,) = add_trees(project, "(NPP (DT no) (NN rash))", layer="Ana")
    put_trees(project, "Ben", {first: f"({'NPP' if agreed else 'NP'} (DT no) (NN rash))"})
    assert start_adjudication(project, Panel(("Ana", "Ben"))) == 0
    window = open_window(project.path, view="team")
    press("F6", *["1"] * (not agreed))
    assert "NPP is not one of the labels" in window.desk.current.adjudication.card.remark.text()
    assert project.layers.tally("consensus").done == 0
    press("Return")
    assert project.layers.tally("consensus").done == 1
