"""The built-in terms model: `python -m bracketlab.core.recipes.terms CORPORA OUTPUT`."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.formats.penn import read_trees
from bracketlab.core.recipes.terms import fitting
from bracketlab.core.recipes.terms.evidence import compile_knowledge
from bracketlab.core.recipes.terms.labels import TEST, TRAINING, labelled_terms
from bracketlab.core.tasks.terms.judging import corpus_lines, read_decided_terms
from bracketlab.core.terms.counts import TermCounts
from bracketlab.core.terms.describing import Describer
from bracketlab.core.terms.knowledge import Knowledge
from bracketlab.core.terms.network import TermModel
from bracketlab.core.terms.structure import Structure, completed, right_branching
from bracketlab.core.terms.training import noun_phrases, treebank_lines
from bracketlab.core.terms.words import Words, spelt_words, stem, term_words

_NOTES = ("all-notes.csv", "clinic-notes.csv", "gp-notes.jsonl")
_DISEASES, _ANATOMY = ("doid", "mondo", "icd10cm"), ("uberon",)
_CRAFT_TERM_WEIGHT, _CRAFT_PHRASE_WEIGHT = 2.0, 1.0
_CRAFT_LEFT_SHARE = 0.7
"""The allowance for "left" is meant for clinical terms. This cancels it in research prose."""
_BUILT_IN, _THIN, _WITH_PROSE, _WITH_NOTES, _NOTES_ALONE = range(5)
_CLINICAL_BODIES = _BUILT_IN, _BUILT_IN, _THIN, _THIN, _WITH_PROSE, _WITH_NOTES, _NOTES_ALONE
_CRAFT_BODIES = _BUILT_IN, _THIN, *[_WITH_PROSE] * 5
"""Both kinds of term are seen with a corpus that holds them, so that a corpus marks neither."""


def build(corpora: Path) -> ModelFile:
    notes = _notes(corpora)
    diseases, anatomy = _names(corpora, _DISEASES), _names(corpora, _ANATOMY)
    treebank = read_trees(corpora / "craft" / "train.mrg")
    prose = treebank_lines(treebank)
    known = compile_knowledge(notes, diseases, anatomy, prose)

    # Some test terms recur as noun phrases of the training treebank.
    tested = [words for words, _ in read_decided_terms(corpora / "terms" / "dev.tsv")]
    held_out = set(map(_twin_key, (*tested, *map(term_words, labelled_terms(TEST)))))
    clinical = {spelt_words(term): groups for term, groups in labelled_terms(TRAINING).items()}
    terms = dict(read_decided_terms(corpora / "terms" / "train.tsv"))
    phrases = {
        words: completed(frozenset(s for s in spans if 1 < s[1] - s[0] < len(words)), words)
        for words, spans in noun_phrases(treebank)
        if words not in terms
    }
    taught = [
        example._replace(bodies=_CLINICAL_BODIES)
        for example in fitting.examples(_without(clinical, held_out), known)
    ]
    for labels, weight in (terms, _CRAFT_TERM_WEIGHT), (phrases, _CRAFT_PHRASE_WEIGHT):
        for example in fitting.examples(_without(labels, held_out), known):
            is_flat = example.structure == right_branching(len(example.run))
            share = 1 if is_flat else _CRAFT_LEFT_SHARE
            taught.append(example._replace(weight=weight * share, bodies=_CRAFT_BODIES))
    describers = _describers(known, notes, diseases, anatomy, prose)
    return TermModel(known, fitting.fit(fitting.TrainingSet(taught, describers, known))).to_model()


def _notes(corpora: Path) -> list[str]:
    """Each sentence once, and none of those that parsers are scored on."""

    def letters(text: str) -> str:
        return re.sub(r"[\W_]", "", text.lower())

    blocks = (corpora / "clinical" / "concepts-dev.conll").read_text(encoding="utf-8").split("\n\n")
    scored = {
        letters("".join(row.split("\t")[0] for row in block.splitlines())) for block in blocks
    }
    lines = corpus_lines(corpora / "notes" / name for name in _NOTES)
    return [line for line in dict.fromkeys(lines) if letters(line) not in scored]


def _names(corpora: Path, lists: Iterable[str]) -> list[str]:
    paths = (corpora / "terms" / "terminologies" / f"{name}.txt" for name in lists)
    return list(dict.fromkeys(name for p in paths for name in p.read_text("utf-8").splitlines()))


def _twin_key(words: Words) -> Words:
    return tuple(stem(word.lower()) for word in words)


def _without(
    labels: dict[Words, Structure], held_out: Collection[Words]
) -> list[tuple[Words, Structure]]:
    return [(words, groups) for words, groups in labels.items() if _twin_key(words) not in held_out]


def _describers(
    known: Knowledge,
    notes: Sequence[str],
    diseases: Sequence[str],
    anatomy: Sequence[str],
    prose: Sequence[str],
) -> list[Describer]:
    """What is built in; less of it, as for a rare term; and a user's corpus of papers or notes.

    The notes are added to the thin evidence, since they would add nothing to the whole. Last
    they stand alone, as a corpus does for words that the model has never met.
    """
    thin = replace(
        known,
        notes=TermCounts(notes[: len(notes) // 3]).tally,
        diseases=TermCounts(diseases[::2]).tally,
        anatomy=TermCounts(anatomy[::2]).tally,
        vocabulary=known.vocabulary[::2],
        vectors=known.vectors[::2],
    )
    nothing = TermCounts([]).tally
    ignorant = replace(thin, notes=nothing, diseases=nothing, anatomy=nothing)
    ignorant = replace(ignorant, vocabulary=known.vocabulary[::8], vectors=known.vectors[::8])
    return [
        Describer(known),
        Describer(thin),
        Describer(known, TermCounts(prose).tally),
        Describer(replace(thin, vocabulary=known.vocabulary, vectors=known.vectors), known.notes),
        Describer(ignorant, known.notes),
    ]
