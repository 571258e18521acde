"""A second opinion from HanTa, a hidden Markov model trained on the British National Corpus."""

from functools import cache
from importlib.resources import files
from typing import Any

from bracketlab.core.model import Sentence, Token
from bracketlab.core.prepare import chinese
from bracketlab.core.prepare.tags import without_shouting

_PENN_TAGS = {
    **{"NN0": "NN", "NN1": "NN", "NN2": "NNS", "NN": "NN", "NP0": "NNP"},
    **{"AJ0": "JJ", "AJC": "JJR", "AJS": "JJS", "AV0": "RB"},
    **{"VVB": "VBP", "VVD": "VBD", "VVG": "VBG", "VVI": "VB", "VVN": "VBN", "VVZ": "VBZ"},
}
"""Content words only: the two tag sets draw the lines between function words differently."""
_CONTENT_CLASSES = "NN", "VB", "JJ", "RB"
_LONGEST_WORD = 30
_WORDS_AT_ONCE = 100


def composite_tags(sentence: Sentence) -> Sentence:
    """Where the taggers put a word in different classes, its rich tag names both: "NN/VBN"."""
    if chinese.is_chinese(sentence.words):
        return sentence
    # HanTa's time grows steeply with a word's length, and its scores run out on a long sentence.
    words = [word[-_LONGEST_WORD:] for word in without_shouting(sentence.words)]
    opinions = []
    for first in range(0, len(words), _WORDS_AT_ONCE):
        opinions += _hanta().tag_sent(words[first : first + _WORDS_AT_ONCE], taglevel=0)
    return sentence.with_tokens(
        _reconciled(token, _PENN_TAGS.get(opinion))
        for token, opinion in zip(sentence.tokens, opinions, strict=True)
    )


def _reconciled(token: Token, second: str | None) -> Token:
    is_open = token.tag.startswith(_CONTENT_CLASSES) and token.text.isalpha()
    if second is None or token.tag_is_given or not is_open or second[:2] == token.tag[:2]:
        return token
    return token._replace(rich_tag=f"{token.tag}/{second}")


@cache
def _hanta() -> Any:
    from HanTa.HanoverTagger import HanoverTagger

    # Given a bare name, HanTa would first look for its pickle in the working folder.
    return HanoverTagger(str(files("HanTa") / "morphmodel_en.pgz"))
