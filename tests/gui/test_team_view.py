import pytest

from bracketlab.core.formats.tables import read_table
from bracketlab.core.model import Bracket
from bracketlab.core.project import Project, tokens
from bracketlab.core.tasks.team.adjudication import Panel, start_adjudication
from bracketlab.core.tasks.team.disagreements import BracketDispute
from bracketlab.core.tasks.team.merge import merge
from bracketlab.gui.views.team import wording
from support.projects import add_lines, bare
from support.team import LINES, annotate, hand_out
from support.window import (
    answering,
    click,
    click_at,
    click_row,
    error_shown,
    press,
    run_command,
    wait_for_jobs,
)

LEFT, RIGHT = "(denies ((left knee) pain) today)", "(denies (left (knee pain)) today)"
CY = "<b>Cy & co</b>"


@pytest.fixture
def page(project, open_window):
    """Three annotators; Ana has not done the second sentence."""
    add_lines(project, *LINES)
    annotate(project, "Ana", 1, LEFT)
    annotate(project, "Ben", 1, LEFT, doubtful=True, comment="<i>Which side?</i>")
    annotate(project, CY, 1, "(denies ((left (knee pain)) today))")
    annotate(project, "Ben", 2, "(oral iron 65mg daily)", tags=("JJ", "NN", "NN", "NN"))
    annotate(project, CY, 2, "(oral iron 65mg daily)")
    start_adjudication(project, Panel(("Ana", "Ben", CY)))
    view = open_window(project.path, view="team").desk.current
    press("Ctrl+Tab")
    return view.adjudication


def test_three_annotators_keep_their_keys(page, project):
    assert page.title.text() == f"Ana (above or left) against {CY}"
    assert page.card.remark.text() == "⚠ Ben was in doubt. <i>Which side?</i>"
    press("Right", "3", "Ctrl+Z", "Ctrl+Shift+Z", "2")
    assert bare(project, 1, "consensus") == RIGHT
    assert page.card.question.text() == "Which tag does this word have?"
    press("1", "0", "4")
    assert project.layers.analysis("consensus", 2) is None
    press("2")
    assert project.layers.analysis("consensus", 2).tags == ("JJ", "NN", "NN", "NN")
    assert page.progress.text().startswith("2 of 2 settled")
    press("Up", "R", "Alt+1")
    assert bare(project, 1, "consensus") == LEFT


def test_adjudicating_by_mouse(page, project):
    click_row(page.table, 1)
    click(page, f"As {CY} has it")
    assert project.layers.analysis("consensus", 2).done
    click_at(page.tree, page.tree.position_of((1, 3)))
    assert page.card.place.text() == "Disagreement 2 of 2"
    click(page, "No bracket here")
    assert bare(project, 1, "consensus") == "(denies (left knee pain) today)"


def test_a_sentence_can_be_finished_by_hand(page, project):
    press("E", "Ctrl+B", "Home", "Right", "Right", "Shift+Right", "Space", "Return")
    assert bare(project, 1, "consensus") == RIGHT
    run_command("Team")
    assert page.progress.text().startswith("1 of 2 settled")


def test_what_a_merge_held_back_is_shown_and_chosen_by_key(project, tmp_path, open_window):
    add_lines(project, *LINES)
    with hand_out(project, tmp_path / "ben.bracketlab") as ben:
        ben.apply(tokens.split_token(ben.sentences[2], 2, ["65", "mg"]))
        annotate(ben, "Ben", 1, RIGHT)
        annotate(ben, "Ben", 2, "(oral iron ((65 mg) daily))")
    annotate(project, "Ben", 1, LEFT)
    merge(project, ben.path)
    view = open_window(project.path, view="team").desk.current
    assert view.tabs.tabText(2) == "Held back (2)"
    press("Ctrl+Tab", "Ctrl+Tab", "1")
    ours, theirs = view.held.ours.drawing.scene, view.held.theirs.drawing.scene
    assert [ours.tree.words[at] for at in ours.word_looks] == ["65mg"]
    assert [theirs.tree.words[at] for at in theirs.word_looks] == ["65", "mg"]
    press("2")
    assert (bare(project, 1, "Ben"), bare(project, 2, "Ben")) == (LEFT, "(oral iron (65mg daily))")
    assert view.tabs.tabText(2) == "Held back"
    press("Ctrl+Z")
    assert (view.held.isVisible(), bare(project, 2, "Ben")) == (True, None)


def test_a_layer_with_our_name_gets_its_own(project, tmp_path, open_window, qtbot, monkeypatch):
    monkeypatch.setattr("bracketlab.gui.views.team.view._MOST_WITHOUT_A_JOB", 0)
    with Project.create(tmp_path / "ben.bracketlab") as other:
        for each, tree in ((project, LEFT), (other, RIGHT)):
            add_lines(each, *LINES)
            annotate(each, "gold", 1, tree)
    window = open_window(project.path, view="team")
    with answering(other.path, "Ben"):
        press("Ctrl+Shift+M")
        qtbot.waitUntil(lambda: "Ben" in project.layers, timeout=60_000)
        wait_for_jobs(qtbot, window)
    assert (bare(project, 1), bare(project, 1, "Ben"), error_shown(window)) == (LEFT, RIGHT, "")
    run_command("Export the agreement table", tmp_path / "table.csv")
    assert read_table(tmp_path / "table.csv", names=("with",)).rows[0].cells[3] == "50.0"


def test_a_sample_needs_a_name(project, open_window):
    add_lines(project, *LINES)
    window = open_window(project.path, view="team")
    with answering(""):
        press("Ctrl+G")
    assert "colleague's name" in error_shown(window)


def test_a_long_answer_keeps_the_words_at_its_edges():
    answers = {"Ana": (Bracket(0, 9, "NP"),), "Ben": (Bracket(8, 10),), "Cy": ()}
    dispute = BracketDispute(frozenset({(0, 9), (8, 10)}), answers)
    said = [wording.answer(dispute, name, tuple("abcdefghijk")) for name in answers]
    assert said == ["[NP a b … g h i] j", "a b … g h [i j]", "no bracket"]
