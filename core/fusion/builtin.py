"""The English parser that comes with the program."""

from functools import cache

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.fusion.parser import FusionParser
from bracketlab.resources import resource_path


@cache
def load_builtin() -> FusionParser:
    return FusionParser.from_model(ModelFile.load(resource_path("models", "parser.model")))
