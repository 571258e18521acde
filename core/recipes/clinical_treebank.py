"""The model-labelled clinical treebank, put back onto the public notes that it points into."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from random import Random

from bracketlab.core.formats import read_sources
from bracketlab.core.formats.standoff import read_standoff, rebuild
from bracketlab.core.model import Document, Tree
from bracketlab.core.prepare import Pipeline
from bracketlab.resources import resource_path

SOURCES = ("all-notes.csv", "clinic-notes.csv", "gp-notes.jsonl")
FIRST, DOUBTED = "trees.jsonl", "doubted.jsonl"
"""The second has more training trees: those that a parser trained on the first was unsure of."""
_FOLDER = "clinical-treebank"
_MOST_WITH_ONE_BEGINNING, _WORDS_A_BEGINNING = 6, 4
"""Notes are full of set phrases, and a thousand copies of one teach no more than a few."""


def clinical_trees(data: Path, *files: str) -> dict[str, list[Tree]]:
    """By part: "train", "dev" and "test". The whole treebank, unless some files are named."""
    notes = [note for source in SOURCES for note in _notes(data, source)]
    parts = defaultdict(list)
    for name in files or (FIRST, DOUBTED):
        for line, _, tree in rebuild(notes, read_standoff(resource_path(_FOLDER, name))):
            parts[line.part].append(tree)
    return dict(parts)


def kept_out_notes(data: Path) -> list[Document]:
    """The notes of the dev trees, the test trees and the concept labels: nothing trains on them."""
    return [note for source in SOURCES for note in _notes(data, source) if _is_out(source, note)]


def unlabelled_sentences(data: Path) -> list[tuple[str, ...]]:
    """Varied sentences, shuffled, from the training notes, with no tree yet.

    The same wording recurs in other notes, so sentences are also kept out by their letters.
    """
    seen = {_letters(tree.words) for part in clinical_trees(data).values() for tree in part}
    seen |= {_letters(words) for words, _ in concept_sentences(data)}
    pipeline = Pipeline.for_words()
    sentences = [
        sentence.words
        for source in SOURCES
        for note in _notes(data, source)
        if not _is_out(source, note)
        for sentence in pipeline.sentences(note)
    ]
    Random(0).shuffle(sentences)
    varied = []
    beginnings: Counter[str] = Counter()
    for words in sentences:
        letters, beginning = _letters(words), _letters(words[:_WORDS_A_BEGINNING])
        if letters not in seen and beginnings[beginning] < _MOST_WITH_ONE_BEGINNING:
            seen.add(letters)
            beginnings[beginning] += 1
            varied.append(words)
    return varied


def concept_sentences(data: Path) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
    """The people-labelled concept set, which is only ever scored on: words and their BIO marks."""
    text = (data / "clinical" / "concepts-dev.conll").read_text(encoding="utf-8")
    for block in re.split(r"\n\s*\n", text.strip()):
        words, marks = zip(*(line.split("\t") for line in block.splitlines()), strict=True)
        yield words, marks


def _is_out(source: str, note: Document) -> bool:
    return any(note.name in names for names in _kept_out()[source].values())


@cache
def _kept_out() -> dict[str, dict[str, list[str]]]:
    return dict(json.loads(resource_path(_FOLDER, "kept-out.json").read_text(encoding="utf-8")))


def _letters(words: tuple[str, ...]) -> str:
    return re.sub(r"[^a-z0-9]", "", "".join(words).lower())


@cache
def _notes(data: Path, source: str) -> list[Document]:
    return list(read_sources([data / "notes" / source]))
