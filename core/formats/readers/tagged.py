"""A sentence a line, as word_TAG or word/TAG."""

import re
from collections.abc import Iterator
from dataclasses import replace

from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.formats.penn import check_length, unescape
from bracketlab.core.model import Document, Tree, document_from_trees

_TAG = re.compile(r"[A-Z][A-Za-z0-9$+|-]{0,7}|-[A-Z]{3}-|[^\w\s]{1,2}")
_COMMON_TAG = re.compile(r"NNP?S?|VB[DGNPZ]?|JJ|DT|IN|RB|CD|PRP|VV|PU|NOUN|VERB|ADJ|N[a-h][a-z]*")
_SAMPLE_CHARACTERS = 5_000


def is_tagged(file: InputFile) -> bool:
    return _separator(file) is not None


def read_tagged(file: InputFile) -> Iterator[Document]:
    separator = _separator(file) or "_"
    sentences = []
    for number, line in enumerate(file.lines(), start=1):
        pairs = [item.rpartition(separator)[::2] for item in line.split()]
        for position, (word, tag) in enumerate(pairs, start=1):
            if not (word and tag):
                raise file.error(f"word {position} is not written as word{separator}TAG.", number)
        words = [unescape(word) for word, _ in pairs]
        check_length(words, str(file.path), number)
        sentences.append(Tree(tuple(words), tuple(tag for _, tag in pairs)))
    yield replace(document_from_trees("", sentences), trees=())


def _separator(file: InputFile) -> str | None:
    """Nearly every word must have a tag, and some a well-known one: PATIENT_NAME is not tagged."""
    items = file.head[:_SAMPLE_CHARACTERS].split()
    for separator in "_/":
        pairs = [item.rpartition(separator) for item in items]
        tags = [tag for word, _, tag in pairs if word and _TAG.fullmatch(tag)]
        common = sum(1 for tag in tags if _COMMON_TAG.fullmatch(tag))
        if len(tags) >= 0.75 * len(items) and common > 0.15 * len(items):
            return separator
    return None
