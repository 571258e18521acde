"""The English tagger that ships with the program."""

from functools import cache

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.tagging.tagger import Tagger
from bracketlab.resources import resource_path

BUILTIN_MODEL = resource_path("models", "tagger.model")


@cache
def builtin_tagger() -> Tagger:
    """Penn Treebank tags, with hyphens split off as HYPH."""
    return Tagger.from_model(ModelFile.load(BUILTIN_MODEL))
