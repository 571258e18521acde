"""A grammar as text that nltk's `CFG.fromstring` and `PCFG.fromstring` read."""

import re
from collections import Counter
from collections.abc import Iterator

from bracketlab.core.induction.run import Run


def grammar_lines(run: Run, step: int, probabilities: bool) -> Iterator[str]:
    productions = sorted(run.grammar_at(step), key=lambda production: production.lhs)
    totals: Counter[int] = Counter()
    for lhs, _, uses in productions:
        totals[lhs] += uses
    names = _spellings(run)
    yield f"%start {names[0]}"
    for lhs, rhs, uses in productions:
        share = f" [{uses / totals[lhs]:.12f}]" if probabilities else ""
        yield f"{names[lhs]} -> {' '.join(names[symbol] for symbol in rhs)}{share}"


def _spellings(run: Run) -> list[str]:
    """nltk allows few characters in a non-terminal, and no escapes in a terminal."""
    spellings: dict[str, None] = {}
    for symbol, name in enumerate(run.names):
        is_terminal = run.is_terminal(symbol)
        plain = re.sub(r"['\s]" if is_terminal else r"\W", "_", name) or "_"
        shape = "'{}'" if is_terminal else "{}"
        while shape.format(plain) in spellings:
            plain += f"_{symbol}"
        spellings[shape.format(plain)] = None
    return list(spellings)
