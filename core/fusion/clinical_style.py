"""Training trees in the clipped style of notes, for the built-in model.

No English clinical treebank is public. So sentences of other treebanks are clipped as clinicians
clip theirs, and a few patterns (orders, readings, negated lists) are filled with their words.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.fusion.reshaping import part, without_words
from bracketlab.core.model import Bracket, Node, Tree

_LONGEST = 20
_COPULAS = frozenset({"is", "are", "was", "were"})
_UNITS = ("mg", "mg", "mg", "mcg", "g", "mL", "mEq", "units", "tablets", "puffs")
_ROUTES = ("p.o.", "PO", "IV", "orally", "subcutaneously", "IM")
_TIMES = (
    *(f"(ADVP (RB {word}))" for word in ("daily", "daily", "nightly", "weekly", "BID", "TID")),
    *(f"(ADVP (RB {word}))" for word in ("b.i.d.", "t.i.d.", "q.i.d.", "q.d.", "q.h.s.", "p.r.n.")),
    "(ADVP (RB twice) (RB daily))",
    "(NP (NP (CD three) (NNS times)) (NP (DT a) (NN day)))",
    "(NP (DT every) (CD 6) (NNS hours))",
    "(PP (IN at) (NP (NN bedtime)))",
    "(SBAR (IN as) (S (VP (VBN needed))))",
)


def clipped(trees: Sequence[Tree], random: Random) -> Iterator[Tree]:
    """Now and then, a sentence without its subject or its "is", or one phrase on its own."""
    for tree in trees:
        phrases = [b for b in tree.brackets if b.label == "NP" and 1 < b.end - b.start <= _LONGEST]
        if phrases and random.random() < 0.06:
            yield _as_sentence(part(tree, random.choice(phrases).span), random)
        top = tree.nested()[0]
        if len(tree) > _LONGEST or not isinstance(top, Node) or top.bracket.label != "S":
            continue
        children = [child.bracket for child in top.children if isinstance(child, Node)]
        if [child.label for child in children] != ["NP", "VP"] or children[0].start:
            continue
        subject, predicate = children
        if random.random() < 0.2:
            yield _as_sentence(without_words(tree, set(range(subject.end))), random)
        elif tree.words[predicate.start] in _COPULAS and random.random() < 0.3:
            verbless = tree.with_brackets(b for b in tree.brackets if b != predicate)
            yield without_words(verbless, {predicate.start})


def patterned(trees: Sequence[Tree], random: Random) -> Iterator[Tree]:
    """One tree for every twenty given; rare nouns stand in for drugs, tests and symptoms."""
    counts = Counter(pair for tree in trees for pair in zip(tree.tags, tree.words, strict=True))
    words: dict[str, list[str]] = {"NN": [], "NNS": [], "JJ": []}
    for tag, word in counts:
        if tag in words and word.isalpha() and word.islower():
            words[tag].append(word)
    if not all(words.values()):
        return

    def leaf(*tags: str) -> str:
        tag = random.choice(tags)
        return f"({tag} {random.choice(words[tag])})"

    def name() -> str:
        return (leaf("JJ", "NN") if random.random() < 0.35 else "") + leaf("NN", "NN", "NNS")

    def number() -> str:
        return f"(CD {random.choice([random.randint(1, 500), random.randint(1, 200) / 10])})"

    def listed(items: list[str], conjunction: str) -> str:
        comma = "(, ,)" if len(items) > 2 and random.random() < 0.6 else ""
        return f"{'(, ,)'.join(items[:-1])}{comma}(CC {conjunction}){items[-1]}"

    def order() -> str:
        unit = random.choice(_UNITS)
        dose = f"(NP {number()} ({'NNS' if unit.endswith('s') else 'NN'} {unit}))"
        route = f"(ADVP (RB {random.choice(_ROUTES)}))" if random.random() < 0.5 else ""
        time = random.choice(_TIMES) if random.random() < 0.9 else ""
        return f"(NP (NP {leaf('NN')}) {dose} {route} {time})"

    def readings() -> str:
        items = [f"(NP (NP {name()}) (NP {number()}))" for _ in range(random.randint(1, 5))]
        return items[0] if len(items) == 1 else f"(NP {'(, ,)'.join(items)})"

    def negated() -> str:
        items = [name() for _ in range(random.randint(2, 4))]
        if any(item.count("(") > 1 for item in items):
            inner = listed([f"(NML {item})" for item in items], "or")
            return f"(NP (DT no) (NML {inner}))"
        return f"(NP (DT no) {listed(items, 'or')})"

    for _ in range(len(trees) // 20):
        pattern = random.choice([order, order, readings, negated])
        yield _as_sentence(parse_trees(pattern(), labelled=True)[0], random)


def _as_sentence(tree: Tree, random: Random) -> Tree:
    words, tags = (tree.words[0][0].upper() + tree.words[0][1:], *tree.words[1:]), tree.tags
    if tags[-1] == "." or random.random() < 0.3:
        return replace(tree, words=words)
    brackets = (Bracket(0, len(tree) + 1, "FRAG"), *tree.brackets)
    return Tree((*words, "."), (*tags, "."), brackets)
