"""`bracketlab fragments`: list the tree fragments that recur in a treebank."""

from pathlib import Path
from typing import Annotated

import typer

from bracketlab.core.cli.console import OutputOption, check_outputs, progress_bar, results, tell
from bracketlab.core.cli.options import Encoding
from bracketlab.core.fusion import FragmentKind, fragment_bank
from bracketlab.core.tasks.tuning import tune_for_batches, without_collections


@without_collections()
def command(
    treebank: Annotated[Path, typer.Argument(metavar="TREEBANK", help="A file or a folder.")],
    kind: Annotated[
        FragmentKind, typer.Option(help="A node keeps all its children or none; or any of them.")
    ] = FragmentKind.STANDARD,
    output: OutputOption = None,
    encoding: Encoding = None,
) -> None:
    """List recurring tree fragments with their counts, commonest first."""
    tune_for_batches()
    from bracketlab.core.tasks.models.fusion import read_gold

    check_outputs([output], [treebank])
    trees = read_gold([treebank], encoding)
    bank = fragment_bank(trees, kind)
    with progress_bar() as progress:
        counts = bank.counts(progress)
    with results(output) as stream:
        stream.writelines(f"{fragment}\t{count}\n" for fragment, count in counts.items())
    if too_deep := len(trees) - len(bank.trees):
        tell(f"Trees left out as over {bank.MAX_DEPTH} levels deep: {too_deep:,}.")
