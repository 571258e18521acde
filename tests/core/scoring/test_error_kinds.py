from random import Random
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.model import Bracket, Tree
from bracketlab.core.scoring import LABELLED, UNLABELLED, score, tree_arrays
from bracketlab.core.scoring.comparison import Treebank, compare
from bracketlab.core.scoring.error_groups import analyse_errors
from bracketlab.core.scoring.error_kinds import Kind, mistakes
from bracketlab.core.scoring.matching import judge
from bracketlab.core.scoring.tree_arrays import TreeArrays
from support.error_kinds_reference import reference_mistakes
from support.strategies import nested_spans, trees


def tagged(text, tags):
    (bare,) = parse_trees(text, labelled=False)
    return Tree(bare.words, tuple(tags.split()), bare.brackets)


CASES = {
    "to the noun, not the verb": (
        Kind.PREPOSITION,
        "PRP VBD DT NN IN NN",
        "(We (treated (the rash) (with cream)))",
        "(We (treated ((the rash) (with cream))))",
    ),
    "to the nearer noun": (
        Kind.PREPOSITION,
        "NN IN DT NN IN NN",
        "(pain (in (the knee)) (at rest))",
        "(pain (in ((the knee) (at rest))))",
    ),
    "scope of and": (
        Kind.COORDINATION,
        "PRP VBZ NN IN NN CC NN",
        "(She (has ((pain (in chest)) and nausea)))",
        "(She (has (pain (in (chest and nausea)))))",
    ),
    "modifiers": (
        Kind.INSIDE_NOUN_PHRASE,
        "JJ NN NN VBD",
        "(((renal artery) stenosis) worsened)",
        "((renal (artery stenosis)) worsened)",
    ),
    "noun taken from its determiner": (
        Kind.NOUN_PHRASE_EDGE,
        "DT NN IN NN",
        "((a history) (of gout))",
        "(a (history (of gout)))",
    ),
    "subject and verb": (
        Kind.SUBJECT_WITH_VERB,
        "DT NN VBZ NN NN",
        "((The patient) (denies (chest pain)))",
        "(((The patient) denies) (chest pain))",
    ),
    "auxiliary and verb": (
        Kind.VERB_PHRASE,
        "PRP VBD VBN NN",
        "(He (was (given aspirin)))",
        "(He ((was given) aspirin))",
    ),
    "relative clause": (
        Kind.CLAUSE,
        "NN IN DT NN WDT VBD",
        "(pain (in (the knee)) (that eased))",
        "(pain (in ((the knee) (that eased))))",
    ),
    "adverb": (
        Kind.MODIFIER,
        "PRP VBZ DT NN RB",
        "(He (takes (a tablet) daily))",
        "(He (takes ((a tablet) daily)))",
    ),
    "parenthesis": (
        Kind.PARENTHESIS,
        "NN IN DT NN -LRB- NN NN -RRB-",
        "(pain (in (the knee)) (-LRB- grade two -RRB-))",
        "(pain (in ((the knee) (-LRB- grade two -RRB-))))",
    ),
}


@pytest.mark.parametrize(("kind", "tags", "gold", "test"), CASES.values(), ids=CASES)
def test_every_bracket_of_a_textbook_error_is_put_down_to_it(kind, tags, gold, test):
    found = mistakes(judge([tagged(gold, tags)], [tagged(test, tags)], UNLABELLED))
    assert {mistake.kind for mistake in found} == {kind}


def test_labels_and_chains():
    gold, test = parse_trees(
        "(S (NP (NN pain)) (S (VP (VBG easing) (ADVP (RB fast)))))"
        "(S (NP (NN pain)) (VP (VBG easing) (ADJP (RB fast))))"
    )
    found = [(one.kind, one.pattern) for one in mistakes(judge([gold], [test], LABELLED))]
    assert found == [(Kind.SINGLE_CHILD, "VBG RB"), (Kind.LABEL, "ADVP as ADJP")]


@given(trees(tags=st.sampled_from(["NN", "DT", "VBZ", "IN", "CC", ",", "-LRB-", ""])), st.data())
def test_every_wrong_bracket_is_counted_once(gold, data):
    test = Tree.from_spans(gold.words, data.draw(nested_spans(len(gold))), gold.tags)
    matched, expected, found = score([gold], [test], UNLABELLED).counts
    assert len(mistakes(judge([gold], [test], UNLABELLED))) == expected + found - 2 * matched


def random_tree(chance, words, tags):
    def brackets(start, end):
        while chance.random() < (0.6 if end - start > 1 else 0.2):
            yield Bracket(start, end, chance.choice(["NP", "VP", "ADVP", "PRT", ""]))
        if end - start > 1:
            middle = chance.randrange(start + 1, end)
            yield from (*brackets(start, middle), *brackets(middle, end))

    return Tree(words, tags, tuple(brackets(0, len(words))))


@pytest.mark.parametrize("convention", [LABELLED, UNLABELLED], ids=lambda each: each.name)
def test_the_rules_on_arrays_are_those_of_the_plain_reference(convention):
    chance = Random(0)
    tags = ["NN", "NN", "DT", "JJ", "VBZ", "VBZ", "VBN", "VB", "RB", "IN", "TO", "WDT", "CC", "CD"]
    tags += [",", "-LRB-", "-RRB-", "HYPH", "PRP", ""]
    gold, test = [], []
    for _ in range(600):
        size = chance.randrange(1, 14)
        text = tuple(chance.choices(["a", "That"], k=size)), tuple(chance.choices(tags, k=size))
        gold.append(random_tree(chance, *text))
        test.append(random_tree(chance, *text) if chance.random() < 0.95 else Tree((), ()))
    judgement = judge(gold, test, convention)
    found = mistakes(judgement)
    assert found == reference_mistakes(judgement)
    assert {one.kind for one in found} >= set(Kind) - {Kind.LABEL, Kind.SINGLE_CHILD}

    def results():
        banks = [
            Treebank("", TreeArrays.of(each)) for each in (gold, test, gold[:300] + test[300:])
        ]
        compared = compare(banks[0], banks[1:], convention)
        errors = analyse_errors(banks[0].arrays, [bank.arrays for bank in banks[1:]], convention)
        return (
            [(np.array(one.score.each).tolist(), one.score.skips) for one in compared.entries],
            list(compared.labels.items()),
            [(*one[:3], *map(list, one[3:])) for one in (*errors.kinds, *errors.patterns)],
            {label: sorted(sentences) for label, sentences in errors.by_label.items()},
        )

    whole = results()
    with patch.object(tree_arrays, "_BLOCK", 170):
        assert results() == whole, "scoring in blocks changes nothing"


def test_what_a_new_system_fixed_and_broke():
    pairs = [
        (tagged(gold, tags), tagged(test, tags))
        for _, tags, gold, test in (CASES["adverb"], CASES["modifiers"], CASES["modifiers"])
    ]
    gold = TreeArrays.of(right for right, _ in pairs)
    old = TreeArrays.of([pairs[0][1], pairs[1][0], pairs[2][1]])
    new = TreeArrays.of([pairs[0][0], pairs[1][1], pairs[2][1]])
    errors = analyse_errors(gold, [new, old], UNLABELLED)
    assert [(one.name, *map(list, (one.wrong, one.fixed, one.broken))) for one in errors.kinds] == [
        (Kind.INSIDE_NOUN_PHRASE, [1, 1, 2, 2], [], [1, 1]),
        (Kind.MODIFIER, [], [0], []),
    ]
    assert [(one.name, one.fault, one.example) for one in errors.patterns] == [
        ("JJ NN", "missing", "renal artery"),
        ("NN NN", "not in gold", "artery stenosis"),
    ]
