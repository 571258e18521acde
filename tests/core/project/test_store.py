import random
import sqlite3
from contextlib import closing

import pytest

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.model import Bracket, BracketlabError
from bracketlab.core.project import (
    FORMAT_VERSION,
    Analysis,
    AnalysisChange,
    Edit,
    HeldOutChange,
    Project,
    ProjectError,
    RecordChange,
    SentenceFilter,
    tokens,
)
from support.projects import add_lines, add_trees, bare, put_trees, snapshot


def test_undo_and_redo_outlive_the_program_and_a_renaming(project):
    (first,) = add_trees(project, "((left knee) pain)")
    put_trees(project, "gold", {first: "(left (knee pain))"})
    project.layers.rename("gold", "ana")
    project.close()
    with Project(project.path) as again:
        again.undo()
        assert bare(again, first, "ana") == "((left knee) pain)"
    with Project(project.path) as again:
        assert again.redo_title == "bracket"
        again.redo()
        assert bare(again, first, "ana") == "(left (knee pain))"
        assert again.redo() is None
    assert list(project.path.parent.iterdir()) == [project.path]


def test_an_edit_prepared_on_old_state_overwrites_nothing(project):
    (first,) = add_trees(project, "((left knee) pain)")
    with pytest.raises(ProjectError, match="nothing was overwritten"):
        project.apply(Edit("late", (AnalysisChange("gold", first, None, Analysis()),)))
    assert bare(project, first) == "((left knee) pain)"


def test_an_edit_that_was_overtaken_does_not_bar_the_undoing_of_earlier_ones(project):
    (first,) = add_trees(project, "((left knee) pain)")
    put_trees(project, "gold", {first: "(left (knee pain))"})
    project.apply(Edit("rename symbol", (RecordChange("fact", "run", None, "NP"),)))
    project.records.put("fact", "run", "made anew")
    with pytest.raises(ProjectError, match='"rename symbol" cannot be undone'):
        project.undo()
    project.undo()
    assert bare(project, first) == "((left knee) pain)"
    assert project.records.get("fact", "run") == "made anew"
    project.redo()
    assert (bare(project, first), project.redo_title) == ("(left (knee pain))", None)


def test_crossing_brackets_never_reach_the_file(project):
    (first,) = add_lines(project, "left knee pain")
    project.layers.add("gold")
    crossed = Analysis((Bracket(0, 2), Bracket(1, 3)))
    with pytest.raises(ValueError, match="crosses"):
        project.apply(Edit("bad", (AnalysisChange("gold", first, None, crossed),)))
    assert (bare(project, first), project.undo_title) == (None, None)


def test_gold_cannot_be_removed_or_parsed_over(project):
    add_trees(project, "((left knee) pain)")
    with pytest.raises(BracketlabError, match="holds gold"):
        project.layers.remove("gold")
    with pytest.raises(BracketlabError, match="is a gold layer"):
        project.layers.write_parses("gold", "right", [])
    assert project.layers.tally("gold").done == 1


def test_parses_of_tokens_that_have_since_changed_are_left_out(project):
    first, second = add_lines(project, "iron 65mg daily", "no new rash")
    parses = [(stored, Analysis((Bracket(1, 3),))) for stored in project.sentences]
    project.apply(tokens.split_token(project.sentences[first], 1, ["65", "mg"]))
    project.layers.write_parses("right", "right", parses)
    assert list(project.layers.analyses("right", [first, second])) == [second]


def test_training_sees_neither_the_test_set_nor_its_repeats(project):
    held, repeat, other = add_trees(project, "(no (new rash))", "(no (new rash))", "(a (b c))")
    project.apply(Edit("set aside", (HeldOutChange((held,), False, True),)))
    assert [each.stored.id for each in project.layers.done("gold", held_out=False)] == [other]
    assert project.sentences.ids(SentenceFilter(held_out=False)) == [repeat, other]


def test_a_full_disk_gets_a_message_and_harms_nothing(project):
    (first,) = add_trees(project, "((left knee) pain)")
    before = snapshot(project)
    pages = project._database.value("PRAGMA page_count")
    project._database.rows(f"PRAGMA max_page_count = {pages}")
    old = project.layers.analysis("gold", first)
    edit = Edit("comment", (AnalysisChange("gold", first, old, Analysis(comment="x" * 50_000)),))
    with pytest.raises(ProjectError, match="disk is full"):
        project.apply(edit)
    assert snapshot(project) == before
    project._database.rows("PRAGMA max_page_count = 100000")
    project.apply(edit)
    assert project.undo_title == "comment"


def test_a_read_only_file_opens_and_refuses_edits(project, monkeypatch):
    (first,) = add_trees(project, "((left knee) pain)")
    monkeypatch.setattr("os.access", lambda *_: False)  # File modes do not bind root.
    with Project(project.path) as viewed:
        with pytest.raises(ProjectError, match="read-only"):
            viewed.undo()
        assert bare(viewed, first) == "((left knee) pain)"


def test_a_project_is_never_created_or_copied_over_another(project, tmp_path):
    add_trees(project, "((left knee) pain)")
    with pytest.raises(ProjectError, match="already exists"):
        Project.create(project.path)
    with Project.create(tmp_path / "b") as other, pytest.raises(BracketlabError, match="never"):
        other.copy_to(project.path)
    assert len(project.sentences) == 1


def newer(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(f"PRAGMA user_version = {FORMAT_VERSION + 1}")


def foreign(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE other (a)")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_bytes(b""), "is empty"),
        (lambda path: path.write_bytes(bytes(range(256))), "not a Bracketlab project"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged or cut short"),
        (lambda path: path.unlink(), "cannot be opened"),
        (newer, "Install a newer Bracketlab"),
        (foreign, "not a Bracketlab project"),
    ],
)
def test_a_bad_file_is_named_and_left_alone(project, spoil, message):
    project.close()
    spoil(project.path)
    content = project.path.exists() and project.path.read_bytes()
    with pytest.raises(ProjectError, match=f"test.bracketlab: .*{message}"):
        Project(project.path)
    assert content == (project.path.exists() and project.path.read_bytes())


def test_damage_anywhere_in_the_file_gives_a_message_or_nothing(project, tmp_path):
    add_trees(project, *[f"((left knee) pain {number})" for number in range(30)])
    project.models.save("model", ModelFile("fusion", {"a": b"1"}), [1])
    whole, chance, refused = project.path.read_bytes(), random.Random(1), 0
    used = [at for at, byte in enumerate(whole) if byte]
    for attempt in range(150):
        damaged = bytearray(whole)
        for at in chance.sample(used, 3):
            damaged[at] = chance.randrange(256)
        (path := tmp_path / str(attempt)).write_bytes(damaged)
        try:
            with Project(path) as opened:
                snapshot(opened)
                assert all(each.tree.words for each in opened.layers.done("gold"))
                opened.models.load("model")
                opened.undo()
        except BracketlabError:
            refused += 1
    assert refused > 50


def test_a_layer_is_given_plain_as_the_first_release_gave_it(project):
    first, second = add_trees(project, "((left knee) pain)", "(no rash)")
    put_trees(project, "gold", {first: "(left (knee pain))"})
    done = project.layers.analysis("gold", second)
    project.apply(Edit("reopen", (AnalysisChange("gold", second, done, Analysis()),)))
    ((sentence_id, plain),) = project.layers.plain("gold").items()
    assert sentence_id == first and plain.complete
    assert plain.brackets == ((0, 1), (3, 3), ("", ""))
