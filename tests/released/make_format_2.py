"""Makes `format-2`: a project that holds every kind of stored thing, and a model of each kind.

    PYTHONPATH=tests .venv/bin/python tests/released/make_format_2.py

Run it only until that format is released. After that the files never change, and this script is
the pattern for the next format's. All text is the demo's or the script's own, and invented.
"""

import json
import os
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from openpyxl import Workbook

from bracketlab.core import fusion, induction
from bracketlab.core.cli.app import run_command
from bracketlab.core.formats import ModelFile, to_penn
from bracketlab.core.formats.penn import read_trees
from bracketlab.core.model import Sentence
from bracketlab.core.project import AnalysisChange, Edit, Project, SentenceFilter, Status, tokens
from bracketlab.core.project import conventions as rules
from bracketlab.core.project.guidelines import rewrite_guidelines
from bracketlab.core.tagging import Tagger
from bracketlab.core.tasks import import_inputs, load_parser, merge
from bracketlab.core.tasks.annotating.queueing import Order, QueuePlan, keep_plan
from bracketlab.core.tasks.evaluating.test_set import hold_out
from bracketlab.core.tasks.models import adapting_project
from bracketlab.core.tasks.models import induction as runs
from bracketlab.core.tasks.models.fusion_curve import learning_curve
from bracketlab.core.tasks.models.induction_measures import (
    experiment_on_project,
    gold_sample,
    score_steps,
)
from bracketlab.core.tasks.models.results import Results
from bracketlab.core.tasks.team import adjudication
from bracketlab.core.tasks.team.sample import Sample, write_sample
from bracketlab.core.tasks.terms import reviews
from bracketlab.core.tasks.terms.findings import OtherNotes, examine_terms
from bracketlab.core.tasks.terms.own_sheet import keep_own_sheet
from bracketlab.core.tasks.terms.sheets import read_sheet
from bracketlab.core.terms.reviews import Review
from bracketlab.core.terms.training import noun_phrases, train_mix, treebank_lines
from bracketlab.gui.views.induce.experiments_panel import _key
from bracketlab.resources import resource_path
from support.stored import contents, term_confidences

FOLDER = Path(__file__).parent / "format-2"
NOTE = resource_path("demo", "notes", "invented-01-pneumonia.txt")
GOLD = resource_path("demo", "model-labelled.mrg")
TRACED = """( (S (NP-SBJ-1 (DT The) (NN drain)) (VP (VBD was) (VP (VBN removed) (NP (-NONE- *-1))
    (NP-TMP (NN today)))) (. .)) (ID WARD,1))"""
TERMS = "Left lower lobe", "chronic kidney disease", "acute on chronic heart failure"
UNSEEN = "The wound was dressed with a silver dressing .", "No fever or productive cough ."
CASCADE = fusion.Settings(True, fusion.Method.CASCADE)


def command(*arguments):
    assert run_command([str(each) for each in arguments]) == 0, arguments


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def revise(project, layer, sentence_id, **fields):
    before = project.layers.analysis(layer, sentence_id)
    change = AnalysisChange(layer, sentence_id, before, replace(before, **fields))
    project.apply(Edit(f"set {', '.join(fields)}", (change,), sentence_id))


def annotate(project, gold, scratch):
    import_inputs(project, [NOTE, gold])
    import_inputs(project, [written(scratch / "traced.mrg", TRACED)])
    rules.choose_labelled(project, True, "gold")
    own = rules.checker_rules(project, "gold").with_pattern("NP < VP", "A verb phrase in an NP.")
    rules.choose_rules(project, own)
    project.apply(rewrite_guidelines(project, "## Doses\n\nA dose is one flat phrase.\n"))
    keep_plan(project, QueuePlan(order=Order.RANDOM, seed=7, sample_size=12))
    done = project.sentences.ids(SentenceFilter("gold", "done"))
    revise(project, "gold", done[4], status=Status.SKIPPED, skip_reason="table or form")
    revise(project, "gold", done[5], status=Status.DRAFT, rejected=frozenset({(1, 3)}), seconds=9.5)
    revise(project, "gold", done[6], doubtful=True, comment="Ask: 肺炎?", suggested_by="builtin")
    project.apply(tokens.fix_tag(project.sentences[done[7]], 0, "FW"))
    project.apply(hold_out(project, done[8:10]))
    tree = project.layers.analysis("gold", done[3]).tree(project.sentences[done[3]].sentence)
    corrected = written(scratch / "fixed.mrg", to_penn(replace(tree, brackets=tree.brackets[:1])))
    assert import_inputs(project, [corrected]).held
    return done[:3]


def work_as_a_team(project, ids, scratch):
    """The sample is kept too: a colleague may still have one when the program is upgraded."""
    write_sample(project, Sample("second", ids, "gold", blind=True), scratch / "sample.bracketlab")
    with Project(scratch / "sample.bracketlab") as sample:
        ours = [project.layers.analysis("gold", each) for each in ids]
        theirs = [replace(each, brackets=each.brackets[:-1], seconds=4) for each in ours[:2]]
        sample.layers.fill("second", zip(sample.sentences.ids(), theirs, strict=False))
    merge(project, scratch / "sample.bracketlab")
    panel = adjudication.Panel(("gold", "second"))
    adjudication.start_adjudication(project, panel)
    project.apply(next(adjudication.cases(project, panel)).decide_all("gold"))
    shutil.copy(scratch / "sample.bracketlab", FOLDER)


def review_terms(project, scratch):
    book = Workbook()
    for row in [("Code", "Term"), *enumerate(TERMS, 1)]:
        book.active.append(row)
    book.save(scratch / "ward.xlsx")
    entries, sheet, _ = read_sheet(scratch / "ward.xlsx", None)
    project.apply(reviews.arrival_of_entries(project, entries, "ward").edit)
    keep_own_sheet(project, sheet)
    answer = {TERMS[1]: {"reviewer": Review("right", "As in the clinic's letters.")}}
    project.apply(reviews.review_edit(project, "decide term", answer))
    examine_terms(project, list(reviews.all_reviews(project)), OtherNotes())


def experiment(project):
    settings = induction.Settings(induction.Method.MDL)
    run = runs.load_run(project, runs.induce_on_project(project, settings))
    project.apply(runs.renaming(project, run, len(run.run.names) - 1, "finding"))
    scores = score_steps(project, run, gold_sample(project, run, "gold"))
    Results(project, runs.STEP_SCORES).keep(run.name, scores.to_json())
    runs.fork_run(project, run.name, 1, None)
    project.apply(adapting_project.toggle_strike(project, "sputum", "fever"))
    curve = learning_curve(project, "gold", CASCADE)
    Results(project, "learning curves").keep("latest", curve._asdict())
    figure = experiment_on_project(project, "accuracy", "gold", settings, 10)
    key = _key("accuracy", 10, settings)
    Results(project, "induction experiments").keep(key, figure._asdict())


def make_parsers(gold):
    def made(name, *arguments):
        command(*arguments, "-o", FOLDER / f"{name}.model")
        return name

    names = [
        made("head", "train", gold),
        made("fusion", "train", gold, "--from-scratch", "--kind", "partial"),
        made("shared", "share", FOLDER / "fusion.model"),
        made("pcfg", "train-pcfg", gold),
        made("adapted", "adapt", FOLDER / "pcfg.model", "--corpus", NOTE.parent, "-D", 20),
        made("adapted-builtin", "adapt", "builtin", "--corpus", NOTE.parent, "-D", 20),
        made("induced-best", "induce", NOTE),
        made("induced-mdl", "induce", NOTE, "--method", "mdl"),
    ]
    # A head comes with the built-in cascade and word list, of 3 MB. Small ones are stored alike.
    head, small = (load_parser(str(FOLDER / f"{name}.model")) for name in ("head", "fusion"))
    head = replace(head, cascade=small.cascade, word_counts=small.word_counts)
    head.to_model().save(FOLDER / "head.model")
    return names


def parses_of(name, trees):
    parser = load_parser(str(FOLDER / f"{name}.model"))
    return [to_penn(parser.parse(Sentence.from_words(t.words, t.tags)).tree) for t in trees]


def make(scratch):
    trees = read_trees(GOLD)
    gold = written(scratch / "gold.mrg", "\n".join(map(to_penn, trees[:16])))
    with Project.create(scratch / "project.bracketlab") as project:
        work_as_a_team(project, annotate(project, gold, scratch), scratch)
        review_terms(project, scratch)
        experiment(project)
        expected = {"project": contents(project)}
        project.copy_to(FOLDER / "project.bracketlab")
        expected["history"] = [edit.title for edit in iter(project.undo, None)]
        expected["undone"] = contents(project)["records"]
    with Project(FOLDER / "sample.bracketlab", read_only=True) as sample:
        expected["sample"] = contents(sample)
    expected["parses"] = {name: parses_of(name, trees[20:24]) for name in make_parsers(gold)}
    Tagger.train([(tree.words, tree.tags) for tree in trees[:16]]).to_model().save(
        FOLDER / "tagger.model"
    )
    tagger = Tagger.from_model(ModelFile.load(FOLDER / "tagger.model"))
    expected["tags"] = [[line.split(), tagger.tag(line.split())] for line in UNSEEN]
    terms = {words: shape for words, shape in noun_phrases(trees) if len(words) == 3}
    train_mix(terms, trees, treebank_lines(trees[:16])).to_model().save(FOLDER / "terms.model")
    expected["terms"] = term_confidences(FOLDER / "terms.model", [TERMS[1], "right lower lobe"])
    written(FOLDER / "expected.json", json.dumps(expected, ensure_ascii=False, indent=0) + "\n")


if __name__ == "__main__":
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BRACKETLAB_HOME"] = folder
        make(Path(folder))
