"""How accurate the induced grammars are, and how they generalise on real notes."""

from dataclasses import replace

from bracketlab.core.formats.penn import read_trees
from bracketlab.core.induction import Method, Settings, induce, parser_of
from bracketlab.core.induction.attachment.method import STATISTICS_OFF
from bracketlab.core.induction.experiments import Experiment
from bracketlab.core.induction.wording import production_text
from bracketlab.core.model import Sentence
from bracketlab.core.scoring import BASELINES, UNLABELLED, score
from bracketlab.core.tasks.inputs import read_documents
from support.data import DATA

MDL = Settings(Method.MDL)
TREEBANKS = {
    "CRAFT ≤ 10": ("craft/upto10.mrg", 0),
    "CRAFT ≤ 20": ("craft/upto20.mrg", 0),
    "HIT (Chinese, clinical)": ("chinese/hit-sample.mrg", 0),
    "Sinica, second half": ("chinese/sinica.mrg", 5_000),
}


def sentences_in(name, keep_tags=False):
    return [each for found in read_documents([DATA / name], keep_tags) for each in found.sentences]


def scores_on(name, first):
    gold = read_trees(DATA / name)[first:]
    sentences = sentences_in(name, keep_tags=True)[first:]

    def f1(trees):
        found = score(gold, list(trees), UNLABELLED)
        assert not found.skipped
        return found.f1

    def f1_of(parser, inputs=sentences):
        return f1(parser.parse(each).tree for each in inputs)

    scores = {f"baseline: {each.name}": f1_of(each) for each in BASELINES.values()}
    for title, settings in {
        "`mdl`, weight 0.8": MDL,
        "`mdl`, weight 0.5": replace(MDL, grammar_weight=0.5),
        "`mdl`, 0.8, no hard rule": replace(MDL, hard_rule=False),
        "`mdl`, 0.8, no semantic types": replace(MDL, semantic_types=False),
    }.items():
        scores[title] = f1_of(parser_of(induce(sentences, settings)))
    run = induce(sentences)
    for title, step in {
        "`best`: punctuation": 1,
        "+ noun chunks": 2,
        "+ table of classes (**statistics off**)": STATISTICS_OFF,
        "+ one round of learning": STATISTICS_OFF + 1,
    }.items():
        scores[title] = f1(
            each.tree(run.brackets_at(at, step)) for at, each in enumerate(sentences)
        )
    scores["+ ten rounds (**`best`**)"] = f1_of(parser_of(run))
    codes = {tag: f"#{at}" for at, tag in enumerate(sorted({t for g in gold for t in g.tags}))}
    opaque = [Sentence.from_words(tree.words, [codes[tag] for tag in tree.tags]) for tree in gold]
    scores["`best`, every tag renamed to a number"] = f1_of(parser_of(induce(opaque)), opaque)
    return scores


def print_table(header, rows):
    for cells in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(cells), "|")
    print(flush=True)


def main():
    columns = [scores_on(*source) for source in TREEBANKS.values()]
    rows = [[title, *(f"{column[title]:.1f}" for column in columns)] for title in columns[0]]
    print_table(["Unlabelled F1, gold tags", *TREEBANKS], rows)

    notes = sentences_in("notes/discharge")
    variants = {
        "as in the paper": MDL,
        "with recursion": replace(MDL, recursion=True),
        "no semantic types": replace(MDL, semantic_types=False),
    }
    figures = {
        name: Experiment(notes, (), each).coverage_by_weight() for name, each in variants.items()
    }
    first = figures["as in the paper"]
    rows = [
        [name, *(f"{y:.0f}" for y in each.series["coverage"])] for name, each in figures.items()
    ]
    print_table(["Coverage of novel sentences (%), by weight", *(f"{x:g}" for x in first.xs)], rows)
    print(first.note, end="\n\n")

    run = induce(notes, MDL)
    made = [
        run.production(run.productions_at(at, run.symbol_made_at(at))[0], run.symbols_at(at))
        for at in range(1, 13)
    ]
    print("The first symbols:", "; ".join(f"`{production_text(run, each)}`" for each in made))
