"""A hand-written feature grammar, with tag-guided look-up and logical forms."""

from bracketlab.core.grammar.analysis import Analysis, Reading
from bracketlab.core.grammar.grammar import copy_grammar
from bracketlab.core.grammar.parser import GrammarParser, load_parser
from bracketlab.core.grammar.words import Input

__all__ = ["Analysis", "GrammarParser", "Input", "Reading", "copy_grammar", "load_parser"]
