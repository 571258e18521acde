"""The two pretrained encoders: the student's, which ships, and the teacher's, which does not."""

from collections.abc import Sequence
from functools import cache

from torch import Tensor, nn
from transformers import AutoModel, AutoTokenizer

from bracketlab.core.fusion.encoder.pieces import CASES, Pieces, WordPieces
from bracketlab.core.model.tree import Chain
from bracketlab.core.recipes.parser.span_model import SpanModel
from bracketlab.core.recipes.parser.treebanks import TAGS

STUDENT, TEACHER = "sentence-transformers/all-MiniLM-L6-v2", "FacebookAI/roberta-base"
_TEACHER_LAYERS, _FROZEN_TEACHER_LAYERS = 8, 3
"""Syntax is clearest in the middle layers; the others would double the cost."""
_GLUED_TO_THE_LAST_WORD = frozenset({*",.;:?!)]%-/'", "'s", "n't", "'re", "'ve", "'ll", "'d", "'m"})
_GLUED_TO_THE_NEXT_WORD = frozenset("([-/$#")


class Student(SpanModel):
    """Its pieces have no case, so each comes with a hint of that, and of its tag if known."""

    def __init__(self, chains: Sequence[Chain]) -> None:
        super().__init__(_pretrained(STUDENT), chains)
        numbers = AutoTokenizer.from_pretrained(STUDENT).get_vocab()
        self.word_pieces = WordPieces(sorted(numbers, key=numbers.get))
        size = self.encoder.config.hidden_size
        self.case_hints = nn.Embedding(CASES, size)
        self.tag_hints = nn.Embedding(len(TAGS) + 1, size)
        nn.init.zeros_(self.case_hints.weight)
        nn.init.zeros_(self.tag_hints.weight)

    def pieces_of(self, words: Sequence[str], tag_numbers: Sequence[int] = ()) -> Pieces:
        return self.word_pieces.of_sentence(words, tag_numbers)

    def embedded(self, ids: Tensor, hints: Tensor) -> Tensor:
        vectors = super().embedded(ids, hints)
        return vectors + self.case_hints(hints % CASES) + self.tag_hints(hints // CASES)


class Teacher(SpanModel):
    def __init__(self, chains: Sequence[Chain]) -> None:
        super().__init__(_pretrained(TEACHER, num_hidden_layers=_TEACHER_LAYERS), chains)
        self.encoder.embeddings.requires_grad_(False)
        self.encoder.encoder.layer[:_FROZEN_TEACHER_LAYERS].requires_grad_(False)
        tokeniser = AutoTokenizer.from_pretrained(TEACHER)
        self._start, self._end = tokeniser.cls_token_id, tokeniser.sep_token_id
        self._encode = cache(lambda text: tokeniser.encode(text, add_special_tokens=False))

    def pieces_of(self, words: Sequence[str], tag_numbers: Sequence[int] = ()) -> Pieces:
        """RoBERTa learnt from running text, so words get back the spacing that they have there."""
        ids, starts, previous = [self._start], [], ""
        for word in words:
            is_glued = word in _GLUED_TO_THE_LAST_WORD or previous in _GLUED_TO_THE_NEXT_WORD
            starts.append(len(ids))
            spelt = word.replace("``", '"').replace("''", '"')
            ids += self._encode(spelt if is_glued else f" {spelt}")
            previous = word
        return Pieces([*ids, self._end], [0] * (len(ids) + 1), [*starts, len(ids)])


def _pretrained(name: str, **settings: int) -> nn.Module:
    encoder = AutoModel.from_pretrained(
        name,
        add_pooling_layer=False,
        attn_implementation="eager",  # The default is far slower to train on a CPU.
        attention_probs_dropout_prob=0.0,
        **settings,
    )
    encoder.embeddings.word_embeddings.requires_grad_(False)
    return encoder
