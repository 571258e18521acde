"""Each built-in model stays as accurate as it was, and its recipe leaves the test data out."""

import numpy as np

from bracketlab.core.checking import check_tree
from bracketlab.core.formats import parse_trees, read_treebank
from bracketlab.core.fusion import builtin_parser
from bracketlab.core.model import Sentence
from bracketlab.core.model.parser import parse_all
from bracketlab.core.recipes import tagger, terms
from bracketlab.core.recipes.clinical_treebank import FIRST, clinical_trees, concept_sentences
from bracketlab.core.recipes.parser.lists import refilled
from bracketlab.core.recipes.terms import fitting, labels
from bracketlab.core.scoring import LABELLED, score
from bracketlab.core.tagging import builtin_tagger
from bracketlab.core.tasks.terms import read_decided_terms
from bracketlab.core.terms import Judge, TermCounts, spelt_words, term_words
from bracketlab.core.terms.network import TermModel
from bracketlab.core.terms.words import stem
from support.clinical_measures import concept_agreement
from support.data import corpus


def test_the_tagger_is_right_on_craft():
    trees = read_treebank(corpus("craft/dev-1000.mrg"))
    found = np.concatenate(builtin_tagger().tag_all([tree.words for tree in trees]))
    assert np.mean(found == np.concatenate([tree.tags for tree in trees])) >= 0.96


def test_the_parser_is_right_on_craft():
    trees = read_treebank(corpus("craft/dev-1000.mrg"))[::4]
    parses = parse_all(builtin_parser(), (Sentence.from_words(tree.words) for tree in trees))
    assert score(trees, [parse.tree for parse in parses], LABELLED).f1 >= 88.5


def test_the_terms_model_is_right_on_craft_with_no_corpus():
    judge, gold = Judge(TermCounts([])), read_decided_terms(corpus("terms/dev.tsv"))
    right = [judge.verdict(words).structure == structure for words, structure in gold]
    assert np.mean(right) >= 0.84  # Always right-branching gives 0.761.


def test_the_terms_model_is_right_on_clinical_terms_with_no_corpus():
    judge, gold = Judge(TermCounts([])), labels.labelled_terms(labels.TEST)
    short = [(spelt_words(term), groups) for term, groups in gold.items() if len(term.split()) == 3]
    assert np.mean([judge.verdict(words).structure == groups for words, groups in short]) >= 0.9


def test_no_test_term_has_a_twin_among_the_training_terms():
    def rows(path):
        return path.read_text("utf-8").splitlines()[1:]

    training, test = (
        {tuple(map(stem, term_words(row.split("\t")[0]))) for row in rows(path)}
        for path in (labels.TRAINING, labels.TEST)
    )
    assert len(test) == 400 and not training & test


NOTE = "Ann Example has a dry rash. Ann Example saw Dr. Brown today. It is dry today."
TERMINOLOGIES = "doid", "mondo", "icd10cm", "uberon"


def write_corpora(folder, craft):
    other = "(NP (JJ other) (NN text))"
    for name, text in {
        "craft/train.mrg": craft,
        "general/masc.mrg": other,
        "general/gum-tags.mrg": other,
        "terms/train.tsv": "term\tstructure\nmild chest pain\tright\n",
        "terms/dev.tsv": "term\tstructure\nhip joint pain\tleft\n",
        "clinical/concepts-dev.conll": "The\tO\nscored\tO\nsentence\tO\n.\tO\n",
        "notes/all-notes.csv": f'text\n"{NOTE}"\n',
        "notes/clinic-notes.csv": 'text\n"The scored sentence. A scored cough."\n',
        "notes/gp-notes.jsonl": '{"text": "The brown rash is dry. The rash is brown."}\n',
        **{f"terms/terminologies/{name}.txt": "hip joint\n" * 3 for name in TERMINOLOGIES},
    }.items():
        (folder / name).parent.mkdir(exist_ok=True, parents=True)
        (folder / name).write_text(text)


def test_the_tagger_never_sees_the_parsers_tuning_trees(tmp_path):
    write_corpora(tmp_path, "(NP (NN early))\n" + "(NP (NN tuning))\n" * 1_000)
    words = tagger.train(tagger.training_trees(tmp_path)).word_counts
    assert "early" in words and "other" in words and "tuning" not in words


def test_the_terms_model_holds_no_test_term_scored_sentence_or_name(tmp_path, monkeypatch):
    craft = "(NP (NML (NN hip) (NN joint)) (NNS pains))\n(NP (NML (NN toe) (NN nail)) (NN bed))"
    write_corpora(tmp_path, craft)
    monkeypatch.setattr(terms, "TRAINING", tmp_path / "terms/train.tsv")
    taught, questions = set(), fitting.questions
    monkeypatch.setattr(fitting, "questions", lambda run: taught.add(run) or questions(run))
    notes = TermModel.from_model(terms.build(tmp_path)).knowledge.notes
    assert taught == {("mild", "chest", "pain"), ("toe", "nail", "bed")}
    assert notes.words == ["brown", "dry", "rash", "today"]
    assert not notes.of_pair("brown", "today").any() and notes.of_pair("brown", "rash").any()


def test_the_parser_and_the_tagger_are_right_on_notes():
    data = corpus("notes").parent
    trees = clinical_trees(data, FIRST)["test"]
    parses = parse_all(builtin_parser(), (Sentence.from_words(tree.words) for tree in trees))
    assert score(trees, [parse.tree for parse in parses], LABELLED).f1 >= 91.5
    found = np.concatenate(builtin_tagger().tag_all([tree.words for tree in trees]))
    assert np.mean(found == np.concatenate([tree.tags for tree in trees])) >= 0.96
    as_brackets, uncrossed = concept_agreement(builtin_parser(), corpus("clinical").parent)
    assert as_brackets >= 85 and uncrossed >= 95


def test_no_sentence_that_is_scored_on_is_in_the_training_trees():
    def letters(words):
        return "".join(filter(str.isalnum, "".join(words).lower()))

    parts = clinical_trees(corpus("notes").parent)
    scored = [tree.words for tree in parts["dev"] + parts["test"]]
    scored += [words for words, _ in concept_sentences(corpus("clinical").parent)]
    assert {letters(tree.words) for tree in parts["train"]}.isdisjoint(map(letters, scored))


def test_a_list_is_filled_anew_with_orders_and_keeps_its_sentence():
    orders = [f"(NP (NP (NN {drug})) (NP (CD 5) (NN mg)))" for drug in ("senna", "zinc")]
    (tree,) = parse_trees(f"(S (VP (VB Take) (NP {' (, ,) '.join(orders)})) (. .))")
    filled = refilled([tree], 20)
    assert max(map(len, filled)) > 30
    for each in filled:
        doses = [at for at, word in enumerate(each.words) if word == "mg"]
        assert {(at - 2, at + 1) for at in doses} | {(1, len(each) - 1)} <= each.spans
        assert each.words[0] == "Take" and check_tree(each) == []


def test_no_bracket_parts_a_pair_of_parentheses():
    for text in ("Deep venous thrombosis ( DVT ) .", "He had a labral tear ( SLAP ) ."):
        words = tuple(text.split())
        opening, closing = words.index("("), words.index(")")
        spans = builtin_parser().parse(Sentence.from_words(words)).tree.spans
        assert all((start <= opening < end) == (start <= closing < end) for start, end in spans)
