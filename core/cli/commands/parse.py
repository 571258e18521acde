from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from bracketlab.core.cli import options
from bracketlab.core.cli.console import OutputOption, check_outputs, progress_bar, results, tell
from bracketlab.core.cli.options import Encoding, Jobs, KeepTags, TextColumn
from bracketlab.core.formats.escapes import readable_name
from bracketlab.core.model import BracketlabError, Document, InputError
from bracketlab.core.model.parser import BatchParser
from bracketlab.core.tasks.tuning import tune_for_batches

_MODEL_HELP = "A model file, a grammar's folder, or builtin, grammar, chunks, right or left."


class Format(StrEnum):
    PTB = "ptb"
    JSONL = "jsonl"


def command(
    inputs: Annotated[
        list[Path] | None, typer.Argument(metavar="INPUT...", help="Files or folders.")
    ] = None,
    model: Annotated[str, typer.Option(help=_MODEL_HELP)] = "builtin",
    keep_tags: KeepTags = False,
    to: Annotated[Format, typer.Option(help="ptb or jsonl.")] = Format.PTB,
    output: OutputOption = None,
    encoding: Encoding = None,
    column: TextColumn = None,
    format: options.Format = None,
    text: Annotated[str | None, typer.Option(help="Parse this, in place of files.")] = None,
    jobs: Jobs = None,
) -> None:
    """Write one tree a sentence."""
    tune_for_batches()
    from bracketlab.core.tasks.corpus.parsing_files import NamedParser, parsed_texts
    from bracketlab.core.tasks.models.parsers import pipeline_for
    from bracketlab.core.tasks.passages import Reading

    if bool(inputs) == (text is not None):
        raise typer.BadParameter('give either files to parse or --text "…".')
    if text is not None and not text.strip():
        raise BracketlabError("--text has no words to parse.")
    check_outputs([output], [*(inputs or ()), Path(model)])
    named = NamedParser(model)
    pipeline = pipeline_for(named.parser)
    as_texts = partial(parsed_texts, named, to is Format.JSONL)
    problems: list[InputError] = []
    with results(output) as stream, progress_bar() as progress:
        if inputs:
            reading = Reading(
                *(inputs, pipeline, keep_tags, encoding, column, format),
                on_error=problems.append,
                jobs=jobs,
                wide_batches=isinstance(named.parser, BatchParser),
            )
            texts = reading.each(as_texts, "Parsing", progress, check_first=True)
        else:
            texts = iter(as_texts([pipeline.prepare(Document("text", readable_name(text or "")))]))
        has_written = has_warned = False
        for lines, warning in texts:
            if warning and not has_warned:
                tell(f"bracketlab: {warning}")
                has_warned = True
            stream.write(lines)
            has_written |= bool(lines)
        if problems and not has_written:
            raise problems[0]
    for problem in problems:
        tell(f"bracketlab: {problem}")
    if problems:
        raise typer.Exit(1)
