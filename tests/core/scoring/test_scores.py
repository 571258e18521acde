"""The array scorer, against worked cases and against a plain scorer."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.model import Bracket, BracketlabError, Tree, base_label, crosses
from bracketlab.core.scoring import LABELLED, UNLABELLED, Verdict, mark, parse_parameters, score
from bracketlab.core.scoring.breakdowns import by_group, by_label, length_bands
from bracketlab.core.scoring.matching import judge
from support.strategies import nested_spans, trees

TAGS = st.sampled_from(["NN", "DT", "VBZ", ",", "-LRB-"])
LABELS = st.sampled_from(["S", "NP", "NP-SBJ", "ADVP", "PRT", "TOP", "TITLE", "FRAG", ""])
EVALB = parse_parameters("DELETE_LABEL TOP\nDELETE_LABEL ,\nEQ_LABEL S NP\nEQ_LABEL NP PRT")
EVALB_UNLABELLED = replace(EVALB, labelled=False)


@st.composite
def pairs(draw):
    gold = draw(trees(tags=TAGS, labels=LABELS))
    spans = draw(st.sampled_from([[b.span for b in gold.brackets], draw(nested_spans(len(gold)))]))
    test = gold.with_brackets(Bracket(*span, draw(LABELS)) for span in spans)
    return gold, replace(test, wrapper=draw(st.sampled_from(["ROOT", "TOP", "", None])))


def plain_brackets(tree, convention):
    def counted_before(position):
        return sum(tag not in convention.deleted for tag in tree.tags[:position])

    written = list(tree.brackets)
    if convention.counts_wrapper and tree.wrapper is not None:
        written.insert(0, (0, len(tree), tree.wrapper))
    found = [(counted_before(a), counted_before(b), base_label(label)) for a, b, label in written]
    if not convention.counts_trivial:
        return list({(a, b, "") for a, b, _ in found if 1 < b - a < counted_before(len(tree))})
    renamed = dict(convention.renamed)
    return [
        (a, b, renamed.get(label, label))
        for a, b, label in found
        if a < b and label not in convention.deleted
    ]


def plain_counts(gold, test, convention):
    expected, found = plain_brackets(gold, convention), plain_brackets(test, convention)
    free = list(found)
    for *span, label in expected:
        for other in free:
            alike = not convention.labelled or convention.same_label(label, other[2])
            if list(other[:2]) == span and alike:
                free.remove(other)
                break
    crossing = sum(any(crosses(one[:2], other[:2]) for other in expected) for one in found)
    return len(found) - len(free), len(expected), len(found), crossing


@pytest.mark.parametrize("convention", [LABELLED, UNLABELLED, EVALB, EVALB_UNLABELLED])
@given(corpus=st.lists(pairs(), max_size=3))
def test_every_sentence_has_the_counts_of_a_plain_scorer(convention, corpus):
    each = score([gold for gold, _ in corpus], [test for _, test in corpus], convention).each
    for at, (gold, test) in enumerate(corpus):
        if convention.by_gold_tags or set(gold.tags) != {","}:
            counts = each.matched[at], each.gold[at], each.test[at], each.crossing[at]
            assert counts == plain_counts(gold, test, convention)


def scored(gold, test, convention=LABELLED):
    return score(parse_trees(gold), parse_trees(test), convention)


def test_corpus_f1_and_sentence_mean_differ():
    result = scored(
        "((left knee) pain) (((no new) focal) (motor deficit))",
        "((left knee) pain) (no (new ((focal motor) deficit)))",
        UNLABELLED,
    )
    assert (result.f1, result.sentence_mean_f1, result.complete_match) == (25, 50, 50)


def test_a_sentence_with_nothing_to_score_is_not_counted_as_right():
    alone = scored("(no fever)", "(no fever)", UNLABELLED)
    assert alone.is_empty
    assert (alone.f1, alone.sentence_mean_f1, alone.complete_match) == (0, 0, 0)
    mixed = scored("(no fever) ((left knee) pain)", "(no fever) (left (knee pain))", UNLABELLED)
    assert (mixed.sentences, mixed.sentence_mean_f1, mixed.complete_match) == (2, 0, 0)


@pytest.mark.parametrize(
    ("test", "reason"),
    [
        ("(low - dose heparin)", 'token 1 is "low-dose" in gold, "low" in the test'),
        ("(low-dose)", 'token 2 is "heparin" in gold, but the test has ended'),
        ("(low-dose heparin .)", 'token 3 is "." in the test, but gold has ended'),
        ("(())", "the test has no parse"),
    ],
)
def test_other_words_are_named_and_later_sentences_still_pair(test, reason):
    right = "((left knee) pain)"
    result = scored(f"{right} (low-dose heparin) {right}", f"{right} {test} {right}", UNLABELLED)
    assert [(skip.sentence, skip.reason) for skip in result.skips] == [(1, reason)]
    assert (result.sentences, result.f1, round(result.coverage)) == (2, 100, 67)


def test_gold_tags_decide_what_is_punctuation():
    gold = "(ROOT (S (NP (NN pain)) (: -) (VP (VBD eased) (ADVP (RB off))) (. .)))"
    test = "(S (NP (NN pain) (HYPH -)) (VP (VBD eased) (PRT (RP off)) (. .)))"
    result = scored(gold, test)
    assert (result.counts, round(result.tag_accuracy)) == ((4, 4, 4), 67)
    assert scored(gold, test, parse_parameters("DELETE_LABEL :")).skipped == 1


def test_untagged_punctuation_is_found_by_its_characters():
    result = scored("((no rash ,) (no fever) .)", "((no rash) , (no fever .))", UNLABELLED)
    assert (result.counts, result.tag_accuracy) == ((2, 2, 2), None)


def test_headings_count_as_fragments_and_function_tags_are_dropped():
    assert scored("( (HEADING (NP-TTL (NN Plan))) )", "(TOP (FRAG (NP (NN Plan))))").f1 == 100


def test_a_quote_that_one_side_takes_for_a_possessive_counts_on_both():
    gold, test = "(NP (NP (NNS nurses) (POS ')) (NN note))", "(NP (NNS nurses) ('' ') (NN note))"
    settings = "DELETE_LABEL ''\n"
    assert scored(gold, test, parse_parameters(settings)).skipped == 1
    settings += "QUOTE_LABEL ''\nQUOTE_LABEL POS"
    assert scored(gold, test, parse_parameters(settings)).counts == (1, 2, 1)


def test_there_is_no_cap_on_length_or_depth():
    words = ["word"] * 1_500
    deep = Tree.from_spans(words, [(start, 1_500) for start in range(1_500)])
    assert score([deep], [deep]).counts == (1_500, 1_500, 1_500)


def test_corpora_of_different_sizes_are_refused():
    with pytest.raises(BracketlabError, match="gold has 2 sentences, but the test 1"):
        scored("(no fever) (no rash)", "(no fever)")


def test_each_bracket_gets_its_verdict():
    gold, test = parse_trees(
        "(S (NP (DT the) (NN rash)) (VP (VBD faded) (ADVP (RB very) (RB fast))))"
        "(S (ADJP (DT the) (NN rash)) (VP (X (VP (VBD faded)) (RB very)) (RB fast)))"
    )
    names = [[verdict.name[:3] for verdict in side] for side in mark(gold, test)]
    assert names == [["MAT", "REL", "MAT", "MIS"], ["MAT", "REL", "MAT", "CRO", "EXT"]]
    assert mark(gold, test, UNLABELLED).gold[:2] == (Verdict.IGNORED, Verdict.MATCHED)


def test_breakdowns_add_up():
    gold = parse_trees("(S (NP (NN a)) (ADVP (RB b)))" * 2 + f"(S {'(NN a) ' * 6})")
    test = parse_trees("(S (NP (NN a)) (PRT (RB b))) (S (VP (NN a)) (RB b))") + gold[2:]
    result = score(gold, test)
    assert by_label(judge(gold, test, LABELLED)) == {
        "S": (3, 3, 3),
        "ADVP": (1, 2, 1),
        "NP": (1, 2, 1),
        "VP": (0, 0, 1),
    }
    groups = by_group(result, ["Plan", "History", "History"])
    assert list(groups.items()) == [("History", (2, (2, 4, 3))), ("Plan", (1, (3, 3, 3)))]
    bands = length_bands(result.each.length)
    assert {name: result.of(flags).counts for name, flags in bands.items()} == {
        "1–5": (4, 6, 5),
        "6–10": (1, 1, 1),
    }
