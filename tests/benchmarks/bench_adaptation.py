"""Parsers adapted to biomedical text: the paper's Tables 1 and 2, and the command's cost."""

import tempfile
from pathlib import Path
from random import Random

from bracketlab.core import fusion
from bracketlab.core.adaptation import Distance, Kind, Settings, train_pcfg
from bracketlab.core.adaptation.contexts import Text
from bracketlab.core.adaptation.evaluation import Measure
from bracketlab.core.adaptation.grid import Grid, evaluate
from bracketlab.core.adaptation.parser import Base
from bracketlab.core.formats import read_treebank
from bracketlab.core.model import no_progress
from bracketlab.core.tasks.models.adapting import Sources
from bracketlab.core.tasks.models.adapting_grid import gain_table
from support.data import DATA
from support.measuring import command_cost, print_table

HELD_OUT, TUNING = 3_000, 400
DEFAULT = Settings()
PAPER = Settings(distance=Distance.CITY_BLOCK, min_count=10, by_spelling=False)
MEASURES = Measure.ALL, Measure.UNSEEN, Measure.UNSEEN_TAGS, Measure.BRACKETS
TITLES = [measure.value for measure in MEASURES]


def gain_rows(bases, text, test):
    for name, base in bases.items():
        adapted = base.adapted_to(text, DEFAULT)
        before, after = (evaluate(parser, base, test) for parser in (base.parser, adapted))
        rows = [row for row in gain_table(before, after, "adapted") if row[0] in TITLES]
        yield name, *(original for _, original, *_ in rows)
        yield "… gain", *(f"{gain} ({interval})" for *_, gain, interval, _ in rows)


def context_rows(base, text, tuning):
    def figures(scores):
        return (f"{scores[measure].f1:.2f}" for measure in MEASURES)

    yield "not adapted", *figures(evaluate(base.parser, base, tuning))
    for settings, remark, kinds, dimensions in (
        (PAPER, ", the paper's rules", [Kind.BIGRAM], [200]),
        (DEFAULT, "", [Kind.BIGRAM], [200, 1_000]),
        (DEFAULT, "", [Kind.TRIGRAM, Kind.FOURGRAM, Kind.BAG_OF_WORDS], [1_000]),
    ):
        grid = Grid(base, tuning, [settings.neighbours], settings)
        for trial in grid.over_contexts(text, kinds, dimensions):
            yield f"`{trial.kind}`, D {trial.dimensions:,}{remark}", *figures(trial.scores)


def main():
    masc = read_treebank(DATA / "general/masc.mrg")
    craft, dev = (read_treebank(DATA / "craft" / name) for name in ("train.mrg", "dev-1000.mrg"))
    trained = Base.from_model(fusion.train(masc, fusion.Settings(from_scratch=True)).to_model())
    bases = {
        "fusion parser": trained,
        "PCFG": Base.from_model(train_pcfg(masc).to_model()),
        "built-in parser": Base.builtin(),
    }
    medline = list(Sources([DATA / "medline"]).sentences(no_progress))
    words = [tree.words for tree in craft]
    print_table(["`craft/dev-1000.mrg`", *TITLES], gain_rows(bases, Text(medline + words), dev))

    # The last articles' words are kept out of the text while the kind and D are picked.
    tuning = Random(0).sample([tree for tree in craft[-HELD_OUT:] if 3 <= len(tree) <= 40], TUNING)
    text = Text(medline + words[:-HELD_OUT])
    print_table(["Contexts", *TITLES], context_rows(trained, text, tuning))

    with tempfile.TemporaryDirectory() as folder:
        options = "--corpus", DATA / "medline", "-o", Path(folder, "model")
        seconds, peak = command_cost("adapt", "builtin", *options)
    print(f"`adapt builtin` on `medline/` takes {seconds:.1f} s of CPU time, and {peak:.0f} MB.")
