"""An annotator opens notes, sets a test set aside, brackets, trains, compares and exports."""

import pytest

from bracketlab.core.formats.penn import read_trees
from bracketlab.core.project import SentenceFilter
from bracketlab.resources import resource_path
from support.data import corpus
from support.window import answering, click, error_shown, find, press, run_command, wait_for_jobs


def list_only(part):
    def answer(dialog):
        find(dialog, "Fewest words").setFocus()
        press(*["Up"] * 5)
        find(dialog, "Test set").setFocus()
        press(part, "Return")

    with answering(answer):
        press("Ctrl+Shift+F")


@pytest.mark.parametrize("source", ["invented", "notes/discharge"])
def test_from_notes_to_an_exported_layer(open_window, project, qtbot, tmp_path, source):
    folder = resource_path("demo", "notes") if source == "invented" else corpus(source)
    window = open_window(project.path, *sorted(folder.iterdir())[:10])
    wait_for_jobs(qtbot, window)
    annotate = window.desk.current
    click(window, "Compare view")
    run_command("set aside a test set", "")
    wait_for_jobs(qtbot, window)
    test_set = set(project.sentences.ids(SentenceFilter(held_out=True)))
    assert test_set

    click(window, "Annotate view")
    qtbot.waitUntil(lambda: not annotate.suggester.is_loading, timeout=120_000)
    list_only("O")
    for _ in range(3):
        assert not annotate.editor.draft.suggested
        press("Shift+Right", "Space", "Right", "Shift+End", "Space", "Return")
    list_only("L")
    for _ in range(6):
        assert annotate.editor.draft.suggested
        press("Shift+Right", "Space", "Return")
    done = set(project.sentences.ids(SentenceFilter("gold", "done")))
    assert (len(done & test_set), len(done - test_set)) == (3, 6)

    click(window, "Fusion view")
    with answering("mine"):
        press("Ctrl+T")
    wait_for_jobs(qtbot, window)
    assert project.models.info("mine").learnt_from == done - test_set
    click(window.desk.current, "Compare with gold")
    wait_for_jobs(qtbot, window)
    compare = window.desk.current
    assert compare.bar.question.test == "mine"
    compare.bar.scope.setFocus()
    press("Home")
    wait_for_jobs(qtbot, window)
    assert compare.summary.measures["Sentences scored"].text() == "9"
    assert "learnt from the brackets of 6 of these 9" in compare.cautions.text()
    assert "related to it, in 6 of these 9" in compare.cautions.text()

    with answering("", tmp_path / "gold.mrg"):
        press("Ctrl+E")
    wait_for_jobs(qtbot, window)
    exported = read_trees(tmp_path / "gold.mrg")
    assert len(exported) == 9
    assert all((0, 2) in tree.spans for tree in exported)
    assert not error_shown(window)
