"""`bracketlab terms`: the inner structure of each term in a list."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from bracketlab.core.cli.console import OutputOption, check_outputs, progress_bar, results, tell
from bracketlab.core.cli.options import Encoding, Format, Jobs, TextColumn
from bracketlab.core.model import BracketlabError


def command(
    corpus: Annotated[
        list[Path] | None,
        typer.Option(metavar="INPUT", help="Text that adds to what is built in; may be repeated."),
    ] = None,
    term_list: Annotated[
        Path | None,
        typer.Argument(metavar="[LIST]", help="Text, CSV or XLSX; else the corpus's own terms."),
    ] = None,
    method: Annotated[
        Literal["best", "g2", "chi2", "dice", "adjacency", "dependency"],
        typer.Option(help="best is a learnt mix of the evidence; g2 is the paper's."),
    ] = "best",
    learn_from: Annotated[
        Path | None, typer.Option(metavar="GOLD", help="Decided terms for best to learn from.")
    ] = None,
    found_only: Annotated[
        bool, typer.Option("--found-only", help="Keep LIST to the corpus's noun phrases.")
    ] = False,
    top: Annotated[int | None, typer.Option(min=1, help="Only so many terms.")] = None,
    output: OutputOption = None,
    encoding: Encoding = None,
    column: TextColumn = None,
    jobs: Jobs = None,
    format: Format = None,
) -> None:
    """Decide which words of each term belong together."""
    from bracketlab.core.formats.writers.tables import write_delimited, write_table
    from bracketlab.core.tasks.terms import judging as task
    from bracketlab.core.terms import Method, TermCounts, candidate_terms
    from bracketlab.core.terms.lists import read_entries, term_keys

    if learn_from and method != "best":
        raise BracketlabError(f"{method} does not learn; --learn-from needs --method best.")
    corpus = corpus or []
    if not corpus and (found_only or not term_list):
        wanted = "--found-only needs" if term_list else "Give a LIST of terms, or"
        raise BracketlabError(f"{wanted} a --corpus to find terms in.")
    if not corpus and method != "best":
        raise BracketlabError(f"{method} only counts, so it needs a --corpus to count in.")
    check_outputs([output], [*corpus, term_list, learn_from])
    entries = read_entries(term_list, encoding, decisions=False) if term_list else []
    decided = task.read_decided_terms(learn_from, encoding) if learn_from else []
    with progress_bar() as progress:
        terms = [entry.text for entry in entries]
        if found_only or not entries:
            sentences = task.tagged_sentences(corpus, encoding, column, progress, jobs, format)
            found = candidate_terms(sentences, set(term_keys(entries)) or None)
            terms = [term for term, _ in found]
        counts = TermCounts(task.corpus_lines(corpus, encoding, column, progress, jobs, format))
        rows = list(task.judge_terms(terms[:top], counts, Method(method), decided, progress))
    if output and output.suffix.lower() in (".xlsx", ".csv"):
        write_table(output, task.COLUMNS, rows)
    else:
        with results(output) as stream:
            write_delimited(stream, task.COLUMNS, rows)
    if unjudged := sum(row[1] is None for row in rows):
        tell(f"Lines left without a structure, as {task.TOO_LONG}: {unjudged:,}.")
