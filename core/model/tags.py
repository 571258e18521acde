"""What tags and labels mean, whichever treebank they come from."""

import re
from functools import lru_cache

PUNCTUATION_TAGS = frozenset(
    {",", ".", ":", "``", "''", '"', "(", ")", "-LRB-", "-RRB-", "HYPH", "PU", "PUNCT"}
)
_PUNCTUATION_MARKS = frozenset(".,;:!?'\"`()[]{}-‐‑–—…‘’“”«»，。、；：！？（）【】《》「」『』")
_FUNCTION_TAGS = re.compile(r"(?<=.)[-=].*")


def is_punctuation(word: str, tag: str = "") -> bool:
    """The tag decides; only an untagged word is judged by its characters."""
    if tag:
        return tag in PUNCTUATION_TAGS
    return _PUNCTUATION_MARKS.issuperset(word)


@lru_cache(maxsize=4096)
def base_label(label: str) -> str:
    """Drop function tags and indices.

    >>> base_label("NP-SBJ-1"), base_label("-LRB-")
    ('NP', '-LRB-')
    """
    return label if label.startswith("-") else _FUNCTION_TAGS.sub("", label)
