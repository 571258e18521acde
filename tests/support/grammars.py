"""A toy grammar to edit in tests, and sentences whose tags are spelled out."""

from bracketlab.core.model import Sentence

TOY = {
    "features.txt": """\
feature agr = sg pl
category N(agr)
category V(agr)
category P
category NP(agr) shown as NP
category PP shown as PP
category VP(agr) shown as VP
category S shown as S
start S
pieces NP VP PP
""",
    "meanings.txt": "define SOME = \\N P.exists x.(N(x) & P(x))\n",
    "function-words.txt": "P : with\n",
    "content-words.txt": """\
N[agr=sg] : nurse
N[agr=pl] : nurses checks
N : staff
V[agr=sg] : checks
V[agr=pl] : nurse staff
""",
    "tags.txt": "tag NN keeps N\ntag NN gives N[agr=sg]\n",
    "rules/all.txt": """\
S -> NP[agr] VP[agr] = SOME(NP, VP)
NP[agr] -> N[agr]
NP[agr] -> NP[agr] PP cost 1 = \\x.(NP(x) & PP(x))
NP[agr=pl] -> NP "and" NP cost 0.5 = \\x.(NP1(x) | NP2(x))
PP -> P NP = \\x.SOME(NP, \\y.P(x, y))
VP[agr] -> V[agr] NP? = \\x.(V(x) & SOME(NP, NIL))
VP[agr] -> VP[agr] PP cost 2 = \\x.(VP(x) & PP(x))
""",
}


def write_toy(folder, **added):
    """`added` lines go at the end of the file that they name: rules, features, tags…"""
    (folder / "rules").mkdir(parents=True, exist_ok=True)
    for name, text in TOY.items():
        extra = added.get(name.replace("-", ".").replace("/", ".").split(".")[0], "")
        (folder / name).write_text(text + extra, encoding="utf-8")
    return folder


def tagged(text):
    """tagged("bound_NN/VBN to it"): a word with no tag is left to the tagger."""
    parts = [word.partition("_") for word in text.split()]
    return Sentence.from_words([part[0] for part in parts], [part[2] for part in parts])
