"""Compiling the shipped counts and word vectors from public notes and terminologies."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.counting import Corpus
from bracketlab.core.fusion.encoder.encoder import ENCODERS
from bracketlab.core.terms.knowledge import Knowledge, stored_vectors
from bracketlab.core.terms.tally import Tally, is_content_word
from bracketlab.core.terms.words import WORD, fold, stem

_HIDDEN = "hidden·word"
_TITLES = frozenset(["dr", "mr", "mrs", "ms", "miss", "doctor", "prof", "professor", "nurse"])
_LEAST_IN_LOWER_CASE, _LEAST_AS_ABBREVIATION = 2, 4
_DIMENSIONS, _SPARE_DIMENSIONS, _POWER_STEPS = 48, 16, 3
LEAST_FOR_A_VECTOR = 2


def compile_knowledge(
    notes: Sequence[str], diseases: Sequence[str], anatomy: Sequence[str], prose: Sequence[str] = ()
) -> Knowledge:
    """Each is a sentence or a name a line. The prose adds to the vectors alone."""
    names = [[WORD.findall(fold(name)) for name in listed] for listed in (diseases, anatomy)]
    listed = {stem(word) for each in names for name in each for word in name}
    safe = listed | _common_words(notes)
    sentences = [_without_names(line, safe) for line in notes]
    tallies = [Tally.of(Corpus(text), lambda w: w != _HIDDEN) for text in (sentences, *names)]
    safe |= _common_words(prose)
    papers = [_without_names(line, safe) for line in prose]
    vocabulary, vectors = _word_vectors([*sentences, *names[0], *names[1], *papers])
    halves = [stored_vectors(half) for half in (vectors, _encoded(vocabulary))]
    return Knowledge(tallies[0], tallies[1], tallies[2], vocabulary, np.hstack(halves))


def _common_words(lines: Iterable[str]) -> set[str]:
    """The stems that are written in lower case, or as abbreviations, as no one's name is."""
    lower: Counter[str] = Counter()
    capitals: Counter[str] = Counter()
    for line in lines:
        for word in set(WORD.findall(line)):
            if word.islower():
                lower[stem(fold(word))] += 1
            elif word.isupper() and len(word) <= 5 and not line.isupper():
                capitals[stem(fold(word))] += 1
    common = {word for word, times in lower.items() if times >= _LEAST_IN_LOWER_CASE}
    common |= {word for word, times in capitals.items() if times >= _LEAST_AS_ABBREVIATION}
    return {word for word in common if not re.search(r"\d{3}", word)}


def _without_names(line: str, safe: Collection[str]) -> list[str]:
    """Hide rare words, and even common ones where they stand as a name would: "Dr. Brown"."""
    words = WORD.findall(line)
    kept = []
    for at, word in enumerate(words):
        folded = fold(word)
        after_title = any(fold(before) in _TITLES for before in words[max(0, at - 2) : at])
        neighbours = words[max(0, at - 1) : at] + words[at + 1 : at + 2]
        is_name = word.istitle() and (after_title or any(map(str.istitle, neighbours)))
        is_hidden = is_content_word(folded) and (is_name or stem(folded) not in safe)
        kept.append(_HIDDEN if is_hidden else folded)
    return kept


def _encoded(words: Sequence[str]) -> NDArray[np.float64]:
    """The parser's encoder has read far more text: these are its states' principal components.

    Each word is read alone, and its first and last pieces are summed.
    """
    encoder = ENCODERS.load(ENCODERS.current)
    gaps = np.array(encoder.boundaries([[word] for word in words], [[""]] * len(words)), np.float64)
    size = gaps.shape[2] // 2
    states = gaps[:, 0, size:] + gaps[:, 1, :size]
    states -= states.mean(0)
    strengths, turn = np.linalg.eigh(states.T @ states)
    vectors: NDArray[np.float64] = states @ (turn / strengths.clip(1e-9) ** 0.25)[:, -_DIMENSIONS:]
    return vectors


def _word_vectors(sentences: Iterable[list[str]]) -> tuple[list[str], NDArray[np.float64]]:
    """The leading singular vectors of the words' positive mutual information with neighbours."""
    corpus = Corpus(map(stem, words) for words in sentences)
    size, tokens = len(corpus.words), corpus.tokens.astype(np.int64)
    vocabulary = sorted(
        word
        for word, times in zip(corpus.words, corpus.frequencies, strict=True)
        if times >= LEAST_FOR_A_VECTOR and is_content_word(word) and word != _HIDDEN
    )
    row_of = np.full(size, -1)
    row_of[[corpus.numbers[word] for word in vocabulary]] = np.arange(len(vocabulary))
    places = np.flatnonzero(row_of[tokens] >= 0)

    def contexts() -> Iterator[NDArray[np.int64]]:
        for side, offset in enumerate((-2, -1, 1, 2)):
            inside = places[corpus.at(places + offset // 2) != 0] if abs(offset) > 1 else places
            yield (row_of[tokens[inside]] * 4 + side) * size + corpus.at(inside + offset)

    keys, times = np.unique(np.concatenate(list(contexts())), return_counts=True)
    rows, columns = np.divmod(keys, 4 * size)
    weights = np.sqrt(times)  # Notes repeat their formulas, which would swamp the rest.
    usual = np.bincount(columns, weights) ** 0.75
    information = np.log(weights / np.bincount(rows, weights)[rows] / usual[columns] * usual.sum())
    values = information.clip(0)
    values /= np.sqrt(np.bincount(rows, values**2)[rows]).clip(1e-9) ** 0.5
    return vocabulary, _leading_vectors(rows, columns, values)


def _leading_vectors(
    rows: NDArray[np.int64], columns: NDArray[np.int64], values: NDArray[np.float64]
) -> NDArray[np.float64]:
    """A randomised SVD (Halko et al., 2011) of the sparse matrix with these entries."""

    def product(
        into: NDArray[np.int64], out_of: NDArray[np.int64], dense: NDArray[np.float64]
    ) -> NDArray[np.float64]:
        return np.stack([np.bincount(into, values * each[out_of]) for each in dense.T.copy()], 1)

    shape = rows.max() + 1, _DIMENSIONS + _SPARE_DIMENSIONS
    basis = np.random.default_rng(0).standard_normal(shape)
    for _ in range(_POWER_STEPS):
        basis = np.linalg.qr(product(rows, columns, product(columns, rows, basis)))[0]
    projected = product(columns, rows, basis)
    strengths, turn = np.linalg.eigh(projected.T @ projected)
    vectors: NDArray[np.float64] = (basis @ turn * strengths.clip(0) ** 0.25)[:, -_DIMENSIONS:]
    return vectors
