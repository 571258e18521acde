"""Running a parser over a project's sentences, and bringing parsers in from files."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice, tee
from pathlib import Path

from bracketlab.core.formats.escapes import readable_name
from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.model import Parser, Progress, Sentence, no_progress
from bracketlab.core.model.parser import parse_all
from bracketlab.core.project import Analysis, Project
from bracketlab.core.tasks.corpus.parsing_files import NamedParser
from bracketlab.core.tasks.models.parsers import BUILT_IN_PARSERS, parser_from_model
from bracketlab.core.tasks.parallel import Batch, in_order

SENTENCES_A_BATCH = 2048


def parse_into_layer(
    project: Project,
    model: str,
    layer: str,
    ids: Sequence[int] | None = None,
    progress: Progress = no_progress,
    *,
    jobs: int | None = None,
) -> str:
    """Parse those sentences, or all, with the named parser. Gives the layer's name.

    `jobs` processes share the work; None leaves their number to the size of the work.
    """
    progress("Loading the parser", None)
    write_parses(project, NamedParser(model, project), model, layer, ids, progress, jobs)
    return layer


def write_parses(
    project: Project,
    parser: Parser,
    model: str,
    layer: str,
    ids: Sequence[int] | None,
    progress: Progress,
    jobs: int | None = 1,
) -> None:
    """Fill the layer, filed under the name `model`. Several jobs need a `NamedParser`."""
    wanted = project.sentences.ids() if ids is None else ids
    to_parse, to_file = tee(project.sentences.each(wanted))
    progress("Parsing", 0)
    batches = _batches((stored.sentence for stored in to_parse), len(wanted))
    analyses = in_order(partial(_analyses, parser), batches, jobs, "Parsing", progress)
    project.layers.write_parses(
        layer, model, zip(to_file, chain.from_iterable(analyses), strict=True)
    )


def _batches(sentences: Iterator[Sentence], count: int) -> Iterator[Batch[list[Sentence]]]:
    size = min(SENTENCES_A_BATCH, max(32, count // 20))  # A small project's bar moves too.
    done = 0
    while batch := list(islice(sentences, size)):
        done += len(batch)
        yield Batch(batch, done / count)


def _analyses(parser: Parser, sentences: list[Sentence]) -> list[Analysis]:
    return [Analysis.of_parse(parse) for parse in parse_all(parser, sentences)]


def import_model(project: Project, path: Path, progress: Progress = no_progress) -> str:
    """Keep a parser's model file in the project. Gives its name there."""
    progress("Checking the model", None)
    model = ModelFile.load(path)
    parser_from_model(model)
    stem = readable_name(path.stem)
    wanted = f"{stem} model" if stem in BUILT_IN_PARSERS else stem
    name = project.layers.unused_name(wanted)
    project.models.save(name, model)
    return name
