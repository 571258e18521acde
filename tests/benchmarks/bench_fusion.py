"""The built-in parser's accuracy and speed on research prose, beside the first release's."""

import time

from bracketlab.core.formats import read_treebank
from bracketlab.core.fusion import builtin_parser
from bracketlab.core.fusion.builtin import FIRST_PARSER, PARSERS
from bracketlab.core.model import Sentence
from bracketlab.core.model.parser import parse_all
from bracketlab.core.scoring import LABELLED, RIGHT_BRANCHING, UNLABELLED, score
from support.data import DATA
from support.measuring import print_table


def row(name, parser, gold):
    sentences = [Sentence.from_words(tree.words) for tree in gold]
    parser.parse(sentences[0])
    start = time.process_time()
    trees = [parse.tree for parse in parse_all(parser, sentences)]
    speed = len(gold) / (time.process_time() - start)
    labelled, unlabelled = (score(gold, trees, each).f1 for each in (LABELLED, UNLABELLED))
    return name, f"{labelled:.1f}", f"{unlabelled:.1f}", f"{speed:,.0f}"


def main():
    gold = read_treebank(DATA / "craft/dev-1000.mrg")
    parsers = {
        "Built-in": builtin_parser(),
        "1.0.0's": PARSERS.load(FIRST_PARSER),
        "Right-branching": RIGHT_BRANCHING,
    }
    header = ["`craft/dev-1000.mrg`", "Labelled F1", "Unlabelled F1", "Sentences a second"]
    print_table(header, (row(name, parser, gold) for name, parser in parsers.items()))
