"""Scores of one analysis against another, and the baselines to read them by."""

from bracketlab.core.scoring.baselines import (
    BASELINES,
    LEFT_BRANCHING,
    NOUN_CHUNKS,
    RIGHT_BRANCHING,
)
from bracketlab.core.scoring.conventions import LABELLED, UNLABELLED, Convention
from bracketlab.core.scoring.matching import Verdict
from bracketlab.core.scoring.scores import Score, score

__all__ = [
    "BASELINES",
    "LABELLED",
    "LEFT_BRANCHING",
    "NOUN_CHUNKS",
    "RIGHT_BRANCHING",
    "UNLABELLED",
    "Convention",
    "Score",
    "Verdict",
    "score",
]
