"""`bracketlab experiment`: the figures of Kate's paper, as tables."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from bracketlab.core.cli.commands import induce
from bracketlab.core.cli.console import OutputOption, check_outputs, progress_bar, results, tell
from bracketlab.core.cli.options import Encoding, Format, Inputs, KeepTags, TextColumn
from bracketlab.core.model import BracketlabError


def command(
    figure: Annotated[
        Literal["coverage", "accuracy", "size"],
        typer.Argument(help="Coverage or accuracy against the weight, or F1 against size."),
    ],
    inputs: Inputs,
    gold: Annotated[
        Path | None, typer.Option(metavar="TREEBANK", help="Needed for accuracy and size.")
    ] = None,
    weight: Annotated[
        list[float] | None, typer.Option(min=0, max=1, help="A weight to try; may be repeated.")
    ] = None,
    max_length: Annotated[
        int | None, typer.Option(min=1, help="In words. [default: 10; for size 10, 15 and 20]")
    ] = None,
    max_sentences: Annotated[int, typer.Option(min=1, help="The most to learn from.")] = 4_000,
    keep_tags: KeepTags = False,
    hard_rule: induce.HardRule = True,
    recursion: induce.Recursion = False,
    semantic_types: induce.SemanticTypes = True,
    beam: induce.Beam = 1,
    output: OutputOption = None,
    encoding: Encoding = None,
    column: TextColumn = None,
    format: Format = None,
) -> None:
    """Repeat an experiment of Kate's paper on grammar induction, and write its table as TSV."""
    from bracketlab.core.induction import Method, Settings
    from bracketlab.core.induction.experiments import FIGURES, Experiment
    from bracketlab.core.tasks.inputs import read_documents
    from bracketlab.core.tasks.models.induction_measures import read_gold

    if figure != "coverage" and gold is None:
        raise BracketlabError(f'"{figure}" scores against gold brackets: add --gold TREEBANK.')
    check_outputs([output], [*inputs, gold])
    settings = Settings(
        Method.MDL,
        hard_rule=hard_rule,
        recursion=recursion,
        semantic_types=semantic_types,
        beam=beam,
    )
    with progress_bar() as progress:
        trees = read_gold(gold, keep_tags) if gold else []
        documents = read_documents(
            inputs, keep_tags, encoding, column, progress=progress, format=format
        )
        sentences = [sentence for document in documents for sentence in document.sentences]
        experiment = Experiment(sentences, trees, settings, weight or (), max_length, max_sentences)
        found = FIGURES[figure](experiment, progress)
    with results(output) as stream:
        print(found.x_title, *found.series, sep="\t", file=stream)
        for x, *values in zip(found.xs, *found.series.values(), strict=True):
            print(f"{x:g}", *(f"{value:.2f}" for value in values), sep="\t", file=stream)
    tell(found.note)
