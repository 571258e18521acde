"""`bracketlab coverage`: how many sentences the hand-written grammar parses, with three inputs."""

import json
from pathlib import Path
from typing import Annotated

import typer

from bracketlab.core.cli.console import OutputOption, check_outputs, progress_bar, results
from bracketlab.core.cli.options import AsJson, Encoding, Format, Inputs, KeepTags, TextColumn
from bracketlab.core.model.wording import counted


def command(
    inputs: Inputs,
    sample: Annotated[int, typer.Option(min=0, help="Sentences to draw; 0 for all.")] = 200,
    seed: Annotated[int, typer.Option(help="Another seed draws another sample.")] = 0,
    grammar: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="An edited copy of the grammar.")
    ] = None,
    failures: Annotated[
        bool, typer.Option("--failures", help="List the sentences that do not parse.")
    ] = False,
    as_json: AsJson = False,
    output: OutputOption = None,
    keep_tags: KeepTags = False,
    encoding: Encoding = None,
    column: TextColumn = None,
    format: Format = None,
) -> None:
    """Count complete parses from words alone, with content tags, and with the full mark-up."""
    from bracketlab.core.grammar import load_parser
    from bracketlab.core.prepare import Pipeline
    from bracketlab.core.tasks.evaluating.grammar_coverage import measure_coverage, sample_sentences
    from bracketlab.core.tasks.inputs import read_documents

    check_outputs([output], [*inputs, grammar])
    parser = load_parser(grammar)
    with progress_bar() as progress:
        # Only the sample needs marking up, and the parser sees to that.
        pipeline = Pipeline.for_words()
        documents = read_documents(
            inputs, keep_tags, encoding, column, None, progress, pipeline, format=format
        )
        found = measure_coverage(parser, sample_sentences(documents, sample, seed), seed, progress)

    rows = [(given.name.lower(), given.value, count) for given, count in found.complete.items()]
    rows.append(("shuffled", "the same, words shuffled", found.shuffled))
    failed = [sentence.text for sentence in found.failures] if failures else []
    with results(output) as stream:
        if as_json:
            report = {key: round(found.percent(count), 2) for key, _, count in rows}
            listed = {"failures": failed} if failures else {}
            record = {"sentences": found.sentences, **report, **listed}
            print(json.dumps(record, ensure_ascii=False), file=stream)
            return
        print(f"Complete parses of {counted(found.sentences, 'sentence')}", file=stream)
        for _, title, count in rows:
            print(f"{title:<26}{count:>7,}{found.percent(count):>8.1f}%", file=stream)
        if failed:
            print("\nNot parsed:", *failed, sep="\n", file=stream)
