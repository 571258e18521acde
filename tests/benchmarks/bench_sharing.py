"""What a copy that is fit to hand out costs in accuracy, and how many words it keeps."""

import re

from bracketlab.core import adaptation, fusion
from bracketlab.core.formats import read_treebank
from bracketlab.core.tasks.models.engines import engine_of
from bracketlab.core.tasks.models.sharing import share
from support.data import DATA
from support.measuring import print_table


def rows():
    trees = read_treebank(DATA / "craft/train-2000.mrg")
    gold = read_treebank(DATA / "craft/dev-1000.mrg")
    general = read_treebank(DATA / "general/masc.mrg")[:500]
    scratch = fusion.Settings(from_scratch=True, substitution=fusion.Substitution.REPEATS)
    for name, train in {
        "`train`, 500 trees of MASC": lambda: fusion.train(general),
        "`train --from-scratch`, 500 trees of CRAFT": lambda: fusion.train(trees[:500], scratch),
        "`train-pcfg`, 2,000 trees of CRAFT": lambda: adaptation.train_pcfg(trees),
    }.items():
        model = train().to_model()
        held, copy = engine_of(model).sharing().contents(model), share(model, gold)
        scores = re.search(r"Labelled F1 goes from (\S+) to (\S+)", copy.report).groups()
        yield name, f"{len(held.words):,}", f"{len(copy.words):,}", *scores


def main():
    print_table(["Model", "Words of its text", "In the copy", "F1", "F1 of the copy"], rows())
