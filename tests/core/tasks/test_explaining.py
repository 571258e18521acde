"""Each engine's explanations, checked against what that engine does."""

from dataclasses import replace
from itertools import combinations
from math import exp, log

import pytest

from bracketlab.core import fusion, grammar
from bracketlab.core.adaptation.pcfg import PcfgParser
from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.formats.treebanks import read_treebank
from bracketlab.core.fusion.builtin import PARSERS
from bracketlab.core.induction import Method, Settings, induce, parser_of
from bracketlab.core.induction.history import fate_of
from bracketlab.core.induction.mdl.derivations import replayed
from bracketlab.core.model import Bracket, Sentence, crosses
from bracketlab.core.model.parser import explain
from bracketlab.core.scoring import RIGHT_BRANCHING
from bracketlab.core.scoring.folding import agreeing_phrases
from bracketlab.core.tasks.evaluating.explaining import Explainer, Query
from bracketlab.core.tasks.evaluating.similar import GoldIndex
from bracketlab.resources import resource_path
from support.projects import add_trees
from support.toy_treebank import toy_trees

GOLD = read_treebank(resource_path("demo", "model-labelled.mrg"))[:60]
SENTENCES = [Sentence.from_words(tree.words, tree.tags) for tree in GOLD]


def spans_of(sentence):
    return list(combinations(range(len(sentence) + 1), 2))


def words(text):
    return Sentence.from_words(text.split())


def test_a_rivals_probability_is_its_share_of_all_trees():
    parser, sentence = PARSERS.load("parser-1"), words("left knee pain worse today")
    scores = parser.span_scores(sentence).scores
    inner = [(a, b) for a, b in spans_of(sentence) if 1 < b - a < len(sentence)]
    trees = [
        chosen
        for size in range(len(sentence))
        for chosen in combinations(inner, size)
        if not any(crosses(*pair) for pair in combinations(chosen, 2))
    ]
    weights = {tree: exp(sum(scores[span] for span in tree)) for tree in trees}

    def share(span):
        return sum(w for tree, w in weights.items() if span in tree) / sum(weights.values())

    own, rivals_seen = parser.parse(sentence).tree, 0
    for span in inner:
        found = explain(parser, sentence, Bracket(*span))
        assert found.is_bracket == (span in own.spans) != (span in found.alternative.spans)
        assert found.probability == pytest.approx(share(span), abs=1e-6)
        likeliest = sorted((share(s) for s in inner if crosses(s, span)), reverse=True)
        expected = [probability for probability in likeliest if probability >= 0.01][:4]
        assert [rival.probability for rival in found.rivals] == pytest.approx(expected, abs=1e-6)
        assert [share(r.bracket.span) for r in found.rivals] == pytest.approx(expected, abs=1e-6)
        rivals_seen += len(expected)
    assert rivals_seen


def test_the_cascade_names_its_level_and_a_repeat_names_the_gold():
    trees = toy_trees(20)
    parser = fusion.train(trees, fusion.Settings(True, fusion.Method.CASCADE))
    sentence = words("He has mild thrush .")
    assert explain(parser, sentence, Bracket(2, 4)).reasons[0].startswith("Level 1 of")
    crossed = explain(parser, sentence, Bracket(1, 3))
    assert (crossed.is_bracket, crossed.rivals[0].bracket) == (False, Bracket(2, 4, "NP"))
    repeat = explain(parser, Sentence.from_words(trees[0].words), Bracket(0, 1))
    assert "word for word" in repeat.reasons[0]


def test_a_pcfgs_margin_is_the_ratio_of_its_rules_counts():
    left, right = "(X (Y (A a) (A a)) (A a))", "(X (A a) (Y (A a) (A a)))"
    parser = PcfgParser.train(parse_trees(left * 3 + right))
    found = explain(parser, words("a a a"), Bracket(1, 3))
    assert (found.is_bracket, found.alternative) == (False, parse_trees(right)[0])
    assert found.margin == pytest.approx(log(3))
    assert "3.0 times less probable" in found.reasons[0]


@pytest.mark.parametrize("method", Method)
def test_the_step_named_is_where_the_trees_change_for_good(method):
    run = induce(SENTENCES, Settings(method))
    parser, kinds = parser_of(run), set()
    for at, sentence in list(enumerate(SENTENCES))[::15]:
        trees = [{b.span for b in run.brackets_at(at, step)} for step in range(len(run.steps))]
        parsed = parser.parse(sentence).tree.spans
        if method is Method.MDL:
            assert replayed(run, sentence).nodes_of(0)[["start", "end", "born"]].tolist() == (
                run.nodes_of(at)[["start", "end", "born"]].tolist()
            )
        for span in (s for s in spans_of(sentence) if 1 < s[1] - s[0] < len(sentence)):
            states = [(span in tree, any(crosses(span, s) for s in tree)) for tree in trees]
            if fate := fate_of(run, at, span):
                assert set(states[fate.step :]) == {(fate.is_bracket, bool(fate.obstacle))} or (
                    not fate.obstacle and not any(has for has, _ in states[fate.step :])
                )
                assert fate.step == 0 or states[fate.step - 1] != states[fate.step]
                kinds.add(fate.is_bracket)
            else:
                assert not any(has for has, _ in states)
            if span in parsed:
                assert explain(parser, sentence, Bracket(*span)).is_bracket
    assert kinds == {True, False}


def test_the_attachment_models_probability_is_the_confidence_of_its_parse():
    parser, checked = parser_of(induce(SENTENCES)), 0
    for sentence in SENTENCES[:8]:
        for span, confidence in parser.parse(sentence).confidence.items():
            if (found := explain(parser, sentence, Bracket(*span))).probability is not None:
                assert found.probability == pytest.approx(confidence)
                checked += 1
    assert checked > 10
    whole = explain(parser, SENTENCES[0], Bracket(0, len(SENTENCES[0]), "FRAG"))
    assert "this one's is S" in whole.reasons[0]


def test_the_grammar_names_the_rule_the_cost_or_the_feature():
    parser = grammar.load_parser()
    sentence = words("She treated the rash with cream .")
    readings = list(parser.analyse(sentence).readings())
    has_it = (2, 6) in readings[0].parse.tree.spans
    other = next(each for each in readings if ((2, 6) in each.parse.tree.spans) != has_it)
    found = explain(parser, sentence, Bracket(2, 6))
    assert (found.is_bracket, found.alternative) == (has_it, other.parse.tree)
    assert found.margin == pytest.approx(other.cost - readings[0].cost)

    used = next(use for use in readings[0].rules if (use.span, use.label) == ((4, 6), "PP"))
    made = explain(parser, sentence, Bracket(4, 6, "PP")).reasons[0]
    assert made == f"It is made by {used.rule} ({used.place})."
    clash = explain(parser, words("She has these rash on her arm ."), Bracket(2, 4))
    assert any('"agr"' in reason for reason in clash.reasons), clash.reasons


def test_every_span_gets_an_answer_that_agrees_with_the_parse():
    sentence = words('" Aspirin 81 mg ( oral , daily ) and follow - up .')
    for parser in grammar.load_parser(), RIGHT_BRANCHING:
        spans = parser.parse(sentence).tree.spans
        for span in spans_of(sentence):
            found = explain(parser, sentence, Bracket(*span))
            assert (found.is_bracket, bool(found.reasons)) == (span in spans, True), span


def test_a_wrong_tag_is_blamed_only_if_the_right_one_mends_the_bracket(project):
    taught = "(S (NP (JJ left) (NN arm)) (VP (VBZ hurts))) (S (NP (NN he)) (VP (VBD left) (NN a)))"
    project.models.save("counted", PcfgParser.train(parse_trees(taught)).to_model())
    [sentence_id] = add_trees(project, "(S (NP (JJ left) (NN arm)) (VP (VBZ hurts)))")
    stored, explainer = project.sentences[sentence_id], Explainer(project.path)
    gold = project.layers.analysis("gold", sentence_id).tree(stored.sentence)
    tokens = Sentence.from_words(gold.words, ["NN", "VBD", "NN"]).tokens
    stored = replace(stored, sentence=Sentence(tokens))
    shown = explainer.parser("counted").parse(stored.sentence).tree
    answer = explainer.answer(Query("counted", stored, Bracket(1, 3), shown, gold, "gold"))
    assert [account.bracket.span for account in answer.accounts] == [(1, 3), (0, 2)]
    assert "“arm” is tagged VBD, not NN" in answer.remarks[0]
    stale = explainer.answer(Query("counted", stored, Bracket(1, 3), gold))
    assert (answer.is_stale, stale.is_stale) == (False, True)


def test_similar_gold_comes_best_first_and_never_from_the_sentence_itself():
    asked, *others = parse_trees(
        "(NP (NML (JJ left) (NN knee)) (NN pain))"
        "(S (PRP She) (VP (VBZ walks) (RB well)))"
        "(NP (JJ acute) (NML (NN chest) (NN pain)))"
        "(NP (DT a) (NML (JJ left) (NN knee)) (NN brace))"
    )
    found = GoldIndex(list(enumerate([asked, *others]))).similar(asked, (0, 2), 5)
    assert [(each.sentence_id, each.span, each.treatment) for each in found] == [
        (3, (1, 3), "NML"),
        (2, (0, 2), "Crossed"),
    ]
    assert GoldIndex([]).similar(asked, (0, 2), 5) == []


def test_only_phrases_with_nothing_wrong_in_them_are_folded():
    first, second = parse_trees(
        "(S (A (T a) (T b) (T c) (T d)) (B (C (T e) (T f)) (T g) (T h)))"
        "(S (A (T a) (T b) (T c) (T d)) (B (T e) (T f) (T g) (T h)))"
    )
    assert agreeing_phrases(first, second, [(4, 6)]) == {(0, 4)}
    assert agreeing_phrases(first, first, []) == set()
