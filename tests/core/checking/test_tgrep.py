import pytest
from nltk import tgrep
from nltk.tree import ParentedTree

from bracketlab.core.checking.tgrep import compiled
from bracketlab.core.formats.penn import parse_trees, to_penn
from bracketlab.core.model import BracketlabError

(TREE,) = parse_trees(
    """(ROOT (S (NP-SBJ-1 (PRP$ Her) (NN chest) (NN pain)) (VP (VBD was) (VP (VBN eased)
    (NP (-NONE- *T*-1)) (PP-MNR (IN by) (NP (NP (NN rest)) (CC and) (NP (JJ X-1) (NN heat))))))))"""
)


def found(pattern):
    return [" ".join(TREE.words[start:end]) for start, end in compiled(pattern)(TREE)]


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("pain > NN", ["pain"]),
        ("pain !> NN", []),
        ("chest . pain", ["chest"]),
        ("rest|heat >> PP", ["rest", "heat"]),
        ("X", []),
        ("NP-SBJ", ["Her chest pain"]),
        ("PP-TMP", []),
        ("/^PP$/ <, IN", ["by rest and X-1 heat"]),
        ("NP=a < (NN > =a)", ["Her chest pain", "rest", "X-1 heat"]),
        ("NP < NN=a < (NN $. =a)", ["Her chest pain"]),
        ("NP < NN=a : =a < heat", ["X-1 heat"]),
        ("NP=a < (* ~ =a)", ["rest and X-1 heat"]),
        ("NP < (-NONE- < *T*)", [""]),
        ("VBN . PP", []),
        ("VBN . NP", ["eased"]),
        ("NP <, !PRP$|NP|NN|-NONE-", ["X-1 heat"]),
        ('PRP$ < i@"HER"', ["Her"]),
        ("@ N /^NN/; @N < rest; CC  # and a comment", ["rest", "and"]),
        ("NP [< CC | < JJ] !< NP ?< DT", ["X-1 heat"]),
        ("NP <<= /SBJ/", ["Her chest pain"]),
        ("NP << /SBJ/", []),
        ("NP=the_np < (JJ >=the_np)", ["X-1 heat"]),
        ("NP {{ heat @^ NP }} PP", ["X-1 heat"]),
        ("@ HAS < JJ; @ BOTH @HAS < NN; NP @BOTH", ["X-1 heat"]),
        ('@ W rest|";"; @W|heat', ["rest", "heat"]),
        ("# A comment\nNN < #|rest|/@x/", ["rest"]),
        ("N(0,0)", ["Her chest pain"]),
    ],
)
def test_patterns(pattern, expected):
    assert found(pattern) == expected


LINKS = """< > <2 >2 <-2 >-2 <, >, <- >- <: >: << >> <<, >>, <<' >>' <<: >>:
. , .. ,, $ $. $, $.. $,,"""


@pytest.mark.parametrize("link", LINKS.split())
def test_every_link_agrees_with_nltk_away_from_words(link):
    (tree,) = parse_trees(to_penn(TREE).replace("-SBJ-1", "").replace("-MNR", ""))
    reference = ParentedTree.fromstring(to_penn(tree))
    names, matches = ("NP", "VP", "PP", "NN", "CC", "IN"), 0
    for first, second in ((first, second) for first in names for second in names):
        pattern = f"{first} {link} {second}"
        nodes = next(tgrep.tgrep_nodes(pattern, [reference], search_leaves=False))
        expected = list(dict.fromkeys(tuple(node.leaves()) for node in nodes))
        assert [tree.words[a:b] for a, b in compiled(pattern)(tree)] == expected, pattern
        matches += len(expected)
    assert matches


@pytest.mark.parametrize(
    "pattern",
    ["", "NP <", "NP VP", "(NP", "NP < =a", "NP <0 NN", "/[/", "@X", "NP !< NN=a < =a", "(" * 900],
)
def test_a_bad_pattern_is_refused_with_its_place(pattern):
    with pytest.raises(BracketlabError, match="not a tgrep pattern: at character"):
        compiled(pattern)
