"""Comparing a project's layers, and the guards against fooling oneself."""

from dataclasses import replace
from random import Random

import pytest

from bracketlab.core.formats import read_treebank
from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.formats.tables import read_table
from bracketlab.core.model import BracketlabError, Document, Sentence, Tree, document_from_trees
from bracketlab.core.project import Analysis, LayerKind, Status
from bracketlab.core.scoring import confidence_interval, score
from bracketlab.core.tasks.evaluating.compare import (
    Question,
    Scope,
    compare_layers,
    examine_layers,
    export_report,
    export_table,
)
from bracketlab.core.tasks.evaluating.score_tables import length_intervals, section_table
from bracketlab.core.tasks.evaluating.test_set import hold_out
from bracketlab.resources import resource_path

RIGHT = "(NP (NML (JJ left) (NN {})) (NN pain))"
WRONG = "(NP (JJ left) (NML (NN {}) (NN pain)))"
PARTS = ["knee", "hip", "arm", "foot"]
QUESTION = Question("gold", "parser")


def analysis(shape, at, **fields):
    return replace(Analysis.of_tree(parse_trees(shape.format(PARTS[at]))[0]), **fields)


def add_layer(project, name, analyses, model=""):
    project.layers.add(name, LayerKind.MODEL if model else LayerKind.GOLD, model)
    numbered = zip(project.sentences.ids(), analyses, strict=False)
    project.layers.fill(name, [(one, found) for one, found in numbered if found])


def figures(project, question=QUESTION):
    findings = compare_layers(project, replace(question, labelled=False))
    score = findings.comparison.test.score
    return score.sentences, round(score.f1), list(findings.cautions)


def examined(project, question):
    findings = compare_layers(project, question)
    return examine_layers(project, findings.material, findings.comparison.convention.labelled)


@pytest.fixture
def ids(project):
    """The parser is right on the first two sentences of four."""
    trees = parse_trees("".join(map(RIGHT.format, PARTS)))
    added = project.documents.add(document_from_trees("note", trees))
    parses = [analysis(RIGHT if at < 2 else WRONG, at, complete=at < 3) for at in range(4)]
    add_layer(project, "parser", parses, model="model")
    return added


def add_gold(project, **changes):
    add_layer(
        project, "gold", [analysis(RIGHT, at, **changes.get(PARTS[at], {})) for at in range(4)]
    )


def test_a_fair_score_has_baselines_and_no_cautions(project, ids):
    add_gold(project)
    findings = compare_layers(project, QUESTION)
    assert [(entry.name, entry.score.f1) for entry in findings.comparison.entries] == [
        ("parser", 75),
        ("parser", 50),
        ("right-branching", 0),
        ("left-branching", 100),
        ("noun chunks", 0),
    ]
    assert (findings.cautions, findings.full_parses) == ([], 75)
    assert findings.comparison.test.score.tag_accuracy == 100
    assert findings.comparison.contests[-1].rival.name == "left-branching"


def test_a_layer_with_labels_of_its_own_making_is_scored_unlabelled(project, ids):
    add_gold(project)
    shape = RIGHT.replace("NML", "C12").replace("NP", "M3")
    add_layer(project, "induced", [analysis(shape, at) for at in range(4)], model="grammar")
    comparison = compare_layers(project, Question("gold", "induced")).comparison
    assert (comparison.convention.name, comparison.test.score.f1) == ("unlabelled", 100)


def test_brackets_may_be_stored_in_any_order(project, ids):
    add_gold(project, knee={"brackets": analysis(RIGHT, 0).brackets[::-1]})
    assert compare_layers(project, QUESTION).comparison.test.score.f1 == 75


def test_brackets_that_do_not_fit_are_an_error_not_a_score(project, ids):
    add_gold(project, knee={"brackets": ((0, 4, "NP"),)})
    with pytest.raises(BracketlabError, match="damaged"):
        compare_layers(project, QUESTION)


def test_layers_read_as_columns_score_as_their_trees_do(project, monkeypatch):
    monkeypatch.setattr("bracketlab.core.project.columns._ROWS_AT_ONCE", 7)
    chance, trees = Random(0), read_treebank(resource_path("demo", "model-labelled.mrg"))[:60]
    project.documents.add(document_from_trees("note", trees))

    def changed(tree):
        brackets = [each for each in tree.brackets if chance.random() < 0.8]
        tags = chance.choice([tree.tags, (), tuple(chance.choice([t, t, ""]) for t in tree.tags)])
        status = Status.DONE if chance.random() < 0.9 else Status.DRAFT
        return Analysis(tuple(brackets), status, tags) if chance.random() < 0.9 else None

    for name in "gold", "new", "old":
        add_layer(project, name, list(map(changed, trees)))
    findings = compare_layers(project, Question("gold", "new", "old"))
    gold, new, old = (
        {a.stored.id: a.tree for a in project.layers.done(name)} for name in ("gold", "new", "old")
    )
    assert findings.ids == list(gold)
    for entry, layer in zip(findings.comparison.systems, (new, old), strict=True):
        test = [layer[one] if one in new and one in old else Tree((), ()) for one in gold]
        expected = score(gold.values(), test)
        assert list(map(list, entry.score.each[:6])) == list(map(list, expected.each[:6]))
        assert entry.score.skips == expected.skips != []


def test_each_band_of_lengths_has_the_interval_of_its_own_sentences(project):
    long = "(NP (NP (JJ left) (NN {})) (PP (IN of) (NP (DT the) (JJ old) (NN man))))"
    shapes = [RIGHT] * 12 + [long] * 2
    project.documents.add(
        document_from_trees("note", parse_trees("".join(shapes).replace("{}", "hip")))
    )
    add_layer(project, "gold", [analysis(shape, 1) for shape in shapes])
    add_layer(project, "parser", [analysis(shape, 1) for shape in [WRONG] * 5 + shapes[5:]])
    comparison = compare_layers(project, QUESTION).comparison
    short = confidence_interval(comparison.test.score.up_to(5))
    assert length_intervals(comparison) == [[short, None]] and short.low < short.high


def test_drafts_are_not_gold(project, ids):
    add_gold(project, foot={"status": Status.DRAFT})
    assert figures(project) == (3, 67, [])


def test_all_systems_are_scored_on_the_same_sentences_and_the_rest_are_counted(project, ids):
    add_gold(project)
    add_layer(
        project, "second", [analysis(RIGHT, 0), None, analysis(RIGHT, 2, status=Status.DRAFT)]
    )
    sentences, f1, (caution,) = figures(project, replace(QUESTION, earlier="second"))
    assert (sentences, f1) == (1, 100)
    assert "3 of the 4 gold sentences" in caution


def test_learnt_sentences_flatter_and_can_be_left_out(project, ids):
    add_gold(project)
    repeat = project.documents.add(document_from_trees("b", parse_trees(RIGHT.format("HIP"))))
    project.models.save("model", ModelFile("fusion", {}, {}), learnt_from=[ids[0], *repeat])
    caution = (
        '"parser" learnt from the brackets of 2 of these 4 sentences, which flatters the score. '
        "On the other 2, F1 is 0.0."
    )
    assert figures(project) == (4, 50, [caution])
    assert figures(project, replace(QUESTION, scope=Scope.UNSEEN)) == (2, 0, [])


def test_gold_that_began_as_the_models_suggestion_flatters_it(project, ids):
    add_gold(project, knee={"suggested_by": "another\nmodel"}, hip={"suggested_by": "another"})
    _, _, (caution,) = figures(project)
    assert compare_layers(project, QUESTION).suggested == 50
    assert caution.startswith('Gold began as a suggestion of "parser", or of a parser related')
    assert "in 1 of these 4" in caution
    assert figures(project, replace(QUESTION, scope=Scope.UNSEEN))[:2] == (3, 33)


def test_a_suggestion_that_two_people_saw_flatters_their_agreement(project, ids):
    add_gold(project, knee={"suggested_by": "model"})
    add_layer(project, "second", [analysis(RIGHT, at, suggested_by="model") for at in range(4)])
    _, _, (caution,) = figures(project, Question("gold", "second"))
    assert "the same suggestion in both layers in 1 of these 4" in caution


def test_a_model_is_not_passed_off_as_gold(project, ids):
    add_gold(project)
    assert "likeness, not accuracy" in figures(project, Question("parser", "gold"))[2][0]


def test_the_test_set_can_be_scored_alone_even_while_empty(project, ids):
    add_gold(project)
    question = replace(QUESTION, scope=Scope.TEST_SET)
    assert figures(project, question) == (0, 0, [])
    assert examined(project, question).errors.kinds == []
    project.apply(hold_out(project, ids[1:3]))
    assert figures(project, question) == (2, 50, [])


def test_layers_without_tags_of_their_own_use_the_sentences(project):
    words, tags = ["no", "rash", "-", "today"], ["DT", "NN", "HYPH", "NN"]
    sentence = replace(Sentence.from_words(words, tags), section="Skin")
    project.documents.add(Document("note", sentence.text, (sentence,)))
    for name, text in ("gold", "((no rash) - today)"), ("parser", "((no rash -) today)"):
        add_layer(project, name, [Analysis.of_tree(parse_trees(text)[0])])
    assert figures(project) == (1, 100, [])
    assert compare_layers(project, QUESTION).comparison.test.score.tag_accuracy is None
    sections = examined(project, QUESTION).sections
    by_section = section_table(compare_layers(project, QUESTION).comparison, sections)
    assert by_section.rows[0][:5] == ["Skin", 1, 100, 100, 100]


def test_exports_carry_the_figures_and_the_cautions(project, ids, tmp_path):
    add_gold(project, knee={"suggested_by": "model"})
    export_report(project, QUESTION, tmp_path / "report.html")
    assert "flatters the score" in (tmp_path / "report.html").read_text(encoding="utf-8")
    export_table(project, QUESTION, "sentence", tmp_path / "sentences.csv")
    table = read_table(tmp_path / "sentences.csv", names=("f1",))
    assert [(row.cells[table.column("f1")], row.cells[-1]) for row in table.rows[1:3]] == [
        ("100.0", "left hip pain"),
        ("50.0", "left arm pain"),
    ]
