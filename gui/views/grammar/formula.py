"""Lays a logical form out so that the reach of each quantifier and negation can be seen."""

import re

_TOKEN = re.compile(r"[()]| (?:&|\||->) |[^() ]+| ")


def indented(form: str, width: int = 40) -> str:
    """A group that is wider than `width` gets a line for each of its parts."""
    tokens = list(_TOKEN.finditer(form))
    is_wide: dict[int, bool] = {}
    opened = []
    for token in tokens:
        if token[0] == "(":
            opened.append(token.start())
        elif token[0] == ")":
            start = opened.pop()
            is_wide[start] = token.end() - start > width

    pieces = []
    groups: list[bool] = []
    for token in tokens:
        text = token[0]
        if text == "(":
            groups.append(is_wide[token.start()])
        elif text == ")":
            groups.pop()
        elif text.strip() in ("&", "|", "->") and groups[-1]:
            text = "\n" + "  " * sum(groups) + text.lstrip()
        pieces.append(text)
    return "".join(pieces)
