from pathlib import Path
from typing import Annotated

import typer

from bracketlab.core.cli.console import OutputOption, results
from bracketlab.core.formats.treebanks import TREE_WRITERS


def command(
    inputs: Annotated[list[Path], typer.Argument(metavar="INPUT...", help="Files or folders.")],
    to: Annotated[str, typer.Option(help=f"One of {', '.join(TREE_WRITERS)}.")] = "ptb",
    output: OutputOption = None,
    encoding: Annotated[str | None, typer.Option(help="Only if it cannot be found.")] = None,
) -> None:
    """Write trees in another format."""
    from bracketlab.core.tasks.converting import convert

    with results(output) as stream:
        convert(inputs, to, stream, encoding)
