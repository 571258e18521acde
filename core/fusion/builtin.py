"""The English parsers that ship with the program."""

from functools import partial

from bracketlab.core.formats.shipped_models import ShippedModels
from bracketlab.core.fusion.parser import FusionParser

FIRST_PARSER = "parser-1"
"""What a model of format 1 means by the built-in parser."""
PARSERS = ShippedModels(
    dict.fromkeys((FIRST_PARSER, "parser-2"), partial(FusionParser.from_model, is_builtin=True)),
    current="parser-2",
)


def load_builtin() -> FusionParser:
    return PARSERS.load(PARSERS.current)
