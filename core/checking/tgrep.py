"""Patterns over trees, in the language of TGrep2 (Rohde).

nltk has one too, but its words have no parents and its back links fail. This one departs from
TGrep2 in two ways. A name also matches a node that has further function tags or an index, so NP
matches NP-SBJ-1, and so does NP-SBJ. And a label always means the very node that it was given to,
as in Tregex, where TGrep2 copies the node's pattern for a link across branches.

A pattern compiles to a matcher. Given a node and the nodes that are labelled so far, a matcher
yields the labelling of each way in which it holds; so a later link can make it try another way.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from typing import NoReturn, TypeAlias

from bracketlab.core.checking.tgrep_nodes import Link, Node, link_named, nodes_of, or_itself
from bracketlab.core.model import BracketlabError, Span, Tree, base_label

Labelled: TypeAlias = Mapping[str, Node]
Matcher: TypeAlias = Callable[[Node, Labelled], Iterable[Labelled]]

_SPACE = re.compile(r"\s*")
_LINK = re.compile(
    r"[<{^]{2}[,'`:1]?|[>}]{2}[,'`:]?|[<>{}^](?:-?\d+|[-,'`:])?|[$%](?:\.\.?|,,?)?|\.\.?|,,?|~"
    r"|=(?=\s)"
)
_LABEL = re.compile(r"=(\w+)")
_QUOTED = re.compile(r'(i@)?"((?:[^"\\]|\\.)*)"')
_REGEX = re.compile(r"(i@)?/((?:[^/\\]|\\.)*)/(i\b)?")
_PATH = re.compile(r"N\(((?:\d+,?)*)\)")
_PLAIN = r"[^][{}\s;:.,&|<>()$!@%'^=]+"
# PRP$ and WP$ are tags, unless a node follows and so makes the $ a link.
_NAME = re.compile(rf"""(?:PRP|WP)\$(?=\s*(?:$|[])<>!|&=;])|\s+[.,$])|(?!["/]){_PLAIN}""")
_LITERAL = rf"{_QUOTED.pattern}|{_REGEX.pattern}|{_PLAIN}"
_MACRO_OR_COMMENT = re.compile(
    rf"(?P<comment>^\s*#.*|#\s+\w.*)|{_LITERAL}|@(?P<use>{_PLAIN})"
    rf"|@\s+(?P<name>{_PLAIN})\s+(?P<value>(?>{_LITERAL}|[^;])*);?",
    re.MULTILINE,
)
_LONGEST_PATTERN = 20_000
_MOST_DEPTH = 50
_MOST_LINKS = 200


def compiled(pattern: str) -> Callable[[Tree], list[Span]]:
    """Gives the words of each node that matches, outer and earlier ones first, and each span once.

    An empty element's span has no width. Raises `BracketlabError` if the pattern is not tgrep.
    """
    _matcher(pattern)
    return lambda tree: list({(n.start, n.end): None for n in matching_nodes(pattern, tree)})


def matching_nodes(pattern: str, tree: Tree) -> list[Node]:
    """In preorder."""
    matcher = _matcher(pattern)
    return [node for node in nodes_of(tree) if _holds(matcher, node, {})]


@lru_cache(maxsize=256)
def _matcher(pattern: str) -> Matcher:
    return _Parser(pattern).patterns()


class _Parser:
    """Recursive descent; each method reads one construct and gives its matcher."""

    def __init__(self, pattern: str) -> None:
        self._text, self._at = pattern, 0
        self._depth = self._links = 0
        self._macros: dict[str, str] = {}
        self._labels: list[str] = []

    def patterns(self) -> Matcher:
        self._text, self._at = self._expanded(self._text), 0
        found = []
        while not self._take(r"\Z"):
            found.append(self._segments())
            if not self._take(r";[\s;]*|\Z"):
                self._fail("a link such as < is missing")
        return _either(found) if found else self._fail("there is no node")

    def _expanded(self, text: str) -> str:
        """Without comments, and with each macro's text in its place: it may be any part."""

        def replacement(found: re.Match[str]) -> str:
            if found["name"]:
                self._macros[found["name"]] = self._expanded(found["value"]).strip()
            elif found["use"]:
                self._at = self._text.find(found[0])
                return self._macros.get(found["use"]) or self._fail(f"{found[0]} is not defined")
            return "" if found["name"] or found["comment"] else found[0]

        expanded = _MACRO_OR_COMMENT.sub(replacement, text)
        return expanded if len(expanded) <= _LONGEST_PATTERN else self._fail("it is too long")

    def _segments(self) -> Matcher:
        found = [self._expression()]
        while self._take(":"):
            label = self._known_label() or self._fail('a label such as =a must follow ":"')
            found.append(_from_label(label, self._relations()))
        return _all(found)

    def _expression(self) -> Matcher:
        node = self._node()
        return _all([node, self._relations()]) if self._at_relation() else node

    def _node(self) -> Matcher:
        self._take("['`]")  # It marks a node for printing.
        if self._take(r"\("):
            return self._nested(self._expression, ")")
        is_negated = self._take("!")
        names = [self._name()]
        label = self._take(_LABEL, skip=False)
        # After a "|" comes another name, or else another relation.
        while (before := self._at) and self._take(r"\|"):
            if self._at_relation():
                self._at = before
                break
            names.append(self._name())
        node = _not(_either(names)) if is_negated else _either(names)
        if label := label or self._take(_LABEL, skip=False):
            self._labels.append(label[1])
            return _labelling(label[1], node)
        return node

    def _name(self) -> Matcher:
        if label := self._known_label():
            return lambda node, labelled: (labelled,) if labelled.get(label) is node else ()
        if path := self._take(_PATH):
            wanted = [int(step) for step in path[1].split(",") if step]
            return lambda node, labelled: (labelled,) if _path(node) == wanted else ()
        if regex := self._take(_REGEX):
            try:
                search = re.compile(regex[2], re.IGNORECASE * bool(regex[1] or regex[3])).search
            except (re.error, OverflowError) as error:
                self._fail(f"its regular expression is wrong: {error}")
            return _named(lambda name, is_word: any(map(search, _forms(name, is_word))))
        if quoted := self._take(_QUOTED):
            return _constant(re.sub(r"\\(.)", r"\1", quoted[2]), ignore_case=bool(quoted[1]))
        name = self._take(_NAME) or self._fail("a node's name is missing")
        return _named(lambda *_: True) if name[0] in ("*", "__") else _constant(name[0])

    def _relations(self) -> Matcher:
        """A conjunction, with & or without, binds tighter than a disjunction."""
        alternatives: list[Matcher] = []
        while not alternatives or self._take(r"\|"):
            together = [self._relation()]
            while self._take("&") or self._at_relation():
                together.append(self._relation())
            alternatives.append(_all(together))
        return _either(alternatives)

    def _relation(self) -> Matcher:
        self._links += 1
        if self._links > _MOST_LINKS:
            self._fail(f"it has over {_MOST_LINKS} links")
        modifier, known = self._take("[!@?]"), len(self._labels)
        if self._take(r"\["):
            matcher = self._nested(self._relations, "]")
        else:
            sign = self._take(_LINK) or self._fail("a link such as < is missing")
            link = link_named(sign[0]) or self._fail(f"there is no link {sign[0]}")
            # In >=a, where a is a label, the = is the label's.
            label = _LABEL.match(self._text, self._at)
            if not (label and label[1] in self._labels) and self._take("=", skip=False):
                link = or_itself(link)
            matcher = _linked(link, self._node())
        if len(self._labels) == known:
            matcher = _once(matcher)  # It labels nothing, so every way is the same.
        if modifier is None:
            return matcher
        if modifier[0] == "?":
            return _either([matcher, _not(matcher)])
        del self._labels[known:]  # What does not exist cannot be pointed at.
        return _not(matcher)

    def _nested(self, inside: Callable[[], Matcher], closing: str) -> Matcher:
        self._depth += 1
        if self._depth > _MOST_DEPTH:
            self._fail(f"it is nested over {_MOST_DEPTH} deep")
        matcher = inside()
        self._depth -= 1
        return matcher if self._take(re.escape(closing)) else self._fail(f'"{closing}" is missing')

    def _known_label(self) -> str | None:
        if (label := self._take(_LABEL)) and label[1] not in self._labels:
            self._fail(f"no earlier node is labelled {label[0]}")
        return label[1] if label else None

    def _at_relation(self) -> bool:
        before = self._at
        self._take("[!@?]")
        found = self._take(r"\[") or self._take(_LINK)
        self._at = before
        return found is not None

    def _take(self, wanted: str | re.Pattern[str], skip: bool = True) -> re.Match[str] | None:
        space = _SPACE.match(self._text, self._at) if skip else None
        if found := re.compile(wanted).match(self._text, space.end() if space else self._at):
            self._at = found.end()
        return found

    def _fail(self, cause: str) -> NoReturn:
        raise BracketlabError(
            f'"{self._text}" is not a tgrep pattern: at character {self._at + 1}, {cause}. '
            "An example: NP < (PP < IN)"
        )


def _forms(name: str, is_word: bool) -> tuple[str, ...]:
    return (name,) if is_word else (name, base_label(name))


def _constant(wanted: str, ignore_case: bool = False) -> Matcher:
    def parts(label: str) -> tuple[str, set[str]]:
        base = base_label(label)
        return base, set(re.findall(r"[-=][^-=]+", label[len(base) :]))

    def fits(name: str, is_word: bool) -> bool:
        own, other = (wanted.casefold(), name.casefold()) if ignore_case else (wanted, name)
        (own_base, own_tags), (base, tags) = parts(own), parts(other)
        return own == other or (not is_word and own_base == base and own_tags <= tags)

    return _named(fits)


def _named(fits: Callable[[str, bool], bool]) -> Matcher:
    remembered = lru_cache(maxsize=4096)(fits)
    return lambda node, labelled: (labelled,) if remembered(node.name, node.is_word) else ()


def _path(node: Node) -> list[int]:
    steps = []
    while node.parent:
        steps.append(node.parent.children.index(node))
        node = node.parent
    return steps[::-1]


def _holds(matcher: Matcher, node: Node, labelled: Labelled) -> bool:
    return next(iter(matcher(node, labelled)), None) is not None


def _labelling(label: str, matcher: Matcher) -> Matcher:
    return lambda node, labelled: ({**way, label: node} for way in matcher(node, labelled))


def _from_label(label: str, matcher: Matcher) -> Matcher:
    return lambda _, labelled: matcher(labelled[label], labelled) if label in labelled else ()


def _linked(link: Link, target: Matcher) -> Matcher:
    return lambda node, labelled: (way for other in link(node) for way in target(other, labelled))


def _once(matcher: Matcher) -> Matcher:
    return lambda node, labelled: islice(matcher(node, labelled), 1)


def _not(matcher: Matcher) -> Matcher:
    return lambda node, labelled: () if _holds(matcher, node, labelled) else (labelled,)


def _either(matchers: Sequence[Matcher]) -> Matcher:
    if len(matchers) == 1:
        return matchers[0]
    return lambda node, labelled: (way for each in matchers for way in each(node, labelled))


def _all(matchers: Sequence[Matcher]) -> Matcher:
    if len(matchers) == 1:
        return matchers[0]
    first, rest = matchers[0], _all(matchers[1:])

    def ways(node: Node, labelled: Labelled) -> Iterator[Labelled]:
        for way in first(node, labelled):
            yield from rest(node, way)

    return ways
