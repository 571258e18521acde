"""A hand-written feature grammar, with tag-guided look-up and logical forms."""

from bracketlab.core.grammar.analysis import Analysis, Gap, Reading, RuleUse
from bracketlab.core.grammar.grammar import copy_grammar
from bracketlab.core.grammar.lookup import LookUp, Method
from bracketlab.core.grammar.parser import GrammarParser, load_parser
from bracketlab.core.grammar.words import Input

__all__ = [
    "Analysis",
    "Gap",
    "GrammarParser",
    "Input",
    "LookUp",
    "Method",
    "Reading",
    "RuleUse",
    "copy_grammar",
    "load_parser",
]
