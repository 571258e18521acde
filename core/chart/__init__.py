"""The most probable parse under any probabilistic context-free grammar."""

from bracketlab.core.chart.parser import MAX_PHRASE_WORDS, ChartParser, Derivation
from bracketlab.core.chart.rules import Rule

__all__ = ["MAX_PHRASE_WORDS", "ChartParser", "Derivation", "Rule"]
