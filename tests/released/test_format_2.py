"""What was stored in format 2 must open, whole, for ever. `make_format_2.py` made the files."""

import json
import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

from bracketlab.core.formats import ModelFile, parse_trees
from bracketlab.core.model import Sentence
from bracketlab.core.project import Analysis, Project, conventions
from bracketlab.core.project.guidelines import guidelines_of
from bracketlab.core.tagging import Tagger
from bracketlab.core.tasks import load_parser, merge
from bracketlab.core.tasks.annotating.queueing import kept_plan
from bracketlab.core.tasks.models.fusion_curve import Curve
from bracketlab.core.tasks.models.induction import load_run, run_names
from bracketlab.core.tasks.models.results import Results
from bracketlab.core.tasks.team import adjudication
from bracketlab.core.tasks.team.handouts import handouts
from bracketlab.core.tasks.terms.sheets import write_sheet
from support.stored import contents, term_confidences
from support.window import error_shown, wait_for_jobs

FOLDER = Path(__file__).parent / "format-2"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def stored(tmp_path):
    with Project(Path(shutil.copy(FOLDER / "project.bracketlab", tmp_path))) as project:
        yield project


def test_the_project_opens_whole_with_its_history(stored):
    assert contents(stored) == EXPECTED["project"]
    undone = [edit.title for edit in iter(stored.undo, None)]
    assert undone == EXPECTED["history"]
    assert contents(stored)["records"] == EXPECTED["undone"]
    assert len(list(iter(stored.redo, None))) == len(undone)
    assert contents(stored) == EXPECTED["project"]


def test_its_records_still_mean_what_they_meant(stored, tmp_path):
    assert conventions.checker_rules(stored, "gold").patterns[-1].tgrep == "NP < VP"
    assert guidelines_of(stored).startswith("## Doses")
    assert (kept_plan(stored).seed, kept_plan(stored).sample_size) == (7, 12)
    assert [(each.colleague, each.blind, each.outstanding) for each in handouts(stored)] == [
        ("second", True, 1)
    ]
    (panel,) = adjudication.panels(stored)
    assert [case.standing for case in adjudication.cases(stored, panel)] == ["settled", "open"]
    fork, run = (load_run(stored, name) for name in run_names(stored))
    assert (fork.origin.parent, run.run.names[-1]) == (run.name, "finding")
    assert Curve(**Results(stored, "learning curves").get("latest").value).f1s
    write_sheet(stored, tmp_path / "back.xlsx", ["reviewer"], "ward.xlsx")
    row = list(load_workbook(tmp_path / "back.xlsx").active.values)[2]
    assert row[:2] == (2, "chronic kidney disease") and "As in the clinic's letters." in row


def test_a_sample_that_was_handed_out_still_merges(stored, tmp_path):
    path = Path(shutil.copy(FOLDER / "sample.bracketlab", tmp_path))
    with Project(path) as sample:
        assert contents(sample) == EXPECTED["sample"] and conventions.requires_blind(sample)
        last = sample.sentences.ids()[-1]
        sample.layers.fill("second", [(last, Analysis(comment="Late.", seconds=3))])
    merge(stored, path)
    assert handouts(stored)[0].returned.started == 1


def test_the_views_that_read_its_new_records_open(stored, open_window, qtbot):
    window = open_window(stored.path)
    for name in ("team", "induce", "fusion", "terms"):
        window.show_view(name)
        wait_for_jobs(qtbot, window)
        assert not error_shown(window), name


@pytest.mark.parametrize("name", EXPECTED["parses"])
def test_each_parser_parses_as_it_did(name):
    parser = load_parser(str(FOLDER / f"{name}.model"))
    for tree in parse_trees("\n".join(EXPECTED["parses"][name])):
        assert parser.parse(Sentence.from_words(tree.words, tree.tags)).tree == tree


def test_the_tagger_tags_as_it_did():
    tagger = Tagger.from_model(ModelFile.load(FOLDER / "tagger.model"))
    assert [[words, tagger.tag(words)] for words, _ in EXPECTED["tags"]] == EXPECTED["tags"]


def test_the_terms_model_judges_as_it_did():
    found = term_confidences(FOLDER / "terms.model", EXPECTED["terms"])
    assert found == pytest.approx(EXPECTED["terms"], abs=1e-3)
