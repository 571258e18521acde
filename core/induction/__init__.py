"""Grammars learnt from sentences that have no brackets."""

from bracketlab.core.induction.forms import Forms, figure_forms
from bracketlab.core.induction.tag_classes import broad_class

__all__ = ["Forms", "broad_class", "figure_forms"]
