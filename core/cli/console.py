"""Results go to standard output or a file; progress and messages to standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, TextIO

import typer

from bracketlab.core.formats.files import replacing
from bracketlab.core.model import Progress, no_progress

OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write here, not to standard output.")
]


def tell(message: object) -> None:
    print(message, file=sys.stderr)


@contextmanager
def results(path: Path | None) -> Iterator[TextIO]:
    if path is None:
        yield sys.stdout
        return
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as stream:
        yield stream


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal; silence in a pipe or a log."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich import progress
    from rich.console import Console

    columns = progress.TextColumn("{task.description}", markup=False), progress.BarColumn()
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=1)
        yield lambda message, share: bar.update(task, description=message, completed=share)
