"""The ways in which neighbours can be found."""

from dataclasses import dataclass
from enum import StrEnum

from bracketlab.core.model import BracketlabError

MAX_DIMENSIONS = 10_000
MAX_NEIGHBOURS = 100


class Kind(StrEnum):
    """What counts as a word's context."""

    BIGRAM = "2gram"
    TRIGRAM = "3gram"
    FOURGRAM = "4gram"
    BAG_OF_WORDS = "bow"


class Distance(StrEnum):
    RELATIVE = "relative"
    """City-block between the ratios' square roots, over the sum of both vectors: 0 to 1."""
    CITY_BLOCK = "city-block"
    """Between the ratios themselves: the paper's equation 2."""


@dataclass(frozen=True, slots=True)
class Settings:
    """With embeddings, only `neighbours` and `attested` apply."""

    kind: Kind = Kind.BIGRAM
    dimensions: int = 1_000
    """D: how many of the commonest contexts describe a word."""
    neighbours: int = 10
    """k: how many words lend to each unseen one."""
    distance: Distance = Distance.RELATIVE
    min_count: int = 2
    """How often the text must show an unseen word in those contexts."""
    attested: int | None = None
    """How often training must have seen a lender; None scales it to the treebank."""
    by_spelling: bool = True
    """A word that the text shows less often borrows as do the words that are spelt like it."""

    def __post_init__(self) -> None:
        if not 0 < self.dimensions <= MAX_DIMENSIONS:
            raise BracketlabError(f"The number of contexts must be from 1 to {MAX_DIMENSIONS:,}.")
        if not 0 < self.neighbours <= MAX_NEIGHBOURS:
            raise BracketlabError(f"The number of neighbours must be from 1 to {MAX_NEIGHBOURS}.")
        if self.min_count < 1 or (self.attested is not None and self.attested < 1):
            raise BracketlabError("The least count of a word must be 1 or more.")
