"""The semantic types of the UMLS, under every name that files give them."""

import re
from functools import cache, lru_cache
from importlib import resources
from typing import NamedTuple

OTHER = "other"
"""The group of every type that is not clinical."""

LISTS = resources.files("bracketlab.resources") / "vocabulary"

_USUAL_TYPE = {
    "drug": "phsu",
    "medication": "phsu",
    "disease": "dsyn",
    "symptom": "sosy",
    "procedure": "topp",
    "test": "diap",
    "lab": "lbpr",
    "body_part": "bpoc",
    "device": "medd",
}


class SemanticType(NamedTuple):
    code: str
    abbreviation: str
    name: str
    group: str
    """drug, disease, symptom, procedure, test, body, device, germ, substance or other."""


@cache
def semantic_types() -> tuple[SemanticType, ...]:
    """Clinical types first, in the order that settles which one a term with several gets."""
    lines = (LISTS / "semantic-types.tsv").read_text(encoding="utf-8").splitlines()
    return tuple(SemanticType(*line.split("\t")) for line in lines if not line.startswith("#"))


def snake_case(name: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", name.lower()))


@cache
def _by_spelling() -> dict[str, SemanticType]:
    return {
        spelling: known
        for known in semantic_types()
        for spelling in (known.code.lower(), known.abbreviation, known.name)
    }


@lru_cache(maxsize=1024)
def find_type(spelling: str) -> SemanticType | None:
    """
    >>> {find_type(spelling).name for spelling in ("T047", "dsyn", "Disease or Syndrome")}
    {'disease_or_syndrome'}
    """
    return _by_spelling().get(snake_case(spelling))


def group_of(kind: str) -> str:
    """The broad group of a concept's type; "other" also for types of the user's own."""
    known = _by_spelling().get(kind)
    return known.group if known else OTHER


def clinical_ranks() -> dict[str, int]:
    """The name of each clinical type, with its place in the order of `semantic_types`."""
    return {known.name: at for at, known in enumerate(semantic_types()) if known.group != OTHER}


def type_named(spelling: str) -> str:
    """The type that a user means: one of the UMLS, a group's usual one, or one of their own.

    >>> type_named("T074"), type_named("Drug"), type_named("Negation word")
    ('medical_device', 'pharmacologic_substance', 'negation_word')
    """
    name = snake_case(spelling)
    known = _by_spelling().get(_USUAL_TYPE.get(name, name))
    return known.name if known else name
