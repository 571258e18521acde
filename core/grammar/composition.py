"""The logical form of one parse, composed after parsing so that it never hinders packing."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from bracketlab.core.grammar.forest import Step
from bracketlab.core.grammar.meaning import NIL, Composer, Meanings, NoLogicalForm, Value
from bracketlab.core.grammar.rules import Rule

_STACK_DEPTH = 5_000


def logical_form(steps: Sequence[Step], meanings: Meanings) -> str:
    """A formula that `nltk.sem.logic.Expression.fromstring` reads."""
    composer = Composer(meanings)
    values: list[Value] = []
    try:
        with _deep_stack():
            for *_, source in reversed(steps):
                if isinstance(source, Rule):
                    daughters = {name: values.pop() for name in source.names}
                    values.append(composer.evaluate(source.meaning, daughters))
                elif source.statement:
                    values.append(composer.of_word(source.meaning, source.stem))
                else:
                    values.append(NIL)
            return str(composer.formula(values.pop()))
    except RecursionError as error:
        raise NoLogicalForm("its meanings nest too deeply, or without end") from error


@contextmanager
def _deep_stack() -> Iterator[None]:
    """Each quantifier's scope is evaluated inside the one before, some thirty calls a word."""
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(max(usual, _STACK_DEPTH))
    try:
        yield
    finally:
        sys.setrecursionlimit(usual)
