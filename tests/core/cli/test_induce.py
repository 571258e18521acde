import json

import nltk
import pytest

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.formats.penn import parse_trees, read_trees, to_penn
from bracketlab.core.induction import Settings, run_from_model
from support.data import ROOT

GOLD = ROOT / "resources" / "demo" / "model-labelled.mrg"


def table(text):
    header, *rows = (line.split("\t") for line in text.splitlines())
    return {name: [float(row[at]) for row in rows] for at, name in enumerate(header)}


@pytest.mark.parametrize("method", ["best", "mdl"])
def test_induce_then_parse_gives_a_tree_for_each_sentence(cli, tmp_path, method):
    model, pcfg = tmp_path / "g.model", tmp_path / "g.pcfg"
    assert cli("induce", GOLD, "-o", model, "--method", method, "--pcfg", pcfg).status == 0
    lines = cli("parse", GOLD, "--model", model, "--to", "jsonl").out.splitlines()
    parses = [json.loads(line) for line in lines]
    assert all(parse["complete"] for parse in parses)
    trees = parse_trees("\n".join(parse["tree"] for parse in parses))
    assert [tree.words for tree in trees] == [tree.words for tree in read_trees(GOLD)]
    assert nltk.PCFG.fromstring(pcfg.read_text("utf-8")).start() == nltk.Nonterminal("S")


def test_the_brackets_of_the_input_make_no_difference(cli, tmp_path):
    flat = tmp_path / "flat.mrg"
    flat.write_text("\n".join(to_penn(tree.with_brackets(())) for tree in read_trees(GOLD)))
    for source in (GOLD, flat):
        cli("induce", source, "--keep-tags", "-o", tmp_path / f"{source.stem}.model")
    assert len({model.read_bytes() for model in tmp_path.glob("*.model")}) == 1


def test_an_option_of_mdl_chooses_mdl(cli, tmp_path):
    model = tmp_path / "g.model"
    cli("induce", GOLD, "-o", model, "--grammar-weight", 0.3, "--no-hard-rule", "--beam", 2)
    assert run_from_model(ModelFile.load(model)).settings == Settings("mdl", 0.3, False, beam=2)
    picked = cli("induce", GOLD, "-o", model, "--pick-weight-on", GOLD)
    weight = run_from_model(ModelFile.load(model)).settings.grammar_weight
    assert weight > 0
    assert f"Picked the grammar weight {weight:g}." in picked.err


def test_bad_requests_are_explained_and_write_nothing(cli, tmp_path):
    note, model = tmp_path / "note.txt", tmp_path / "g.model"
    note.write_text("No rash.")
    for arguments, cause in [
        (("induce", note, "-o", model, "--grammar-weight", "nan"), "from 0 to 1"),
        (("induce", note, "-o", model, "--beam", 0), "beam holds"),
        (("induce", note, "-o", note), "also an input"),
        (("induce", note, "-o", model, "--pick-weight-on", note), "holds no trees"),
        (("experiment", "size", note), "--gold"),
        (("experiment", "coverage", note), "novel"),
    ]:
        outcome = cli(*arguments)
        assert outcome.status == 1
        assert cause in outcome.err
    assert not model.exists()
    assert note.read_text() == "No rash."


def test_the_three_experiments(cli):
    weights = "--weight", 0, "--weight", 1
    coverage = cli("experiment", "coverage", GOLD, *weights, "--recursion", "--max-length", 20)
    specific, general = table(coverage.out)["coverage"]
    assert specific == 0 < general

    accuracy = cli("experiment", "accuracy", GOLD, "--gold", GOLD, *weights)
    found = table(accuracy.out)
    precision, recall = found["precision"][1], found["recall"][1]
    assert found["F1"][1] == pytest.approx(2 * precision * recall / (precision + recall), abs=0.02)
    assert found["F1 without pieces"][1] <= found["F1"][1] < found["noun chunks"][1]
    assert "The weight picked on" in accuracy.err

    sizes = table(cli("experiment", "size", GOLD, "--gold", GOLD, "--weight", 0.8).out)
    assert list(sizes)[1:] == ["up to 10 words", "up to 15 words", "up to 20 words"]
    assert sizes["up to 20 words"][0] < sizes["up to 20 words"][-1]
