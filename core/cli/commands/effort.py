import json
from pathlib import Path
from typing import Annotated

import typer

from bracketlab.core.cli.console import OutputOption, check_outputs, progress_bar, results
from bracketlab.core.cli.options import AsJson, Encoding
from bracketlab.core.model.wording import counted


def command(
    treebank: Annotated[Path, typer.Argument(metavar="TREEBANK", help="The gold trees.")],
    as_json: AsJson = False,
    model: Annotated[str, typer.Option(help="The parser that suggests.")] = "builtin",
    output: OutputOption = None,
    encoding: Encoding = None,
) -> None:
    """Count the edits that a simulated annotator needs to reach these trees."""
    from bracketlab.core.formats.treebanks import read_treebank
    from bracketlab.core.tasks.annotating.effort import measure_effort
    from bracketlab.core.tasks.models.parsers import load_parser

    check_outputs([output], [treebank, Path(model)])
    trees = read_treebank(treebank, encoding)
    with progress_bar() as progress:
        effort = measure_effort(trees, load_parser(model), progress)
    with results(output) as stream:
        if as_json:
            print(json.dumps(effort._asdict()), file=stream)
        else:
            over = counted(effort.sentences, "sentence")
            print(f"Mean edits a sentence, over {over}", file=stream)
            for title, edits in (
                ("from nothing", effort.from_scratch),
                ("with suggestions", effort.with_suggestions),
                ("with re-parsing", effort.with_reparse),
                ("  and re-attaching", effort.with_reattaching),
                ("  and learning", effort.with_learning),
                ("  and both", effort.with_reattaching_and_learning),
                ("  and re-attaching, offers", effort.with_offers),
                ("  and all three", effort.with_everything),
            ):
                print(f"  {title:28}{edits:6.2f}", file=stream)
