"""Extending a parser's lexicon from raw text, after Mitchell and Steedman.

Importing this package is light; the parsers load when a function is called.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from bracketlab.core.adaptation.settings import Distance, Kind, Settings
from bracketlab.core.model import Progress, Tree, no_progress

if TYPE_CHECKING:
    from bracketlab.core.adaptation.parser import AdaptedParser
    from bracketlab.core.adaptation.pcfg import PcfgParser
    from bracketlab.core.formats.model_file import ModelFile

__all__ = ["Distance", "Kind", "Settings", "adapt", "parser_from_model", "train_pcfg"]


def adapt(
    model: ModelFile | None,
    sentences: Iterable[Iterable[str]],
    settings: Settings | None = None,
    progress: Progress = no_progress,
) -> AdaptedParser:
    """Adapt a fusion parser, a PCFG or (for None) the built-in parser to these lists of words."""
    from bracketlab.core.adaptation.contexts import Text
    from bracketlab.core.adaptation.parser import Base

    base = Base.builtin() if model is None else Base.from_model(model)
    return base.adapted_to(Text(sentences), settings or Settings(), progress)


def train_pcfg(trees: Iterable[Tree]) -> PcfgParser:
    from bracketlab.core.adaptation.pcfg import PcfgParser

    return PcfgParser.train(trees)


def parser_from_model(model: ModelFile) -> AdaptedParser | PcfgParser:
    from bracketlab.core.adaptation import parser, pcfg

    reader = pcfg.PcfgParser if model.kind == pcfg.KIND else parser.AdaptedParser
    return reader.from_model(model)
