"""The lists of words in `resources/terms`: those that the rules go by, and classes of meaning."""

import tomllib
from functools import cache, lru_cache

from bracketlab.resources import resource_path


def word_list(name: str) -> frozenset[str]:
    """By its table and key, such as "links.prepositions"."""
    table, _, key = name.partition(".")
    return frozenset(_tables("words")[table][key].split())


def phrase_list(name: str) -> frozenset[tuple[str, ...]]:
    """The file joins the words of a phrase with "_"."""
    return frozenset(tuple(phrase.split("_")) for phrase in word_list(name))


@cache
def classes() -> dict[str, frozenset[str]]:
    """Each class of meaning, with its words."""
    tables = _tables("classes")
    listed = tables["nouns"] | tables["modifiers"]
    return {name: frozenset(words.split()) for name, words in listed.items()}


@lru_cache(maxsize=2**16)
def classes_of(stem: str) -> tuple[str, ...]:
    """
    >>> classes_of("knee"), classes_of("cystolithotomy"), classes_of("xq25")
    (('body-part',), ('procedure',), ())
    """
    listed = tuple(name for name, words in classes().items() if stem in words)
    endings = _tables("classes")["endings"].items()
    return listed or tuple(name for name, ends in endings if stem.endswith((*ends.split(),)))


@cache
def _tables(name: str) -> dict[str, dict[str, str]]:
    return tomllib.loads(resource_path("terms", f"{name}.toml").read_text(encoding="utf-8"))
