"""The paper's search with nothing carried from step to step: what the fast one must agree with.

A grammar is a Counter from productions (tuples of numbers, the left side first) to their uses.
"""

from collections import Counter, defaultdict
from itertools import combinations
from math import log2

from bracketlab.core.induction.tag_classes import LEADING_CLASSES

COMBINE, MERGE = 0, 1


def initial_grammar(sentences):
    terminals = sorted({terminal for sentence in sentences for terminal in sentence})
    symbol = {name: 1 + len(terminals) + at for at, name in enumerate(terminals)}
    grammar = Counter((0, *(symbol[name] for name in sentence)) for sentence in sentences)
    words = (symbol[name] for sentence in sentences for name in sentence)
    grammar.update((word, word - len(terminals)) for word in words)
    return grammar, {symbol[name] for name in terminals if name in LEADING_CLASSES}


def cost(grammar):
    """Equations 2 and 4."""
    symbols = {symbol for production in grammar for symbol in production}
    expansions = Counter(production[0] for production in grammar)
    return (
        sum(len(production) * log2(len(symbols)) for production in grammar),
        sum(uses * log2(expansions[production[0]]) for production, uses in grammar.items()),
    )


def applied(grammar, operator, new):
    kind, symbols = operator
    result = Counter()
    for production, uses in grammar.items():
        if kind == MERGE:
            result[tuple(new if symbol in symbols else symbol for symbol in production)] += uses
            continue
        rewritten, at = [production[0]], 1
        while at < len(production):
            found = production[at : at + len(symbols)] == symbols
            rewritten.append(new if found else production[at])
            at += len(symbols) if found else 1
            if found:
                result[new, *symbols] += uses
        result[tuple(rewritten)] += uses
    return result


def savings(grammar):
    """Yield every operator with what it saves in the grammar and in the derivations."""
    size = sum(map(len, grammar))
    symbols = len({symbol for production in grammar for symbol in production})
    bits = size * log2(symbols)
    expansions, uses = Counter(), Counter()
    for production, count in grammar.items():
        expansions[production[0]] += 1
        uses[production[0]] += count

    for ngram, count in _ngram_counts(grammar).items():
        new_size = size - count * (len(ngram) - 1) + len(ngram) + 1
        yield (COMBINE, ngram), bits - new_size * log2(symbols + 1), 0.0

    collapsing = _collapsing(grammar)
    for pair in combinations(sorted(set(expansions) - {0}), 2):
        gone = collapsing.get(pair, ())
        merged = expansions[pair[0]] + expansions[pair[1]]
        saved = 0.0
        for lhs, lost in Counter(production[0] for production in gone).items() if gone else ():
            if lhs in pair:
                merged -= lost
            else:
                saved += uses[lhs] * log2(expansions[lhs] / (expansions[lhs] - lost))
        for symbol in pair:
            saved += uses[symbol] * log2(expansions[symbol] / merged)
        yield (MERGE, pair), bits - (size - sum(map(len, gone))) * log2(symbols - 1), saved


def _ngram_counts(grammar):
    counts = Counter()
    for production in grammar:
        free_from = {}
        for length in (2, 3, 4):
            for at in range(1, len(production) - length + 1):
                ngram = production[at : at + length]
                if at >= free_from.get(ngram, 0):
                    counts[ngram] += 1
                    free_from[ngram] = at + length
    return counts


def _collapsing(grammar):
    """For each pair, the productions that its merging would make the same as an earlier one."""
    by_pattern = defaultdict(list)
    for production in grammar:
        own = sorted(set(production) - {0})
        for hidden in [*combinations(own, 1), *combinations(own, 2)]:
            pattern = tuple([None if symbol in hidden else symbol for symbol in production])
            by_pattern[pattern].append((hidden, production))
    gone = defaultdict(set)
    for alike in by_pattern.values():
        for (one, _), (other, later) in combinations(alike, 2):
            if len(pair := {*one, *other}) == 2:
                gone[tuple(sorted(pair))].add(later)
    return gone


def is_recursive_merge(grammar, pair):
    children = defaultdict(set)
    for production in grammar:
        children[production[0]].update(production[1:])
    below, pending = set(), list(pair)
    while pending:
        fresh = children[pending.pop()] - below
        below |= fresh
        pending += fresh
    return not below.isdisjoint(pair)


def reference_search(sentences, settings):
    """Yield each step's operator, and the grammar after it."""
    grammar, leading = initial_grammar(sentences)
    new = max(max(production) for production in grammar)
    weight = settings.grammar_weight

    def is_allowed(kind, symbols):
        if kind == COMBINE:
            return not settings.hard_rule or leading.isdisjoint(symbols[1:])
        return settings.recursion or not is_recursive_merge(grammar, symbols)

    while True:
        ranked = sorted(
            (-total, -round(in_derivations * 1e6), operator)
            for operator, in_grammar, in_derivations in savings(grammar)
            if (total := round((weight * in_grammar + (1 - weight) * in_derivations) * 1e6)) > 0
        )
        operator = next((operator for _, _, operator in ranked if is_allowed(*operator)), None)
        if operator is None:
            return
        new += 1
        grammar = applied(grammar, operator, new)
        if operator[0] == MERGE and not leading.isdisjoint(operator[1]):
            leading.add(new)
        yield operator, grammar
