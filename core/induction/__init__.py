"""Grammars learnt from sentences that have no brackets."""

from bracketlab.core.induction.forms import Forms, figure_forms
from bracketlab.core.induction.methods import induce, parser_from_model, parser_of
from bracketlab.core.induction.run import Run
from bracketlab.core.induction.run_file import run_from_model, to_model
from bracketlab.core.induction.settings import Method, Settings
from bracketlab.core.induction.tag_classes import broad_class

__all__ = [
    "Forms",
    "Method",
    "Run",
    "Settings",
    "broad_class",
    "figure_forms",
    "induce",
    "parser_from_model",
    "parser_of",
    "run_from_model",
    "to_model",
]
