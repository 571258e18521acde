"""`bracketlab prepare`: sentences, tokens, tags and semantic types."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from bracketlab.core.cli.console import (
    OutputOption,
    check_outputs,
    progress_bar,
    results,
    tell,
    tell_omissions,
)
from bracketlab.core.cli.options import Encoding, Format, Inputs, Jobs, KeepTags, TextColumn
from bracketlab.core.formats.account import ReadingReport
from bracketlab.core.model import BracketlabError, InputError
from bracketlab.core.tasks.tuning import tune_for_batches

_STAGES = (
    "sentences, tokens, numbers, multiwords, formulae, parentheses, tags, lemmas, retagging, types"
)


def command(
    inputs: Inputs,
    to: Annotated[Literal["jsonl", "xml"], typer.Option(help="The format to write.")] = "jsonl",
    output: OutputOption = None,
    encoding: Encoding = None,
    column: TextColumn = None,
    format: Format = None,
    keep_tags: KeepTags = False,
    second_tagger: Annotated[
        bool, typer.Option("--second-tagger", help="Mark where a second, slow tagger disagrees.")
    ] = False,
    without: Annotated[
        list[str] | None, typer.Option(metavar="STAGE", help=f"Switch off one of: {_STAGES}.")
    ] = None,
    vocabulary: Annotated[
        list[Path] | None,
        typer.Option(help="A term–type table, or a folder with MRCONSO.RRF and MRSTY.RRF."),
    ] = None,
    metamap: Annotated[
        list[Path] | None, typer.Option(help="MetaMap's fielded MMI output for these documents.")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Find sentences, sections, tokens, tags, lemmas, units and semantic types."""
    tune_for_batches()
    from bracketlab.core.prepare import Pipeline
    from bracketlab.core.prepare.semantic import default_vocabulary
    from bracketlab.core.tasks.corpus.preparing import write_prepared

    check_outputs([output], [*inputs, *(vocabulary or ()), *(metamap or ())])
    off = [stage.strip() for stages in without or [] for stage in stages.split(",")]
    faults: list[InputError] = []
    reading = ReadingReport()

    def report(fault: InputError) -> None:
        faults.append(fault)
        tell(f"bracketlab: {fault}")

    with progress_bar() as progress, results(output) as stream:
        pipeline = Pipeline(
            off if second_tagger else [*off, "second-tagger"],
            default_vocabulary(vocabulary, progress) if vocabulary else None,
        )
        written = write_prepared(
            inputs,
            to,
            stream,
            pipeline,
            keep_tags=keep_tags,
            encoding=encoding,
            column=column,
            format=format,
            report=reading,
            metamap=metamap or (),
            on_error=report,
            on_flag=tell,
            progress=progress,
            jobs=jobs,
        )
        tell_omissions(reading)
        if not written:
            raise typer.Exit(1)  # Inside the block, so that an older output file stays.
    if faults:
        raise BracketlabError(
            f"documents prepared: {written:,}; inputs passed over: {len(faults):,}."
        )
