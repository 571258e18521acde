"""`bracketlab train`: teach the fusion parser from treebanks."""

from pathlib import Path
from typing import Annotated

import typer

from bracketlab.core.cli.console import progress_bar, tell
from bracketlab.core.cli.options import Encoding
from bracketlab.core.fusion import FragmentKind, Method, Settings, Substitution, train
from bracketlab.core.model import InputError

Treebanks = Annotated[
    list[Path], typer.Argument(metavar="TREEBANK...", help="Labelled or bare; files or folders.")
]
FromScratch = Annotated[
    bool, typer.Option("--from-scratch", help="Use no built-in model, not even the tagger.")
]
Fragments = Annotated[
    bool, typer.Option(help="Keep a fragment bank. It holds the gold sentences themselves.")
]
Amount = Annotated[
    Substitution | None,
    typer.Option(help="How much fragments may change. [default: held-out trees decide]"),
]
AsBuiltin = Annotated[
    bool, typer.Option("--as-builtin", help="Follow the built-in model's recipe instead (slow).")
]


def command(
    treebanks: Treebanks,
    output: Annotated[Path, typer.Option("--output", "-o", help="The model file to write.")],
    from_scratch: FromScratch = False,
    fragments: Fragments = True,
    kind: Annotated[FragmentKind, typer.Option(help="Of fragments.")] = FragmentKind.STANDARD,
    substitution: Amount = None,
    method: Annotated[Method, typer.Option(help="cascade is the paper's.")] = Method.CHART,
    punctuation: Annotated[bool, typer.Option(help="The cascade's punctuation handling.")] = True,
    as_builtin: AsBuiltin = False,
    encoding: Encoding = None,
) -> None:
    """Train the fusion parser on gold trees."""
    from bracketlab.core.tasks.fusion import describe, read_gold, train_builtin

    if output.is_dir() or not output.parent.is_dir():
        cause = "it is a folder" if output.is_dir() else "its folder does not exist"
        raise InputError(output, f"cannot be written: {cause}.")
    if output.is_file() and any(path.exists() and path.samefile(output) for path in treebanks):
        raise InputError(output, "is also an input, and would be lost. Choose another output.")
    with progress_bar() as progress:
        if as_builtin:
            parser = train_builtin(treebanks, progress)
        else:
            bank = kind if fragments else None
            settings = Settings(from_scratch, method, punctuation, bank, substitution)
            parser = train(read_gold(treebanks, encoding), settings, progress)
    parser.to_model().save(output)
    tell(f"{describe(parser)}.")
    if parser.bank:
        tell(f"Substitution: {parser.substitution.wording}.")
        tell(f"{output} holds the text of {len(parser.bank.trees):,} gold trees; share it as such.")
