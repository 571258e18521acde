"""Meanings: lambda terms in nltk's notation, and their reduction to a logical form.

Terms are reduced by evaluation (a lambda becomes a Python function), which needs no substitution
and so captures no variable. nltk's own `simplify` gives the same forms many times more slowly.
"""

import re
from collections.abc import Callable, Collection, Mapping
from functools import lru_cache, reduce
from typing import Any, TypeAlias

from nltk.sem import logic

from bracketlab.core.grammar.categories import unknown
from bracketlab.core.grammar.source import Statement

Template: TypeAlias = Any
"""An nltk expression whose free names are daughters, definitions or constants."""
Value: TypeAlias = Any
"""An nltk expression in normal form, NIL, or a Function."""

NIL = logic.ConstantExpression(logic.Variable("NIL"))
"""What an absent part means. It says nothing, and nor does any relation that it is part of."""

_BUILT_IN = ("NIL", "NONE")
_MAX_STEPS = 200_000
_RESERVED = frozenset(logic.Tokens.TOKENS)
_SIGNS = str.maketrans(
    {
        "%": " percent ",
        "<": " lt ",
        ">": " gt ",
        "=": " eq ",
        "+": " plus ",
        "±": " plus minus ",
        "≤": " le ",
        "≥": " ge ",
    }
)


class NoLogicalForm(Exception):
    """The meanings do not reduce to a formula. The message says why."""


class Function:
    __slots__ = ("call",)

    def __init__(self, call: Callable[[Value], Value]) -> None:
        self.call = call


class Meanings:
    """Reads meanings, and holds the definitions that they may use."""

    def __init__(self) -> None:
        self.definitions: dict[str, Template] = {}

    def define(self, statement: Statement) -> None:
        written = re.fullmatch(r"define ([A-Z_]{2,}) = (.+)", statement.text)
        if not written:
            raise statement.error('write a definition as "define NAME = MEANING", in capitals.')
        if written[1] in (*self.definitions, *_BUILT_IN, "WORD"):
            raise statement.error(f"{written[1]} is already defined.")
        self.definitions[written[1]] = self.read(written[2], (), statement)

    def read(self, text: str, parts: Collection[str], statement: Statement) -> Template:
        try:
            template, free = _parsed(text)
        except logic.LogicalExpressionException as error:
            cause = " ".join(str(error).splitlines()[0].split())
            raise statement.error(f"the meaning cannot be read. {cause}") from error
        except RecursionError as error:
            raise statement.error("the meaning is nested too deeply.") from error
        known = {*parts, *self.definitions, *_BUILT_IN}
        for name in sorted(free - known):
            if logic.is_indvar(name) or logic.is_eventvar(name) or logic.is_funcvar(name):
                raise statement.error(
                    f'nothing binds "{name}" in the meaning. A lambda or quantifier reaches over '
                    '"&" only inside parentheses: \\x.(a(x) & b(x)).'
                )
            if name[0].isupper():
                raise statement.error(unknown("a daughter or a definition", name, known))
        return template


class Composer:
    """Evaluates the meanings of one parse, within a fixed number of steps."""

    def __init__(self, meanings: Meanings) -> None:
        self._definitions = meanings.definitions
        self._steps = 0
        self._variables = 0

    def of_word(self, template: Template, stem: str) -> Value:
        word = logic.ConstantExpression(logic.Variable(symbol(stem)))
        return self.evaluate(template, {"WORD": word})

    def formula(self, value: Value) -> Any:
        if isinstance(value, Function):
            raise NoLogicalForm("a meaning still waits for an argument")
        return value

    def evaluate(self, term: Template, scope: Mapping[str, Value]) -> Value:
        self._steps += 1
        if self._steps > _MAX_STEPS:
            raise NoLogicalForm("it would be too large")
        match term:
            case logic.AbstractVariableExpression():
                return self._named(term, scope)
            case logic.ApplicationExpression():
                function = self.evaluate(term.function, scope)
                return self._apply(function, self.evaluate(term.argument, scope))
            case logic.LambdaExpression():
                name = term.variable.name
                return Function(lambda given: self.evaluate(term.term, {**scope, name: given}))
            case logic.QuantifiedExpression():
                self._variables += 1
                # Events are v1, v2…: nltk's model checker refuses variables that start with e.
                sort = "v" if logic.is_eventvar(term.variable.name) else "x"
                fresh = logic.Variable(f"{sort}{self._variables}")
                inner = {**scope, term.variable.name: logic.VariableExpression(fresh)}
                body = self.formula(self.evaluate(term.term, inner))
                return NIL if body is NIL else type(term)(fresh, body)
            case logic.NegatedExpression():
                return _negated(self.formula(self.evaluate(term.term, scope)))
        first = self.formula(self.evaluate(term.first, scope))
        second = self.formula(self.evaluate(term.second, scope))
        if first is not NIL and second is not NIL:
            return type(term)(first, second)
        if isinstance(term, logic.EqualityExpression):
            return NIL
        return second if first is NIL or isinstance(term, logic.ImpExpression) else first

    def _named(self, term: Template, scope: Mapping[str, Value]) -> Value:
        name = term.variable.name
        if name in scope:
            return scope[name]
        if name in self._definitions:
            return self.evaluate(self._definitions[name], {})
        if name == "NONE":
            return Function(lambda given: _none_of(self.formula(given)))
        return NIL if name[0].isupper() else term  # NIL itself, or a daughter that is left out.

    def _apply(self, function: Value, argument: Value) -> Value:
        if isinstance(function, Function):
            return function.call(argument)
        if function is NIL or argument is NIL:
            return NIL
        if not isinstance(function, logic.ConstantExpression | logic.ApplicationExpression):
            raise NoLogicalForm("a meaning is given an argument that it does not take")
        return logic.ApplicationExpression(function, self.formula(argument))


def symbol(stem: str) -> str:
    """A name for a word that nltk reads back as a constant.

    >>> symbol("Follow-up"), symbol("p53"), symbol("2.5%"), symbol("all")
    ('follow_up', 'p53_', '2_5_percent', 'all_')
    """
    signed = re.sub(r"^[-−](?=\.?\d)", "minus ", stem.lower()).translate(_SIGNS)
    name = re.sub(r"\W+", "_", signed).strip("_") or "sign"
    taken = name in _RESERVED or logic.is_indvar(name) or logic.is_eventvar(name)
    return f"{name}_" if taken else name


@lru_cache(maxsize=2048)
def _parsed(text: str) -> tuple[Template, frozenset[str]]:
    template = logic.LogicParser().parse(text)
    return template, _free_names(template)


def _free_names(term: Template) -> frozenset[str]:
    if isinstance(term, logic.AbstractVariableExpression):
        return frozenset({term.variable.name})
    inside: frozenset[str] = term.visit(_free_names, lambda parts: frozenset().union(*parts))
    binds = isinstance(term, logic.VariableBinderExpression)
    return inside - {term.variable.name} if binds else inside


def _negated(formula: Any) -> Any:
    return NIL if formula is NIL else logic.NegatedExpression(formula)


def _none_of(formula: Any) -> Any:
    """Deny every item of a list: "no fever and chills" leaves neither standing."""
    items, waiting = [], [formula]
    while waiting:
        part = waiting.pop()
        if isinstance(part, logic.AndExpression | logic.OrExpression):
            waiting += [part.second, part.first]
        else:  # Negative concord: "denies fever, no chills" asserts no chills.
            items.append(part.term if isinstance(part, logic.NegatedExpression) else part)
    return _negated(reduce(logic.OrExpression, items))
