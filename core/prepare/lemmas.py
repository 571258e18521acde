"""Lemmas from the dictionary, and from endings for the words that it lacks."""

import re
from functools import lru_cache

from bracketlab.core.model import Sentence, Token
from bracketlab.core.tagging.dictionary import english_dictionary

_WORD_CLASSES = {
    **dict.fromkeys(["NNS", "NNPS"], "noun"),
    **dict.fromkeys(["VBD", "VBG", "VBN", "VBP", "VBZ"], "verb"),
    **dict.fromkeys(["JJR", "JJS"], "adj"),
    **dict.fromkeys(["RBR", "RBS"], "adv"),
}
_IRREGULAR_VERBS = {
    **dict.fromkeys(["am", "is", "are", "was", "were", "been", "being", "'s", "'re", "'m"], "be"),
    **dict.fromkeys(["has", "had", "'ve", "'d"], "have"),
}
_CONTRACTED = {("n't", "RB"): "not", ("'ll", "MD"): "will", ("wo", "MD"): "will"}
_CONTRACTED |= {("ca", "MD"): "can", ("'d", "MD"): "would"}
_PLURAL_ENDINGS = [
    ("(?<=[^aeiou])ies$", "y"),
    ("(?<=..[oy])ses$", "sis"),
    ("itides$", "itis"),
    ("omata$", "oma"),
    ("(?<=..)ae$", "a"),
    ("(?<=..[clr])i$", "us"),
    ("(ss|x|ch|sh|zz)es$", r"\1"),
    ("(?<=.[^s])s$", ""),
]
_VERB_ENDINGS = [
    ("(?<=[^aeiou])ie[sd]$", "y"),
    (r"([bdgmnprt])\1(ed|ing)$", r"\1"),
    ("([^aeo]at|[iy][sz]|[^aeiou][aiou][cdgkrs]|[^aeioulr]l|[cuv])(ed|ing)$", r"\1e"),
    ("(?<=...)(ed|ing)$", ""),
    *_PLURAL_ENDINGS[-2:],
]
_ENDINGS = {"noun": _PLURAL_ENDINGS, "verb": _VERB_ENDINGS}


def lemmas(sentence: Sentence) -> Sentence:
    return sentence.with_tokens(
        [
            Token(text, start, end, tag, lemma_of(text, tag), rich_tag, is_given)
            for text, start, end, tag, _, rich_tag, is_given in sentence.tokens
        ]
    )


@lru_cache(maxsize=50_000)
def lemma_of(word: str, tag: str) -> str:
    """In lower case, but for names and acronyms.

    >>> lemma_of("Denies", "VBZ"), lemma_of("stenoses", "NNS"), lemma_of("TIAs", "NNS")
    ('deny', 'stenosis', 'TIA')
    """
    lower = word.lower().replace("’", "'")
    if lower == word.upper() or tag == "NNP" or word == "I":
        return word
    dictionary = english_dictionary()
    has_inner_capital = word[1:] != word[1:].lower()
    is_shouted = word.isupper() and (len(word) > 5 or (lower in dictionary and len(word) > 3))
    if tag == "NNPS" or (tag.startswith("NN") and has_inner_capital and not is_shouted):
        return word if tag == "NN" else word.removesuffix("s") or word
    word_class = _WORD_CLASSES.get(tag)
    if word_class is None:
        return _CONTRACTED.get((lower, tag), lower)
    if word_class == "verb" and lower in _IRREGULAR_VERBS:
        return _IRREGULAR_VERBS[lower]
    prefix, hyphen, stem = lower.rpartition("-")
    if known := dictionary.lemmas[word_class].get(stem):
        return prefix + hyphen + known
    for ending, replacement in _ENDINGS.get(word_class, []) if tag != "VBP" else []:
        lemma, changes = re.subn(ending, replacement, lower)
        if changes:
            return lemma
    return lower
