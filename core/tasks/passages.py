"""From files to prepared documents and on to results, in batches that workers can share.

A note goes to a worker as raw text, which costs next to nothing to send. A large document, such as
a treebank, is split into sentences here and goes in passages.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO, TypeAlias, TypeVar

from bracketlab.core.formats.account import ReadingReport
from bracketlab.core.formats.folders import raise_error
from bracketlab.core.formats.sources import read_sources
from bracketlab.core.model import Document, InputError, Progress, Sentence, Tree
from bracketlab.core.prepare.pipeline import Pipeline, is_marked_up
from bracketlab.core.tasks.parallel import Batch, in_order

Result = TypeVar("Result")

CHARACTERS_A_BATCH = 32_000
"""About a second of parsing. It never depends on the number of jobs, so results cannot either."""
_WIDENING = 4
_PARTS_OF_THE_REST = 3


class _Passage(NamedTuple):
    """Some sentences of a large document, with their stretch of its text."""

    name: str
    text: str
    sentences: list[Sentence]
    trees: tuple[Tree | None, ...]
    is_marked_up: bool
    is_last: bool


_Entry: TypeAlias = Document | _Passage | InputError
_Entries: TypeAlias = Iterator[tuple[_Entry, float | None]]
"""Each with the share of the input that lies before its end. Faults keep their place in line."""


@dataclass(frozen=True)
class Reading:
    """What to read and how; most fields are arguments of `inputs.read_documents`."""

    paths: Sequence[Path]
    pipeline: Pipeline
    keep_tags: bool = False
    encoding: str | None = None
    column: str | None = None
    format: str | None = None
    report: ReadingReport | None = None
    on_error: Callable[[InputError], None] | None = None
    jobs: int | None = None
    wide_batches: bool = False
    """For work that is quicker on many sentences at once."""

    def documents(self, progress: Progress) -> Iterator[Document]:
        """Whole and prepared."""
        for document, _ in self._results(list, self._entries(), "Preparing", progress):
            yield document

    def each(
        self,
        finish: Callable[[list[Document]], list[Result]],
        message: str,
        progress: Progress,
        check_first: bool = False,
    ) -> Iterator[Result]:
        """What `finish`, run by workers, makes of each prepared document or passage.

        A fault far into a large document stops it there, unless `check_first`: then the document
        is split twice, and gives all or nothing.
        """
        for result, _ in self._results(finish, self._in_passages(check_first), message, progress):
            yield result

    def write(
        self,
        as_texts: Callable[[list[Document]], list[str]],
        stream: TextIO,
        message: str,
        progress: Progress,
    ) -> int:
        """Write what `each` would give, and give the number of documents that were finished."""
        written = 0
        entries = self._in_passages(check_first=False)
        for text, ends_document in self._results(as_texts, entries, message, progress):
            stream.write(text)
            written += ends_document
        return written

    def _results(
        self,
        finish: Callable[[list[Document]], list[Result]],
        entries: _Entries,
        message: str,
        progress: Progress,
    ) -> Iterator[tuple[Result, bool]]:
        work = partial(_worked, self.pipeline, self.keep_tags, finish)
        batches = _batches(entries, CHARACTERS_A_BATCH * (_WIDENING if self.wide_batches else 1))
        for outcomes in in_order(work, batches, self.jobs, message, progress):
            for outcome in outcomes:
                if isinstance(outcome, InputError):
                    (self.on_error or raise_error)(outcome)
                else:
                    yield outcome

    def _entries(self) -> _Entries:
        faults: list[InputError] = []
        share: float | None = 0.0

        def note(_: str, reached: float | None) -> None:
            nonlocal share
            share = reached

        for document in read_sources(
            self.paths,
            self.encoding,
            self.column,
            faults.append,
            format=self.format,
            report=self.report,
            progress=note,
        ):
            yield from ((fault, share) for fault in faults)
            faults.clear()
            yield document, share
        yield from ((fault, share) for fault in faults)

    def _in_passages(self, check_first: bool) -> _Entries:
        before = 0.0
        for entry, share in self._entries():
            if isinstance(entry, Document) and len(entry.text) > CHARACTERS_A_BATCH:
                try:
                    for _ in self.pipeline.split(entry) if check_first else ():
                        pass
                    for passage, part in self._passages(entry):
                        yield passage, share and before + part * (share - before)
                except InputError as error:
                    yield error, share
            else:
                yield entry, share
            if isinstance(entry, Document):
                before = share or before

    def _passages(self, document: Document) -> Iterator[tuple[_Passage, float]]:
        is_ready = is_marked_up(document)
        held: list[Sentence] = []
        trees = iter(document.trees)

        def passage(is_last: bool) -> _Passage:
            text = document.text[held[0].start : max(each.end for each in held)] if held else ""
            own = tuple(islice(trees, len(held)))
            return _Passage(document.name, text, held, own, is_ready, is_last)

        for each in (
            document.sentences if is_ready else self.pipeline.split(document, self.keep_tags)
        ):
            if held and held[-1].end - held[0].start >= CHARACTERS_A_BATCH:
                yield passage(is_last=False), each.start / len(document.text)
                held = []
            held.append(each)
        yield passage(is_last=True), 1.0


def _batches(entries: _Entries, widest: int) -> Iterator[Batch[list[_Entry]]]:
    """The first is narrow, to show progress soon; so are the last, for workers to end together."""
    held: list[_Entry] = []
    read, share, full_at = 0, None, CHARACTERS_A_BATCH
    for entry, share in entries:
        held.append(entry)
        read += 0 if isinstance(entry, InputError) else len(entry.text)
        if read >= full_at:
            yield Batch(held, share)
            part = int(read * (1 / share - 1) / _PARTS_OF_THE_REST) if share else widest
            held, full_at = [], read + max(CHARACTERS_A_BATCH, min(widest, part))
    if held:
        yield Batch(held, share)


def _worked(
    pipeline: Pipeline,
    keep_tags: bool,
    finish: Callable[[list[Document]], list[Result]],
    entries: list[_Entry],
) -> list[tuple[Result, bool] | InputError]:
    """For each entry, its fault; or its result and whether it ends a document."""
    prepared = [_prepared(entry, pipeline, keep_tags) for entry in entries]
    results = iter(finish([each for each in prepared if isinstance(each, Document)]))
    return [
        each
        if isinstance(each, InputError)
        else (next(results), not isinstance(entry, _Passage) or entry.is_last)
        for entry, each in zip(entries, prepared, strict=True)
    ]


def _prepared(entry: _Entry, pipeline: Pipeline, keep_tags: bool) -> Document | InputError:
    if isinstance(entry, InputError):
        return entry
    if isinstance(entry, _Passage):
        sentences: Iterable[Sentence] = entry.sentences
        padding = " " * entry.sentences[0].start if entry.sentences else ""  # Offsets still fit.
        ready = sentences if entry.is_marked_up else pipeline.mark_up_all(sentences)
        return Document(entry.name, padding + entry.text, tuple(ready), entry.trees)
    try:
        return pipeline.prepare(entry, keep_tags)
    except InputError as error:
        if not is_fault_of(entry, error):
            raise
        return error


def is_fault_of(document: Document, error: InputError) -> bool:
    """A fault in a word list is no fault of the document's, and would recur with each."""
    return error.source == document.name
