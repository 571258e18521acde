"""The English parser that comes with the program."""

from functools import cache
from importlib import resources

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.fusion.parser import FusionParser


@cache
def load_builtin() -> FusionParser:
    data = resources.files("bracketlab.resources").joinpath("models/parser.model").read_bytes()
    return FusionParser.from_model(ModelFile.from_bytes(data, "the built-in parser"))
