"""Small made-up corpora for the tests of induction."""

import random

_PHRASES = ["noun", "det noun", "det adj noun", "verb", "prep noun", "noun noun noun", "adv", "num"]


def random_corpus(seed):
    """Sentences of word classes, with enough repetition for both operators to pay."""
    chance = random.Random(seed)
    phrases = chance.sample(_PHRASES, chance.randint(1, len(_PHRASES)))
    return [
        " ".join(chance.choices(phrases, k=chance.randint(1, 5))).split()
        for _ in range(chance.randint(1, 40))
    ]
