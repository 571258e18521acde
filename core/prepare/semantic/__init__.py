"""Finds clinical terms in sentences and gives them UMLS semantic types."""

from bracketlab.core.prepare.semantic.library import builtin_vocabulary, default_vocabulary
from bracketlab.core.prepare.semantic.metamap import MetaMapOutput
from bracketlab.core.prepare.semantic.types import SemanticType, group_of, semantic_types
from bracketlab.core.prepare.semantic.vocabulary import Vocabulary

__all__ = [
    "MetaMapOutput",
    "SemanticType",
    "Vocabulary",
    "builtin_vocabulary",
    "default_vocabulary",
    "group_of",
    "semantic_types",
]
