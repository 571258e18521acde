"""Judging a list of terms by a corpus, with no project."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from bracketlab.core.formats.writers.tables import Cell
from bracketlab.core.fusion import builtin_parser
from bracketlab.core.model import Document, InputError, Progress, Sentence, no_progress, tracked
from bracketlab.core.prepare import Pipeline
from bracketlab.core.tasks.inputs import read_documents
from bracketlab.core.tasks.passages import Reading
from bracketlab.core.terms.choosing import Verdict
from bracketlab.core.terms.counts import TermCounts
from bracketlab.core.terms.evidence import looks_monolithic, usages
from bracketlab.core.terms.fit import trigram_fits
from bracketlab.core.terms.lessons import Lessons
from bracketlab.core.terms.lists import read_entries
from bracketlab.core.terms.methods import Judge, Method
from bracketlab.core.terms.reviews import structure_of
from bracketlab.core.terms.structure import Structure, grouped, structure_name
from bracketlab.core.terms.words import MAX_WORDS, Words, running_text, spelt_words, term_words

COLUMNS = (
    *("term", "structure", "grouped", "confidence", "method", "occurrences"),
    *("g2_model1", "g2_model2", "g2_model3", "g2_model4", "note"),
)
TOO_LONG = f"a term has {MAX_WORDS} words at most"
_FALLBACKS = {True: "no evidence: judged by its words alone", False: "no evidence: taken as right"}


def corpus_lines(
    paths: Iterable[Path],
    encoding: str | None = None,
    column: str | None = None,
    progress: Progress = no_progress,
    jobs: int | None = 1,
    format: str | None = None,
) -> Iterator[str]:
    """The sentences of any readable files, with no more preparation than counting needs."""
    if files := list(paths):
        reading = Reading(files, Pipeline.for_words(), False, encoding, column, format, jobs=jobs)
        for lines in reading.each(_lines_of, "Reading the corpus", progress):
            yield from lines


def _lines_of(documents: list[Document]) -> list[list[str]]:
    return [[running_text(s, bool(each.trees)) for s in each.sentences] for each in documents]


def tagged_sentences(
    paths: Iterable[Path],
    encoding: str | None = None,
    column: str | None = None,
    progress: Progress = no_progress,
    jobs: int | None = 1,
    format: str | None = None,
) -> Iterator[Sentence]:
    """The sentences of any readable files, ready for `candidate_terms`."""
    pipeline = Pipeline(off=("second-tagger", "types"))
    documents = read_documents(
        paths, True, encoding, column, None, progress, pipeline, format=format, jobs=jobs
    )
    for document in documents:
        yield from document.sentences


def read_decided_terms(path: Path, encoding: str | None = None) -> list[tuple[Words, Structure]]:
    decided = [
        (words, structure)
        for entry in read_entries(path, encoding)
        if (structure := structure_of(words := term_words(entry.text), entry.review.decision))
    ]
    if not decided:
        cause = 'has no decisions to learn from: it needs a column "structure" of left or right.'
        raise InputError(path, cause)
    return decided


def judge_terms(
    terms: Sequence[str],
    counts: TermCounts,
    method: Method = Method.BEST,
    learn_from: Sequence[tuple[Words, Structure]] = (),
    progress: Progress = no_progress,
) -> Iterator[list[Cell]]:
    """A row of COLUMNS for each term, in order. One that is too long has only a note."""
    judge = Judge(counts, parser=builtin_parser)
    taught = map(judge.analysis, judge.outlines(words for words, _ in learn_from))
    structures = (groups for _, groups in tracked(learn_from, "Learning from decisions", progress))
    lessons = Lessons(zip(taught, structures, strict=True))
    spellings = [
        spelt if 0 < len(spelt := spelt_words(term)) <= MAX_WORDS else () for term in terms
    ]
    shapes = judge.outlines(filter(None, spellings))
    for term, spelt in zip(tracked(terms, "Judging terms", progress), spellings, strict=True):
        if not spelt:
            yield [term, *[None] * (len(COLUMNS) - 2), TOO_LONG if term_words(term) else "no words"]
            continue
        words, shape = term_words(term), next(shapes)
        if method is Method.BEST:
            verdict = lessons.verdict(judge.analysis(shape))
        else:
            verdict = judge.counted(shape.for_counting(spelt), method)
        found = usages(counts, words) if len(counts.corpus) else []
        fits = trigram_fits(counts.table(words)) if found and len(words) == 3 else ()
        yield [
            term,
            structure_name(words, verdict.structure),
            grouped(spelt, verdict.structure),
            verdict.confidence and round(verdict.confidence, 3),
            method.value,
            found[0].times if found else 0,
            *(round(fit, 6) for fit in fits),
            *[None] * (4 - len(fits)),
            _note(verdict, method, bool(found) and looks_monolithic(found)),
        ]


def _note(verdict: Verdict, method: Method, may_be_fixed: bool) -> str:
    notes = {
        "a weak guess": verdict.is_weak,
        _FALLBACKS[method is Method.BEST]: not verdict.has_evidence,
        "may be monolithic": may_be_fixed,
    }
    return "; ".join(note for note, holds in notes.items() if holds)
