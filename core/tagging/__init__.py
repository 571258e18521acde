"""A CRF part-of-speech tagger for any tag set and language, and the built-in English one."""

from bracketlab.core.tagging.builtin import builtin_tagger
from bracketlab.core.tagging.tagger import Tagger

__all__ = ["Tagger", "builtin_tagger"]
