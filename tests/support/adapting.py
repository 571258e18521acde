"""Text with words that the toy treebank lacks, and parsers to adapt to it."""

from functools import cache
from random import Random

from bracketlab.core import fusion
from bracketlab.core.adaptation import train_pcfg
from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.model import Tree
from support.toy_treebank import toy_trees

NEW_WORDS = {"fever": "pyrexia", "cough": "tussis", "mild": "florid", "denies": "endorsed"}


def old_trees(count, seed=0):
    """With compound nouns, so that the grammar alone cannot tell an unseen word's tag."""
    compounds = [
        f"(S (NP (PRP He)) (VP (VBZ has) (NP (NN {first}) (NN {second}))) (. .))"
        for first in ("fever", "cough", "rash")
        for second in ("edema", "nausea")
    ]
    return toy_trees(count, seed) + parse_trees("\n".join(compounds * (count // 6)))


def new_trees(count=300, seed=1):
    """Toy trees in which some words have been replaced, half of the time."""
    random = Random(seed)
    return [
        Tree(
            tuple(NEW_WORDS.get(word, word) if random.random() < 0.5 else word for word in t.words),
            t.tags,
            t.brackets,
        )
        for t in random.sample(old_trees(count, seed), count)
    ]


def new_sentences():
    return [tree.words for tree in new_trees()]


@cache
def toy_model(name):
    """A PCFG, or a fusion parser by the name of its method."""
    if name == "pcfg":
        return train_pcfg(old_trees(60)).to_model()
    settings = fusion.Settings(from_scratch=True, method=fusion.Method(name), fragments=None)
    return fusion.train(old_trees(12 if name == "chart" else 60), settings).to_model()
