"""Puts MetaMap's concepts on documents. Its offsets drift, so each is checked against the text."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from bracketlab.core.model import Document, InputError, Mark
from bracketlab.core.prepare.semantic.mmi import Record, read_mmi
from bracketlab.core.prepare.semantic.terms import key_of
from bracketlab.core.prepare.semantic.types import clinical_ranks
from bracketlab.core.prepare.semantic.vocabulary import longest_first, overlaid

_NO_ID = re.compile(r"(0+|USER|stdin)?(\.tx)?")
_EXTENSIONS = re.compile(r"(\.(txt?|text|docx|out|mmi|gz))+$", re.IGNORECASE)


class _Word(NamedTuple):
    key: str
    sentence: int
    token: int
    offset: int


class MetaMapOutput:
    """The records of some MMI files. Only concepts of clinical types are used."""

    def __init__(self, paths: Iterable[Path]) -> None:
        self._records: dict[str, list[Record]] = defaultdict(list)
        for path in map(Path, paths):
            for record in read_mmi(path):
                named = path.name if _NO_ID.fullmatch(record.document) else record.document
                self._records[_bare_name(named)].append(record)

    def annotate(
        self, documents: Iterable[Document], on_flag: Callable[[InputError], None]
    ) -> Iterator[Document]:
        """Lay the concepts over those that prepared documents have, pairing them by name.

        `on_flag` hears of every record that could not be placed; its message holds no note text.
        """
        documents = iter(documents)
        first = list(islice(documents, 2))
        only_pair = len(first) == len(self._records) == 1
        unused = dict(self._records)
        for document in chain(first, documents):
            name = next(iter(self._records)) if only_pair else _bare_name(document.name)
            unused.pop(name, None)
            records = self._records.get(name)
            yield _with_records(document, records, on_flag) if records else document
        for name, (record, *_) in unused.items():
            cause = f'no document is called "{name}", so its records were left out.'
            on_flag(InputError(record.path, cause, record.line))


def _bare_name(name: str) -> str:
    """
    >>> {_bare_name(name) for name in ("notes/12.txt", "12.txt.out", "12.tx", "PMID 12")}
    {'12'}
    """
    return _EXTENSIONS.sub("", PurePosixPath(name).name).removeprefix("PMID").strip(" :-")


def _with_records(
    document: Document, records: list[Record], on_flag: Callable[[InputError], None]
) -> Document:
    index = _WordIndex(document)
    ranks = clinical_ranks()
    marks: dict[int, list[Mark]] = defaultdict(list)
    for record in sorted(records, key=lambda record: -record.score):
        clinical = [kind for kind in record.kinds if kind in ranks]
        if not clinical:
            continue
        kind = min(clinical, key=ranks.__getitem__)
        placed = _nearest(index.runs(record.texts), record.starts)
        for first, last in placed:
            marks[first.sentence].append(Mark(first.token, last.token + 1, kind))
        if missing := len(set(record.starts)) - len(placed):
            what = f"{missing} of this concept's places" if placed else "this concept"
            cause = f'left out {what}, since its words are not there in "{document.name}".'
            on_flag(InputError(record.path, cause, record.line))
    sentences = list(document.sentences)
    for at, found in marks.items():
        concepts = overlaid(longest_first(found), sentences[at].concepts)
        sentences[at] = replace(sentences[at], concepts=concepts)
    return replace(document, sentences=tuple(sentences))


def _nearest(runs: list[tuple[_Word, _Word]], starts: Iterable[int]) -> list[tuple[_Word, _Word]]:
    """Give each start the nearest run that is still free, exact ones first."""
    offsets = [first.offset for first, _ in runs]
    exact = set(offsets)
    placed = []
    for start in sorted(set(starts), key=lambda start: (start not in exact, start))[: len(runs)]:
        at = bisect_left(offsets, start)
        if at == len(offsets) or (at and start - offsets[at - 1] <= offsets[at] - start):
            at -= 1
        del offsets[at]
        placed.append(runs.pop(at))
    return placed


class _WordIndex:
    """A document's words without its punctuation, which MetaMap drops."""

    def __init__(self, document: Document) -> None:
        self._words = [
            _Word(key, sentence_at, token_at, token.start)
            for sentence_at, sentence in enumerate(document.sentences)
            for token_at, token in enumerate(sentence.tokens)
            for key in _plain_words(token.text)
        ]
        self._positions: dict[str, list[int]] = defaultdict(list)
        for position, word in enumerate(self._words):
            self._positions[word.key].append(position)

    def runs(self, texts: Iterable[str]) -> list[tuple[_Word, _Word]]:
        """The first and last word of each run in one sentence that has just a text's words."""
        spans = set()
        for wanted in filter(None, (sorted(_plain_words(text)) for text in texts)):
            anchors = min((self._positions.get(key, []) for key in wanted), key=len)
            for anchor in anchors:
                for start in range(max(anchor + 1 - len(wanted), 0), anchor + 1):
                    run = self._words[start : start + len(wanted)]
                    if run[0].sentence == run[-1].sentence and sorted(w.key for w in run) == wanted:
                        spans.add((start, start + len(wanted) - 1))
        return [(self._words[first], self._words[last]) for first, last in sorted(spans)]


def _plain_words(text: str) -> list[str]:
    return [word for word in key_of(text).split() if word.isalnum()]
