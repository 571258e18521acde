import numpy as np
import pytest

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.model import InputError
from bracketlab.core.terms import Judge, Method, Mix, TermCounts, structure_name, term_words
from bracketlab.core.terms.evidence import Line, describe, looks_monolithic, usages
from bracketlab.core.terms.findings import Finding
from bracketlab.core.terms.lessons import Lessons
from bracketlab.core.terms.methods import most_likely
from bracketlab.core.terms.mix import builtin_mix
from bracketlab.core.terms.structure import LEFT, RIGHT, structures, triples
from bracketlab.core.terms.training import noun_phrases, train_mix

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


def test_structures_are_counted_by_catalan_and_their_confidences_sum_to_one():
    assert [len(structures(length)) for length in range(3, 7)] == [2, 5, 14, 42]
    assert most_likely(5, dict.fromkeys(triples(5), 0.0), True).confidence == pytest.approx(1 / 14)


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
    taught = [term_words(f"mild head {head}") for head in ("trauma", "wound", "lesion", "bruise")]
    lessons = Lessons((words, judge.leanings(words), LEFT) for words in taught)

    def choice(term, learnt):
        words = term_words(term)
        return most_likely(3, learnt.applied(words, judge.leanings(words)), False).structure

    assert choice("mild head injury", Lessons([])) == RIGHT
    assert choice("mild head injury", lessons) == LEFT
    assert choice("severe chest pain", lessons) == RIGHT


def test_a_finding_survives_json_and_a_damaged_one_is_dropped():
    counts = corpus_with("zorb quill")
    finding = Finding.of(TERM, counts, Judge(counts))
    value = finding.to_json()
    read = Finding.from_json(TERM, value)
    assert (read.usages, read.others) == (finding.usages, finding.others)
    assert read.verdict.confidence == pytest.approx(finding.verdict.confidence, abs=1e-3)
    for key in value:
        for wrong in (None, "x", [[]], {"g2": [[0, 9]]}):
            assert Finding.from_json(TERM, {**value, key: wrong}) is None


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
    model = builtin_mix().to_model()
    model.put_array("output", wrong)
    with pytest.raises(InputError, match="damaged"):
        Mix.from_model(model)
