"""`bracketlab copy-grammar`: the hand-written grammar's files, to edit."""

from pathlib import Path
from typing import Annotated

import typer

from bracketlab.core.cli.console import tell


def command(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A new or empty folder.")],
) -> None:
    """Copy the hand-written grammar into a folder, where you can change it."""
    from bracketlab.core.grammar import copy_grammar

    copy_grammar(folder)
    tell(f"Copied. Edit the files, then use them with: bracketlab parse INPUT --model {folder}")
