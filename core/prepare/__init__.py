"""From raw text to sentences, tokens, units, tags, lemmas and semantic types."""

from bracketlab.core.prepare.pipeline import STAGES, Pipeline
from bracketlab.core.prepare.units import unit_tag

__all__ = ["STAGES", "Pipeline", "unit_tag"]
