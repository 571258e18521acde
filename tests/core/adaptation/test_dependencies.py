from hypothesis import given

from bracketlab.core.adaptation.dependencies import ROOT, dependencies
from bracketlab.core.adaptation.evaluation import Measure, measure
from bracketlab.core.formats.penn import parse_trees
from support.strategies import trees

ON_VERB, ON_NOUN = parse_trees("""
    (S (NP-SBJ (PRP She)) (VP (VBZ has) (NP (JJ florid) (NN rash)) (PP (IN at) (NP (NN night))))
       (. .))
    (S (NP (PRP She)) (VP (VBZ has) (NP (NP (NN florid) (NN rash)) (PP (IN at) (NP (NN night))))
       (NN .)))
""")


def test_heads_follow_the_rules():
    assert dependencies(ON_VERB) == [
        (0, 1, "S/NP"),
        (1, ROOT, ""),
        (2, 3, "NP"),
        (3, 1, "VP/NP"),
        (4, 1, "VP/PP"),
        (5, 4, "PP/NP"),
    ]


@given(trees())
def test_every_word_has_one_head_and_no_cycle(tree):
    links = dependencies(tree, [False] * len(tree))
    assert [link.word for link in links] == list(range(len(tree)))
    for word in range(len(tree)):
        for _ in tree.words:
            word = ROOT if word == ROOT else links[word].head
        assert word == ROOT


def test_a_dependency_is_unseen_by_either_end():
    scores = measure([ON_VERB], [ON_NOUN], seen={"She", "has", "at", "night"})
    assert scores[Measure.ALL].counts == (5, 6, 6)
    # "at" wrongly depends on the unseen "rash"; the full stop is left out by its gold tag.
    assert scores[Measure.UNSEEN].counts == (2, 2, 3)
    assert scores[Measure.UNSEEN_TAGS].f1 == 50


def test_heads_alone_forgive_a_wrong_label():
    gold, test = parse_trees("(NP (JJ florid) (NN rash)) (NP (ADJP (JJ florid)) (NN rash))")
    scores = measure([gold], [test], seen={"rash"})
    assert (scores[Measure.UNSEEN].f1, scores[Measure.UNSEEN_UNLABELLED].f1) == (0, 100)
