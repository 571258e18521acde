"""Scores of one analysis against another, and the baselines to read them by."""

from bracketlab.core.scoring.agreement import Agreement, pairwise_agreement
from bracketlab.core.scoring.baselines import (
    BASELINES,
    LEFT_BRANCHING,
    NOUN_CHUNKS,
    RIGHT_BRANCHING,
)
from bracketlab.core.scoring.conventions import LABELLED, UNLABELLED, Convention
from bracketlab.core.scoring.matching import Marks, Verdict, mark
from bracketlab.core.scoring.parameters import parse_parameters
from bracketlab.core.scoring.scores import Score, score
from bracketlab.core.scoring.significance import confidence_interval, paired_bootstrap

__all__ = [
    "BASELINES",
    "LABELLED",
    "LEFT_BRANCHING",
    "NOUN_CHUNKS",
    "RIGHT_BRANCHING",
    "UNLABELLED",
    "Agreement",
    "Convention",
    "Marks",
    "Score",
    "Verdict",
    "confidence_interval",
    "mark",
    "paired_bootstrap",
    "pairwise_agreement",
    "parse_parameters",
    "score",
]
