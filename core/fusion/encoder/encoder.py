"""The pretrained encoder, in eight bits under CTranslate2.

Only encoders that ship with the program are ever run. A user's model names one, so that no traded
file reaches native code.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from math import ceil

import numpy as np

from bracketlab.core.formats.model_file import ModelFile, strings
from bracketlab.core.formats.shipped_models import ShippedModels
from bracketlab.core.fusion.encoder.pieces import Pieces, WordPieces
from bracketlab.core.learning.arrays import Floats

KIND = "encoder"
ENGINE_FILES = ("model.bin", "config.json", "vocabulary.json")
_MOST_PIECES = 512
_OVERLAP = 128
"""A longer sentence is read in windows that share this many pieces, for context."""
_PIECES_A_BATCH = 512
"""A call costs about as much as 15 pieces, and larger batches outgrow the processor's cache."""


class Encoder:
    def __init__(self, model: ModelFile) -> None:
        import ctranslate2

        self._pieces = WordPieces(strings(model.json("vocabulary.json")))
        self._tag_numbers = {tag: n for n, tag in enumerate(model.json("tags.json"), start=1)}
        files = {name: BytesIO(model.parts[name]) for name in ENGINE_FILES}
        # One thread: work is shared out by processes, and the window must keep a core.
        self._engine = ctranslate2.Encoder(KIND, files=files, compute_type="auto", intra_threads=1)

    def boundaries(
        self, sentences: Sequence[Sequence[str]], tags: Sequence[Sequence[str]]
    ) -> list[Floats]:
        """For each sentence (words + 1, 2 × size): the pieces on either side of each gap.

        `tags` are those that are known already, and "" elsewhere.
        """
        found = dict(pair for batch in self.in_batches(sentences, tags) for pair in batch.items())
        return [found[place] for place in range(len(sentences))]

    def in_batches(
        self, sentences: Sequence[Sequence[str]], tags: Sequence[Sequence[str]]
    ) -> Iterator[dict[int, Floats]]:
        """The `boundaries` by each sentence's place, a few at a time.

        Only equal lengths share a batch: with no padding, company never changes a result.
        """
        by_length: defaultdict[int, dict[int, Pieces]] = defaultdict(dict)
        for place, (words, known) in enumerate(zip(sentences, tags, strict=True)):
            numbers = [self._tag_numbers.get(tag, 0) for tag in known] if any(known) else ()
            pieces = self._pieces.of_sentence(words, numbers)
            by_length[len(pieces.ids)][place] = pieces
        for length, alike in by_length.items():
            places = list(alike)
            calls = min(len(places), ceil(len(places) * length / _PIECES_A_BATCH))
            for batch in (places[first::calls] for first in range(calls)):
                found = zip(batch, self._states([alike[place] for place in batch]), strict=True)
                yield {place: _beside_gaps(states, alike[place]) for place, states in found}

    def _states(self, alike: Sequence[Pieces]) -> Iterable[Floats]:
        if len(alike[0].ids) > _MOST_PIECES:
            return map(self._in_windows, alike)
        return self._run([each.ids for each in alike], [each.hints for each in alike])

    def _in_windows(self, pieces: Pieces) -> Floats:
        ids, hints, _ = pieces
        parts = []
        for first in range(0, len(ids) - _OVERLAP, _MOST_PIECES - _OVERLAP):
            window = slice(first, first + _MOST_PIECES)
            states = self._run([ids[window]], [hints[window]])[0]
            is_last = window.stop >= len(ids)
            parts.append(
                states[_OVERLAP // 2 if first else 0 : None if is_last else -_OVERLAP // 2]
            )
        return np.concatenate(parts)

    def _run(self, ids: list[list[int]], hints: list[list[int]]) -> Floats:
        return np.array(self._engine.forward_batch(ids, token_type_ids=hints).last_hidden_state)


def _beside_gaps(states: Floats, pieces: Pieces) -> Floats:
    rows = [row for start in pieces.starts for row in (start - 1, start)]
    return states.take(rows, axis=0).reshape(len(pieces.starts), -1)


ENCODERS = ShippedModels({"encoder-1": Encoder}, current="encoder-1")
