"""Streamed n-gram counts in compact arrays. Nothing is ever counted across a sentence's end."""

from bracketlab.core.counting.corpus import BOUNDARY, Corpus, Pattern
from bracketlab.core.counting.ngrams import NgramTable, PositionalCounts

__all__ = ["BOUNDARY", "Corpus", "NgramTable", "Pattern", "PositionalCounts"]
