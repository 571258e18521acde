import pytest

from bracketlab.core.adaptation import Settings
from bracketlab.core.formats.penn import to_penn
from bracketlab.core.model import Tree, document_from_trees
from bracketlab.core.project import Project
from bracketlab.core.tasks.models import adapting_project as task
from bracketlab.core.tasks.models.parsers import load_parser
from bracketlab.gui.views.adapt.view import AdaptView
from bracketlab.gui.views.compare.view import CompareView
from support.adapting import new_sentences, new_trees, toy_model
from support.projects import add_lines, put_trees
from support.window import (
    answering,
    click,
    click_at,
    click_row,
    error_shown,
    press,
    wait_for_jobs,
)


@pytest.fixture
def notes(project):
    lines = "He has florid pyrexia .", "He has rash .", "She has tussis ."
    sentences = [*map(str.split, lines), *new_sentences()[:80]]
    ids = project.documents.add(document_from_trees("note", map(Tree.from_spans, sentences)))
    project.models.save("toy", toy_model("pcfg"), learnt_from=ids[:2])
    return project


@pytest.fixture
def show(open_window, qtbot, notes):
    def opened(model):
        window = open_window(notes.path)
        window.desk.workspace.show_view("adapt", model=model)
        view = window.findChild(AdaptView)
        qtbot.waitUntil(
            lambda: view.review is not None or bool(error_shown(window)), timeout=60_000
        )
        return window, view

    return opened


def test_adapt_look_at_neighbours_and_compare(show, qtbot, notes):
    window, view = show("toy")
    assert set(view.tree.drawing.scene.word_looks) == {2, 3}
    assert not view.evidence.neighbours.rows

    click(view, "Adapt to these notes")
    wait_for_jobs(qtbot, window)
    qtbot.waitUntil(lambda: bool(view.evidence.neighbours.rows))
    assert view.name == "toy adapted"
    assert notes.models.info(view.name).learnt_from == notes.models.info("toy").learnt_from
    nearest = view.evidence.neighbours.rows[0]
    assert nearest.tags.startswith("JJ") and nearest.contexts
    click_at(view.tree, view.tree.position_of((3, 4)))
    assert view.evidence.heading.text().startswith("“pyrexia” borrows NN")
    press("Ctrl+G")
    assert view.workspace.stored.sentence.words[2] == "tussis"

    ids = notes.sentences.ids()[3:]
    gold = view.workspace.gold_layer
    put_trees(notes, gold, dict(zip(ids, map(to_penn, new_trees()[:20]), strict=False)))
    requests = []
    view.workspace.view_requested.connect(lambda _, request: requests.append(dict(request)))
    click(view, "Compare before and after")
    wait_for_jobs(qtbot, window)
    assert (requests, view.isVisible()) == ([], True)
    click(view, "Compare before and after")
    wait_for_jobs(qtbot, window)
    assert requests == [{"gold": gold, "test": "toy adapted", "earlier": "toy adapted: before"}]
    assert window.findChild(CompareView).isVisible() and not error_shown(window)
    before, after = (notes.layers.columns(requests[0][role]) for role in ("earlier", "test"))
    assert len(before.ids) == len(after.ids) == 83 and before != after


def test_an_english_parser_warns_of_chinese(show, qtbot, notes):
    (chinese,) = add_lines(notes, "患者 出现 头晕", name="another")
    notes.models.save("mine", toy_model("pcfg"), details={"base": "builtin"})
    _, view = show("mine")
    assert not view.warning.isVisible()
    view.workspace.go_to(chinese)
    qtbot.waitUntil(view.warning.isVisible)
    assert "knows only English" in view.warning.text()


def test_a_strike_can_be_undone_and_survives_closing_at_once(show, qtbot, notes):
    name = task.adapt_to_project(notes, "toy", Settings(neighbours=3))
    window, view = show(name)
    table = view.evidence.neighbours

    def struck_are(*expected):
        qtbot.waitUntil(lambda: [row.is_struck for row in table.rows] == list(expected))

    click_row(table, 1)
    press("Del")
    struck_are(False, True, False)
    assert table.current is table.rows[1] and view.strike_button.text() == "Restore"
    press("Ctrl+Z")
    struck_are(False, False, False)
    click_row(table, 0)
    click(view, "Strike out or restore the neighbour")
    struck_are(True, False, False)
    kept = [row.word for row in table.rows[1:]]
    window.close()
    with Project(notes.path) as reopened:
        assert load_parser(name, reopened).lenders_of("florid") == kept


def test_options_reach_the_model(show, qtbot, notes):
    window, view = show("toy")

    def two_neighbours(dialog):
        press("Tab", "Tab", "2", "Return")

    with answering(two_neighbours):
        click(view, "Adapt with options…")
    wait_for_jobs(qtbot, window)
    qtbot.waitUntil(lambda: len(view.evidence.neighbours.rows) == 2)


def test_a_damaged_model_is_reported(show, notes):
    model = notes.models.load("toy")
    del model.parts["rules.json"]
    notes.models.save("toy", model)
    window, _ = show("toy")
    assert "damaged" in error_shown(window)


def test_adapting_again_replaces_the_model_and_keeps_strikes(notes):
    name = task.adapt_to_project(notes, "toy")
    first = load_parser(name, notes).lenders_of("florid")[0]
    notes.apply(task.toggle_strike(notes, "Florid", first))
    assert task.adapt_to_project(notes, name) == task.adapt_to_project(notes, "toy") == name
    assert first not in load_parser(name, notes).lenders_of("florid")
    notes.undo()
    task.save_strikes(notes)
    assert first in load_parser(name, notes).lenders_of("florid")


def test_a_model_from_a_file_keeps_its_own_strikes(notes):
    parser = load_parser(task.adapt_to_project(notes, "toy"), notes)
    first, second, *rest = parser.lenders_of("florid")
    notes.models.save("traded", parser.without({"florid": [first]}).to_model())
    for expected in (rest, [second, *rest]):
        notes.apply(task.toggle_strike(notes, "florid", second))
        task.save_strikes(notes)
        assert load_parser("traded", notes).lenders_of("florid") == expected
