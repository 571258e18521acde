"""`bracketlab adapt-grid`: Tables 1 and 2 of Mitchell and Steedman's paper."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from bracketlab.core.adaptation import Kind, Settings
from bracketlab.core.cli.commands import adapt
from bracketlab.core.cli.console import OutputOption, check_outputs, progress_bar, results, tell
from bracketlab.core.cli.options import Encoding, Format, TextColumn

_DEFAULT = Settings()
_DIMENSIONS = 50, 200, 1000
_NEIGHBOURS = 3, 10, 20


def command(
    model: adapt.Model,
    tuning: Annotated[Path, typer.Argument(metavar="TREEBANK", help="Gold to choose on.")],
    corpus: adapt.Corpus = None,
    ngrams: adapt.Ngrams = None,
    embeddings: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Vectors to try; may be repeated.")
    ] = None,
    test: Annotated[
        Path | None, typer.Option(metavar="TREEBANK", help="Other gold, to test the winner on.")
    ] = None,
    kind: Annotated[list[Kind] | None, typer.Option(help="May be repeated. [default: all]")] = None,
    dimensions: Annotated[
        list[int] | None, typer.Option("--dimensions", "-D", help=f"[default: {_DIMENSIONS}]")
    ] = None,
    neighbours: Annotated[
        list[int] | None, typer.Option("--neighbours", "-k", help=f"[default: {_NEIGHBOURS}]")
    ] = None,
    every_trial: Annotated[
        bool, typer.Option("--all", help="List every trial, not each kind's best.")
    ] = False,
    distance: adapt.DistanceOption = _DEFAULT.distance,
    min_count: adapt.MinCount = _DEFAULT.min_count,
    attested: adapt.Attested = None,
    by_spelling: adapt.BySpelling = True,
    output: OutputOption = None,
    encoding: Encoding = None,
    column: TextColumn = None,
    format: Format = None,
) -> None:
    """Find the best kind of context, D and k for adapting, and write the scores as TSV."""
    from bracketlab.core.tasks.models.adapting import Sources, load_base
    from bracketlab.core.tasks.models.adapting_grid import Choices, grid_tables, read_labelled_gold

    settings = Settings(
        distance=distance, min_count=min_count, attested=attested, by_spelling=by_spelling
    )
    sizes, counts = dimensions or _DIMENSIONS, neighbours or _NEIGHBOURS
    for extreme in (min, max):  # Refuse a value that is out of range now, not minutes later.
        replace(settings, dimensions=extreme(sizes), neighbours=extreme(counts))
    choices = Choices(kind or list(Kind), sizes, counts, embeddings or (), settings)
    sources = Sources(corpus or (), ngrams or (), encoding, column, format=format)
    inputs = Path(model), tuning, test, *sources.corpus, *sources.ngrams, *choices.embeddings
    check_outputs([output], inputs)

    gold = read_labelled_gold(tuning, encoding)
    held_out = read_labelled_gold(test, encoding) if test else []
    if shared := len({tree.words for tree in gold} & {tree.words for tree in held_out}):
        tell(f"{shared:,} test sentences are also tuning sentences, which flatters the gain.")
    with progress_bar() as progress:
        base = load_base(model)
        tables = list(grid_tables(base, sources, choices, gold, held_out, every_trial, progress))
    with results(output) as stream:
        print(*("\n".join(map("\t".join, rows)) for rows in tables), sep="\n\n", file=stream)
