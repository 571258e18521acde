"""Ana hands Ben a sample. Both bracket it; she merges, adjudicates and exports the consensus."""

from bracketlab.core.formats.penn import read_trees, to_bare
from support.projects import add_lines
from support.team import LINES
from support.window import answering, error_shown, press, run_command, wait_for_jobs


def bracket(*spans):
    """In blind mode, from the keyboard; then on to the next sentence."""
    for start, end in spans:
        press("Home", *["Right"] * start, *["Shift+Right"] * (end - start - 1), "Space")
    press("Return")


def test_two_annotators_bracket_merge_adjudicate_and_export(open_window, qtbot, project, tmp_path):
    add_lines(project, *LINES[:3])
    project.layers.add("Ana")
    sample, exported = tmp_path / "for Ben.bracketlab", tmp_path / "consensus.mrg"

    window = open_window(project.path)
    press("Ctrl+B")
    bracket((1, 4), (1, 3))
    bracket((0, 2))
    bracket((1, 3))
    run_command("Team")
    with answering("Ben", sample):
        press("Ctrl+G")
    wait_for_jobs(qtbot, window)
    window.close()

    window = open_window(sample)
    assert (window.desk.view_name, window.desk.workspace.gold_layer) == ("annotate", "Ben")
    press("Ctrl+B")
    bracket((1, 4), (2, 4), (1, 5))
    bracket((0, 2), (2, 4))
    bracket((1, 3))
    window.close()

    window = open_window(project.path)
    view = window.desk.current
    with answering(sample):
        press("Ctrl+Shift+M")
    wait_for_jobs(qtbot, window)
    assert view.summary.text() == 'Merged for Ben.bracketlab. "Ben": 3 new.'
    (pair,) = view.overview.pairs.rows
    assert pair.rounded()[:4] == ("Ana", "Ben", 3, 60)

    with answering(""):
        press("Ctrl+J")
    wait_for_jobs(qtbot, window)
    page = view.adjudication
    assert page.progress.text() == "0 of 2 settled. Agreed by all: 1."
    assert page.card.question.text() == "Is this a bracket?"
    press("0")
    window.close()

    window = open_window(project.path)
    press("Ctrl+Tab")
    page = window.desk.current.adjudication
    assert [text.text() for _, text in page.card.lines] == ["[left knee] pain", "left [knee pain]"]
    press("1", "2")
    assert page.card.question.text().startswith("All settled")

    def choose_consensus(dialog):
        press("End", "Return")

    with answering(choose_consensus, exported):
        press("Ctrl+E")
    wait_for_jobs(qtbot, window)
    assert not error_shown(window)
    assert [to_bare(tree) for tree in read_trees(exported)] == [
        "(denies ((left knee) pain) today)",
        "((oral iron) (65mg daily))",
        "(no (new rash))",
    ]
