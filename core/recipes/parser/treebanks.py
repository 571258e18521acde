"""CRAFT and MASC, brought to one set of labels and tags."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from bracketlab.core.formats.penn import read_trees
from bracketlab.core.fusion.reshaping import relabelled
from bracketlab.core.model import Tree, base_label
from bracketlab.core.model.tree import Chain, chains_of

TUNING_TREES = 1_000
"""CRAFT's last training trees are kept back: settings are chosen on them."""
_TAG_NAMES = """CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP
SYM TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB HYPH AFX NFP , . : `` '' -LRB- -RRB- $"""
_LABEL_NAMES = """S SBAR SBARQ SINV SQ FRAG NP NML VP PP ADJP ADVP QP PRN PRT CONJP UCP LST INTJ NAC
RRC WHNP WHPP WHADJP WHADVP X"""
TAGS, _LABELS = tuple(_TAG_NAMES.split()), frozenset(_LABEL_NAMES.split())
_PARTS_OF_AN_ARTICLE = frozenset({"TITLE", "HEADING", "CAPTION", "CIT"})
_SQUARE_BRACKETS = {"-LSB-": "-LRB-", "-RSB-": "-RRB-"}
_LONGEST_CRAFT, _LONGEST_MASC = 80, 45
_FEWEST_USES_OF_A_CHAIN = 2


def craft(data: Path) -> tuple[list[Tree], list[Tree]]:
    """The trees to train on, and those to tune on."""
    trees = [relabelled(tree, _everyday_label) for tree in read_trees(data / "craft" / "train.mrg")]
    parts = trees[:-TUNING_TREES], trees[-TUNING_TREES:]
    training, tuning = (list(_usable(part, _LONGEST_CRAFT)) for part in parts)
    return training, tuning


def masc(data: Path) -> list[Tree]:
    trees = read_trees(data / "general" / "masc-full.mrg")
    return [tree for tree in _usable(map(_as_craft_spells, trees), _LONGEST_MASC) if len(tree) > 2]


def as_prose(tree: Tree) -> Tree:
    """Without the FRAG that CRAFT puts over a sentence for being a caption or a heading."""
    if chains_of(tree)[0, len(tree)][:2] == ("FRAG", "S"):
        return tree.with_brackets(tree.brackets[1:])
    return tree


def common_chains(trees: Iterable[Tree]) -> list[Chain]:
    counts = Counter(chain for tree in trees for chain in chains_of(tree).values())
    return sorted(chain for chain, count in counts.items() if count >= _FEWEST_USES_OF_A_CHAIN)


def _usable(trees: Iterable[Tree], longest: int) -> Iterator[Tree]:
    """Each sentence once, unless it has a label or tag of speech, mark-up or a slip."""
    seen = set()
    for tree in trees:
        is_known = {b.label for b in tree.brackets} <= _LABELS and set(tree.tags) <= set(TAGS)
        is_whole = (0, len(tree)) in tree.spans
        if is_known and is_whole and len(tree) <= longest and tree.words not in seen:
            seen.add(tree.words)
            yield tree.with_brackets(dict.fromkeys(tree.brackets))


def _everyday_label(label: str) -> str:
    return "FRAG" if base_label(label) in _PARTS_OF_AN_ARTICLE else base_label(label)


def _as_craft_spells(tree: Tree) -> Tree:
    tags, quotes = [], 0
    for tag in tree.tags:
        if tag == '"':
            tag, quotes = ("''" if quotes % 2 else "``"), quotes + 1
        tags.append(_SQUARE_BRACKETS.get(tag, base_label(tag)))
    words = tuple(word.replace("RSQUO", "'") for word in tree.words)
    return replace(relabelled(tree), words=words, tags=tuple(tags))
