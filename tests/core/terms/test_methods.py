import math
import random
import re
from dataclasses import replace

import numpy as np
import pytest

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.model import InputError
from bracketlab.core.recipes.terms.fitting import Example, TrainingSet, loss_gradient
from bracketlab.core.terms import Judge, Method, Mix, TermCounts, structure_name, term_words
from bracketlab.core.terms.choosing import likeliest
from bracketlab.core.terms.describing import Describer, questions
from bracketlab.core.terms.evidence import Line, describe, looks_monolithic, usages
from bracketlab.core.terms.findings import Finding
from bracketlab.core.terms.lessons import Lessons
from bracketlab.core.terms.network import builtin_model
from bracketlab.core.terms.structure import LEFT, RIGHT, right_branching, structures, triples
from bracketlab.core.terms.training import noun_phrases, train_mix
from support.data import ROOT

TERM = ("zorb", "quill", "fenat")
"""Invented words, so that only the corpus can decide."""


def corpus_with(*pairs, term=TERM):
    frames = "We saw the {} in it .", "The {} was fine .", "Of the {} , none is left ."
    lines = [frame.format(pair) for pair in pairs for frame in frames] * 15
    others = [f"We saw the {word} of it ." for word in term] * 5
    return TermCounts([*lines, *others, f"There is a {' '.join(term)} here ."])


@pytest.mark.parametrize("method", Method)
def test_every_method_follows_the_evidence(method):
    left = Judge(corpus_with("zorb quill", "zorb quill wall", "old fenat")).verdict(TERM, method)
    right = Judge(corpus_with("quill fenat", "zorb fenat", "zorb wall")).verdict(TERM, method)
    assert (left.structure, right.structure) == (LEFT, RIGHT)
    assert left.has_evidence and right.has_evidence


@pytest.mark.parametrize(
    ("term", "first_pair"), [(TERM, "zorb-quill"), (("zorb", "valve", "repair"), "zorb valve")]
)
def test_best_follows_a_hyphen_or_a_pair_with_a_known_word(term, first_pair):
    left = Judge(corpus_with(first_pair, f"{first_pair} wall", term=term)).verdict(term)
    right = Judge(corpus_with(" ".join(term[1:]), " ".join(term[::2]), term=term)).verdict(term)
    assert (left.structure, right.structure) == (LEFT, RIGHT)


def test_a_corpus_that_knows_no_more_than_is_built_in_changes_nothing():
    words = term_words("left lower lobe pneumonia")
    small = TermCounts(["It is in the left lower lobe.", "She had pneumonia."] * 3)
    assert Judge(small).verdict(words) == Judge(TermCounts([])).verdict(words)


def test_adjacency_and_dependency_weigh_different_pairs():
    judge = Judge(corpus_with("zorb quill", "quill fenat", "old quill fenat"))
    assert judge.verdict(TERM, Method.ADJACENCY).structure == RIGHT
    assert judge.verdict(TERM, Method.DEPENDENCY).structure == LEFT


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("lines", [[], ["it was a zorb", "quill was a word", "fenat was too"]])
def test_a_term_with_no_evidence_says_so(method, lines):
    verdict = Judge(TermCounts(lines)).verdict(TERM, method)
    assert not verdict.has_evidence
    assert method is Method.BEST or verdict.structure == RIGHT


@pytest.mark.parametrize("method", [Method.BEST, Method.G2, Method.CHI2, Method.DICE])
def test_a_longer_term_is_nested(method):
    words = ("zorb", "quill", "fenat", "drale")
    verdict = Judge(corpus_with("zorb quill", "fenat drale", term=words)).verdict(words, method)
    assert structure_name(words, verdict.structure) == "((zorb quill) (fenat drale))"


@pytest.mark.parametrize("length", range(3, 8))
def test_the_chart_finds_what_trying_every_structure_finds(length):
    draw = random.Random(length)
    odds = {heads: draw.gauss(0, 2) for heads in triples(length)}

    def weight(choices, allowance=0.0):
        margins = ((odds[heads] + allowance) * (1 if left else -1) for heads, left in choices)
        return math.prod(1 / (1 + math.exp(-margin)) for margin in margins)

    options = structures(length)
    best = max(options, key=lambda option: weight(options[option], 0.6))
    probability = weight(options[best]) / sum(map(weight, options.values()))
    assert likeliest(length, odds, 0.6) == (best, pytest.approx(probability))


@pytest.mark.parametrize("length", range(3, 7))
def test_training_follows_the_slope_of_the_charts_own_probability(length):
    odds = np.random.default_rng(length).normal(0, 2, len(triples(length)))

    def chart(odds):
        return likeliest(length, dict(zip(triples(length), odds, strict=True)))

    best, probability = chart(odds)
    nudged = [chart(odds + 1e-6 * step)[1] for step in np.eye(len(odds))]
    slopes = (math.log(probability) - np.log(nudged)) / 1e-6
    answer = np.array([[*structures(length)].index(best)])
    assert loss_gradient(odds, length, answer) == pytest.approx(slopes, abs=1e-4)


def test_training_sees_a_choice_as_the_judge_does():
    known = builtin_model().knowledge
    describer = Describer(known)
    runs = [term_words(term) for term in ("left knee pain", "acute small bowel obstruction")]
    taught = TrainingSet([Example(r, right_branching(len(r))) for r in runs], [describer], known)
    rows = taught.rows(np.array([1]))[0]
    seen = taught.inputs(rows, np.zeros_like(rows))
    assert all(map(np.array_equal, seen, describer.inputs(questions(runs[1]))))


def test_training_hides_only_the_vectors_that_come_from_research_prose():
    known, run = builtin_model().knowledge, ("mild", "immunoblotting", "pain")
    without = replace(known, vocabulary=[w.replace(run[1], "") for w in known.vocabulary])
    taught = TrainingSet([Example(run, RIGHT)], [Describer(known)], known)
    rows = np.zeros(40, np.int64)
    seen, _ = taught.inputs(rows, rows)
    taught.hide_vectors(seen, rows, np.random.default_rng(0))
    shown, hidden = (tuple(Describer(k).inputs(questions(run))[0][0]) for k in (known, without))
    assert shown != hidden and set(map(tuple, seen)) == {shown, hidden}


def test_the_evidence_counts_pairs_outside_the_term_and_shows_lines():
    counts = TermCounts(
        ["Small bowel obstructions recur.", "The Small Bowel is <3 cm.", "small bowel", "too small"]
    )
    words = term_words("small bowel obstruction")
    found = usages(counts, words, lines=True)
    assert [describe(words, usage) for usage in found] == [
        "“small bowel obstruction” occurs once.",
        "“small bowel” occurs twice without “obstruction”.",
        "“bowel obstruction” never occurs without “small”.",
    ]
    assert found[1].lines[0] == Line("The ", "Small Bowel", " is <3 cm.")


def test_words_that_only_occur_together_look_monolithic():
    lines = ["a zorb quill fenat again"] * 6
    assert looks_monolithic(usages(TermCounts(lines), TERM))
    assert not looks_monolithic(usages(TermCounts([*lines, "the zorb quill"]), TERM))
    assert not looks_monolithic(usages(TermCounts(lines[:1]), TERM))


def test_decisions_carry_over_to_terms_that_share_their_words():
    judge = Judge(TermCounts([]))

    def analysis(term):
        return judge.analysis(next(judge.outlines([term_words(term)])))

    heads = "trauma", "wound", "lesion", "bruise"
    lessons = Lessons((analysis(f"mild head {head}"), LEFT) for head in heads)
    assert Lessons([]).verdict(analysis("mild head injury")).structure == RIGHT
    assert lessons.verdict(analysis("mild head injury")).structure == LEFT
    assert lessons.verdict(analysis("severe chest pain")).structure == RIGHT


def finding_of(words, counts):
    judge = Judge(counts)
    return Finding.of(words, next(judge.outlines([words])), counts, judge)


def test_the_reasons_own_up_to_counts_that_lean_the_other_way():
    words = term_words("small bowel obstruction")
    agreeing = finding_of(words, TermCounts(["the small bowel is full"]))
    against = finding_of(words, TermCounts(["a bowel obstruction again"] * 5))
    assert agreeing.verdict.structure == against.verdict.structure == LEFT
    assert "“small” is taken to describe “bowel”" in agreeing.reasons[0]
    assert "other way" not in agreeing.reasons[0]
    assert "Your notes' counts lean the other way, but" in against.reasons[0]


def test_the_reasons_quote_only_the_terms_own_pairs_as_written():
    words = ("Acute", "right", "MCA", "territory", "stroke")
    for reason in finding_of(words, TermCounts([])).reasons:
        for quoted in re.findall("“([^…”]+)”", reason):
            assert quoted in "acute right MCA territory stroke"


def test_a_finding_survives_json_and_a_damaged_one_is_dropped():
    counts = corpus_with("zorb quill")
    finding = finding_of(TERM, counts)
    value = finding.to_json()
    read = Finding.from_json(TERM, value)
    assert (read.usages, read.others) == (finding.usages, finding.others)
    assert read.verdict.confidence == pytest.approx(finding.verdict.confidence, abs=1e-3)
    for key in value:
        for wrong in (None, "x", [[]], {"g2": [[0, 9]]}):
            read = Finding.from_json(TERM, {**value, key: wrong})
            assert read is None or read.verdict.structure == finding.verdict.structure
    assert Finding.from_json(TERM, {**value, "groups": [[0, 9]]}) is None


def test_training_learns_from_terms_and_from_a_treebank():
    trees = parse_trees(
        "(NP (DT the) (NML (NN hip) (NN joint)) (NN pain))"
        "(NP (NP (NN pain)) (VP (VBG limiting) (NP (NN sleep))))"
    )
    assert list(noun_phrases(trees)) == [(("hip", "joint", "pain"), LEFT)]
    terms = {(f"w{n}", "joint", "pain"): LEFT for n in range(150)}
    terms |= {("mild", f"w{n}", "rash"): RIGHT for n in range(150)}
    mix = Mix.from_model(ModelFile.from_bytes(train_mix(terms, trees, []).to_model().to_bytes()))
    judge = Judge(TermCounts([]), mix)
    assert judge.verdict(("w900", "joint", "pain")).structure == LEFT
    assert judge.verdict(("mild", "w900", "rash")).structure == RIGHT


@pytest.mark.parametrize("wrong", [np.zeros(3), np.zeros(()), np.full(96, np.nan), np.array(["a"])])
def test_a_damaged_model_is_refused(wrong):
    model = ModelFile.load(ROOT / "tests/released/format-1/terms.model")
    model.put_array("output", wrong)
    with pytest.raises(InputError, match="damaged"):
        Mix.from_model(model)
