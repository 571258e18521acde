import json
import shutil

import pytest

from bracketlab.core.formats.tables import read_table
from bracketlab.core.model import BracketlabError, Document, InputError, Sentence
from bracketlab.core.project import Analysis, LayerKind, Project, Status, tokens
from bracketlab.core.project.conventions import choose_label_set, label_set
from bracketlab.core.tasks.evaluating.test_set import hold_out
from bracketlab.core.tasks.team.merge import Outcome, merge
from bracketlab.core.tasks.team.offers import Reason, held_offers, settle
from bracketlab.core.tasks.team.sample import draw
from bracketlab.core.tasks.terms.reviews import Review, review_edit, reviews_of
from support.projects import add_lines, bare
from support.team import LINES, annotate, hand_out

LEFT, RIGHT = "(denies ((left knee) pain) today)", "(denies (left (knee pain)) today)"
FLAT = "(denies (left knee pain) today)"


@pytest.fixture
def ben(project, tmp_path):
    add_lines(project, *LINES)
    with hand_out(project, tmp_path / "ben.bracketlab") as sample:
        yield sample


def outcomes(project, other, layers=None):
    merged = merge(project, other.path, layers)
    return {
        name: {one.name: n for one, n in (+counts).items()}
        for name, counts in merged.layers.items()
    }


def test_a_sample_holds_nothing_but_its_sentences(project, tmp_path):
    add_lines(project, *LINES, name="Smith-4711")
    sentence = Sentence.from_words(["stable", "overnight"], offset=9)
    with_header = Sentence(sentence.tokens, section="DR JONES")
    project.documents.add(Document("second", "DR JONES stable overnight", (with_header,)))
    annotate(project, "Ana", 2, "(SECRET (NN oral) (NN iron) (NN 65mg) (NN daily))", comment="Quux")
    project.apply(review_edit(project, "review", {"left knee pain": {"Eve": Review("left")}}))
    project.apply(hold_out(project, [4]))
    choose_label_set(project, ["NP", "VP"])

    with hand_out(project, tmp_path / "s.bracketlab", [5, 4, 2], own_layer="Ana") as sample:
        found = [(each.sentence.text, each.held_out) for each in sample.sentences]
        assert found == [(LINES[1], False), (LINES[3], True), ("stable overnight", False)]
        for each in sample.sentences:
            text = sample.documents.text(each.document_id)
            assert text[each.sentence.start : each.sentence.end] == text == each.sentence.text
        assert [layer.name for layer in sample.layers.all()] == ["Ben"]
        assert (sample.undo_title, label_set(sample, "Ben")) == (None, ["NP", "VP"])
    written = sample.path.read_bytes()
    for secret in ("knee", "rash", "Smith", "JONES", "SECRET", "Quux", "Eve"):
        assert secret.encode() not in written
    assert {path.name for path in tmp_path.iterdir()} == {"test.bracketlab", "s.bracketlab"}


def test_whole_notes_and_gold_go_along_when_asked_for(project, tmp_path):
    add_lines(project, *LINES)
    annotate(project, "Ana", 1, LEFT, comment="Quux", doubtful=True)
    options = {"own_layer": "Ana", "with_gold": True, "whole_notes": True}
    with hand_out(project, tmp_path / "s.bracketlab", [1, 3], **options) as sample:
        assert sample.documents.text(1) == "\n".join(LINES)
        assert [layer.name for layer in sample.layers.all()] == ["Ben", "Ana"]
        assert (bare(sample, 1, "Ana"), sample.layers.analysis("Ana", 1).comment) == (LEFT, "")
        annotate(sample, "Ben", 2, "(no (new rash))")
        annotate(project, "Ana", 1, RIGHT)
        merged = merge(project, sample.path)
    assert (list(merged.layers), merged.clashing, merged.held) == (["Ben"], [], [])
    assert (bare(project, 1, "Ana"), bare(project, 3, "Ben")) == (RIGHT, "(no (new rash))")


def test_a_sample_never_replaces_a_file(project, ben):
    annotate(ben, "Ben", 1, LEFT)
    with pytest.raises(InputError, match="already exists"):
        hand_out(project, ben.path)
    assert bare(ben, 1, "Ben") == LEFT


def test_one_seed_draws_the_same_for_all_but_not_what_they_have_done(project):
    ids = add_lines(project, *(f"line {number}" for number in range(40)))
    first = draw(project, ids, 5, "Ben")
    assert first == draw(project, ids, 5, "Cy") != draw(project, ids, 5, "Cy", seed=2)
    annotate(project, "Ben", first[0], "(a b)")
    assert draw(project, ids, 4, "Ben") == first[1:]


def test_identical_notes_and_samples_of_samples_find_their_way_back(project, tmp_path):
    add_lines(project, *LINES, name="first")
    add_lines(project, *LINES, name="second")
    with (
        hand_out(project, tmp_path / "b.bracketlab", [3, 6, 7]) as ben,
        hand_out(ben, tmp_path / "c.bracketlab", [3], "Cy") as cy,
    ):
        annotate(cy, "Cy", 1, "(no (new rash))")
        merge(project, cy.path)
        merge(ben, cy.path)
        assert list(ben.layers.analyses("Cy", ben.sentences.ids())) == [3]
    assert list(project.layers.analyses("Cy", project.sentences.ids())) == [7]


def test_a_merge_is_one_edit_and_safe_to_repeat(project, ben):
    annotate(ben, "Ben", 1, LEFT, suggested_by="builtin", comment="Unsure", doubtful=True)
    annotate(ben, "Ben", 3, "(no (new rash))", status=Status.DRAFT)
    ben.apply(review_edit(ben, "review", {"left knee pain": {"Ben": Review("left")}}))
    untouched = ben.path.read_bytes()
    assert outcomes(project, ben) == {"Ben": {"NEW": 2}}
    assert project.layers.analyses("Ben", [1, 2, 3]) == ben.layers.analyses("Ben", [1, 2, 3])
    assert reviews_of(project, "left knee pain") == {"Ben": Review("left")}

    merged = project.path.read_bytes()
    assert outcomes(project, ben) == {"Ben": {"KNOWN": 2}}
    assert (project.path.read_bytes(), ben.path.read_bytes()) == (merged, untouched)

    project.undo()
    assert (project.undo_title, bare(project, 1, "Ben")) == (None, None)
    assert not reviews_of(project, "left knee pain")
    assert outcomes(project, ben) == {"Ben": {"NEW": 2}}


def test_a_later_file_updates_only_what_was_not_edited_here(project, ben):
    for sentence_id, tree in enumerate([LEFT, "((oral iron) 65mg daily)", "(no new rash)"], 1):
        annotate(ben, "Ben", sentence_id, tree)
    merge(project, ben.path)
    annotate(project, "Ben", 1, FLAT)
    annotate(project, "Ben", 3, "(no (new rash))")
    annotate(ben, "Ben", 1, RIGHT)
    annotate(ben, "Ben", 2, "(oral iron (65mg daily))")
    assert outcomes(project, ben) == {"Ben": {"HELD": 1, "UPDATED": 1, "KNOWN": 1}}
    now = [bare(project, sentence_id, "Ben") for sentence_id in (1, 2, 3)]
    assert now == [FLAT, "(oral iron (65mg daily))", "(no (new rash))"]
    held_back = project.path.read_bytes()
    assert len(merge(project, ben.path).held) == 1
    assert project.path.read_bytes() == held_back

    ((offer, reason),) = held_offers(project)
    assert (offer.sentence_id, reason) == (1, Reason.CONFLICT)
    for take_theirs, expected in ((True, RIGHT), (False, FLAT)):
        project.apply(settle(project, offer, take_theirs))
        assert outcomes(project, ben) == {"Ben": {"KNOWN": 3}}
        assert (bare(project, 1, "Ben"), held_offers(project)) == (expected, [])
        project.undo()


@pytest.mark.parametrize("merged_before", [True, False])
def test_an_older_file_does_not_take_back_newer_work(project, ben, tmp_path, merged_before):
    annotate(ben, "Ben", 1, LEFT)
    monday = shutil.copy(ben.path, tmp_path / "monday.bracketlab")
    if merged_before:
        merge(project, monday)
    annotate(ben, "Ben", 1, RIGHT)
    merge(project, ben.path)
    ((offer, reason),) = merge(project, monday).held
    assert (reason, bare(project, 1, "Ben")) == (Reason.OLDER, RIGHT)
    project.apply(settle(project, offer, take_theirs=False))
    annotate(ben, "Ben", 1, FLAT)
    assert outcomes(project, ben) == {"Ben": {"UPDATED": 1}}


def test_a_second_sample_is_no_later_version_of_the_first(project, ben, tmp_path):
    annotate(ben, "Ben", 1, LEFT)
    with hand_out(project, tmp_path / "again.bracketlab") as again:
        annotate(again, "Ben", 1, RIGHT, seconds=60)
    merge(project, ben.path)
    assert [held.reason for held in merge(project, again.path).held] == [Reason.CONFLICT]


def test_changed_tokens_are_held_until_ours_match(project, ben):
    ben.apply(tokens.split_token(ben.sentences[2], 2, ["65", "mg"]))
    annotate(ben, "Ben", 2, "((oral iron) ((65 mg) daily))")
    assert [held.reason for held in merge(project, ben.path).held] == [Reason.TOKENS]
    assert (project.sentences[2].sentence.text, bare(project, 2, "Ben")) == (LINES[1], None)

    project.apply(settle(project, held_offers(project)[0].offer, take_theirs=True))
    assert bare(project, 2, "Ben") == "((oral iron) (65mg daily))"
    project.undo()
    project.apply(tokens.split_token(project.sentences[2], 2, ["65", "mg"]))
    assert outcomes(project, ben) == {"Ben": {"NEW": 1}}
    assert (bare(project, 2, "Ben"), held_offers(project)) == (bare(ben, 2, "Ben"), [])


def test_changed_sentence_breaks_are_held(project, ben):
    ben.apply(tokens.join_sentences(ben.sentences[3], ben.sentences[4]))
    ben.apply(tokens.split_sentence(ben.sentences[1], 4, ben.sentences.unused_id()))
    annotate(ben, "Ben", 3, "((no (new rash)) (will (call back)))")
    annotate(ben, "Ben", 1, "(denies (left knee pain))")
    for offer, reason in merge(project, ben.path).held:
        assert reason is Reason.TOKENS
        project.apply(settle(project, offer, take_theirs=True))
    trees = [bare(project, sentence_id, "Ben") for sentence_id in (1, 3, 4)]
    assert trees == ["((denies (left knee pain)) today)", "(no (new rash))", "(will (call back))"]
    assert not project.layers.analysis("Ben", 1).done, "they never did its last word"


def test_splitting_here_after_a_merge_raises_no_question(project, ben):
    annotate(ben, "Ben", 1, LEFT)
    annotate(ben, "Ben", 2, "((oral iron) 65mg daily)")
    merge(project, ben.path)
    project.apply(tokens.split_token(project.sentences[2], 2, ["65", "mg"]))
    project.apply(tokens.split_sentence(project.sentences[1], 1, project.sentences.unused_id()))
    assert outcomes(project, ben) == {"Ben": {"KNOWN": 3}}


def test_their_corrected_tags_stay_in_their_layer(project, ben):
    annotate(ben, "Ben", 3, "(no (new rash))")
    merge(project, ben.path)
    ben.apply(tokens.fix_tag(ben.sentences[3], 1, "JJ"))
    assert outcomes(project, ben) == {"Ben": {"UPDATED": 1}}
    assert project.layers.analysis("Ben", 3).tags == ("NN", "JJ", "NN")
    assert project.sentences[3].sentence.tags == ("NN", "NN", "NN")


def test_two_people_whose_layers_share_a_name_are_not_mixed(project, tmp_path, cli):
    add_lines(project, *LINES)
    annotate(project, "gold", 1, LEFT)
    with Project.create(tmp_path / "own.bracketlab") as other:
        add_lines(other, "another note")
        add_lines(other, *LINES)
        annotate(other, "gold", 1, "(another note)")
        annotate(other, "gold", 4, "(no (new rash))")
        other.layers.write_parses("parses", "right", [(other.sentences[2], Analysis())])
    refused = cli("merge", project.path, other.path)
    assert refused.status == 1
    assert '--layer "gold" --into NAME' in refused.err
    assert bare(project, 3) is None
    done = cli("merge", project.path, other.path, "--layer", "gold", "--into", "Ben")
    assert (done.status, bare(project, 3, "Ben")) == (0, "(no (new rash))")
    assert "1 new, 1 not in this project" in done.err
    assert not project.layers.all(LayerKind.MODEL)


def test_wrong_files_are_refused_and_change_nothing(project, ben, tmp_path):
    (text := tmp_path / "note.txt").write_text("No rash.")
    with Project.create(tmp_path / "stranger.bracketlab") as stranger:
        add_lines(stranger, "another note")
    annotate(ben, "Ben", 1, LEFT)
    (cut := tmp_path / "cut.bracketlab").write_bytes(ben.path.read_bytes()[:9000])
    ben.layers.fill("Ben", [(3, Analysis(ben.layers.analysis("Ben", 1).brackets))])
    before = project.path.read_bytes()
    for path, cause in (
        (text, "not a Bracketlab project"),
        (tmp_path / "absent", "cannot be opened"),
        (project.path, "this project itself"),
        (stranger.path, "shares no sentence"),
        (cut, "damaged"),
        (ben.path, "do not form a tree"),
    ):
        with pytest.raises(BracketlabError, match=cause):
            merge(project, path)
    assert project.path.read_bytes() == before


def test_the_commands(project, tmp_path, cli):
    add_lines(project, *LINES)
    annotate(project, "Ana", 1, LEFT, suggested_by="builtin\nmine")
    annotate(project, "Ana", 3, "(no (new rash))")
    assert "two annotators" in cli("agreement", project.path).err
    path = tmp_path / "ben.bracketlab"
    assert cli("sample", project.path, "--for", "Ben", "--done", "-o", path).status == 0
    with Project(path) as ben:
        assert [each.sentence.text for each in ben.sentences] == [LINES[0], LINES[2]]
        annotate(ben, "Ben", 1, FLAT, suggested_by="builtin")
        annotate(ben, "Ben", 2, "(no (new rash))")
    assert f'"Ben": 2 {Outcome.NEW}' in cli("merge", project.path, path).err

    result = cli("agreement", project.path, "--json")
    (pair,) = json.loads(result.out)
    assert (pair["sentences"], pair["f1"], pair["complete_match"]) == (2, 80, 50)
    assert "same parser's suggestion in 1 of 2" in result.err
    assert "80.00" in cli("agreement", project.path).out
    cli("agreement", project.path, "-o", tmp_path / "table.csv")
    assert list(read_table(tmp_path / "table.csv", names=("with",)).rows[0].cells[:3]) == [
        "Ana",
        "Ben",
        "2",
    ]
    assert cli("agreement", project.path, "-o", path).status == 1
    assert 'no layer "Cy"' in cli("agreement", project.path, "--layer", "Ana", "--layer", "Cy").err
