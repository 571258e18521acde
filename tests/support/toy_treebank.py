"""A small invented clinical grammar, for training parsers in a moment."""

from random import Random

from bracketlab.core.formats.penn import parse_trees

_NOUNS = ["fever", "rash", "cough", "edema", "nausea", "pain", "anemia", "gout"]
_ADJECTIVES = ["mild", "acute", "chronic", "severe"]


def toy_trees(count, seed=0):
    random = Random(seed)

    def noun_phrase(depth=0):
        adjective = f"(JJ {random.choice(_ADJECTIVES)})" if random.random() < 0.5 else ""
        simple = f"(NP {adjective} (NN {random.choice(_NOUNS)}))"
        draw = 1 if depth else random.random()
        if draw < 0.3:
            return f"(NP {simple} (PP (IN with) {noun_phrase(1)}))"
        if draw < 0.5:
            return f"(NP {simple} (PRN (-LRB- -LRB-) {noun_phrase(1)} (-RRB- -RRB-)))"
        return simple

    def sentence():
        subject = f"(NP (PRP {random.choice(['She', 'He'])}))"
        verb = random.choice(["denies", "reports", "has"])
        return f"(S {subject} (VP (VBZ {verb}) {noun_phrase()}) (. .))"

    return parse_trees("\n".join(sentence() for _ in range(count)))
