"""`bracketlab vocabulary`: the user's own term lists."""

from pathlib import Path
from typing import Annotated

import typer

from bracketlab.core.cli.console import progress_bar, tell
from bracketlab.core.model.wording import counted


def command(
    lists: Annotated[
        list[Path] | None,
        typer.Argument(help="Term–type tables, or a folder with MRCONSO.RRF and MRSTY.RRF."),
    ] = None,
    remove: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Forget a list that was loaded.")
    ] = None,
) -> None:
    """Keep term lists for every later command and project, and name those that are kept."""
    from bracketlab.core.prepare.semantic import installed

    for name in remove or []:
        installed.remove_list(name)
    for path in lists or []:
        with progress_bar() as progress:
            name, count = installed.install_list(path, progress)
        tell(f'Loaded "{name}": {counted(count, "term")}.')
    kept = installed.installed_lists()
    if not kept:
        tell("No lists are loaded: only the built-in terms are used.")
    for term_list in kept:
        print(term_list.name)
