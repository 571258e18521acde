"""Trees for LaTeX's forest package."""

import re
import unicodedata
from collections.abc import Iterable
from typing import TextIO

from bracketlab.core.model import Bracket, Tree

_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        """alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma
        tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega
        """.split(),  # noqa: SIM905
        strict=True,
    )
)
_SIGNS = {
    **{"≤": "leq", "≥": "geq", "≈": "approx", "≠": "neq", "∼": "sim", "∞": "infty"},
    **{"↑": "uparrow", "↓": "downarrow", "→": "rightarrow", "←": "leftarrow", "′": "prime"},
    **{"⩽": "leqslant", "⩾": "geqslant", "∆": "Delta", "√": "surd", "↔": "leftrightarrow"},
    **{"✓": "checkmark", "✔": "checkmark", "✗": "times", "☐": "square", "☒": "boxtimes"},
    **{"∴": "therefore", "∅": "varnothing", "●": "bullet", "○": "circ", "■": "blacksquare"},
}
_COMMANDS = str.maketrans(
    {
        **{character: f"\\{character}" for character in "#$%&_"},
        **{sign: f"\\ensuremath{{\\{name}}}" for sign, name in (_GREEK | _SIGNS).items()},
        "\\": r"\textbackslash{}",
        "{": r"\textbraceleft{}",
        "}": r"\textbraceright{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "`": r"\textasciigrave{}",
        "−": r"\ensuremath{-}",
        **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),  # TeX has only the Latin.
    }
)
_LIGATURE = re.compile(r"([-,'])(?=\1)")
_RAISED_OR_LOWERED = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}
_PREAMBLE = r"""\documentclass[border=6pt,multi=forest]{standalone}
\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\fi
\usepackage{amssymb}
\usepackage[linguistics]{forest}
\tracinglostchars=3 % A character that the font lacks is an error, not a gap.
"""
_CHINESE = "\\usepackage[UTF8,scheme=plain]{ctex} % For Chinese: run xelatex or lualatex.\n"


def to_forest(tree: Tree) -> str:
    """One forest environment, with the words in a row and each tag above its word."""
    if not tree.words:
        return "\\begin{forest}\n[{(no parse)}]\n\\end{forest}\n"
    if (0, len(tree)) not in tree.spans:
        tree = tree.with_brackets([Bracket(0, len(tree)), *tree.brackets])
    pieces = []
    depth = 0
    for event in tree.walk():
        start = "\n" + "  " * min(depth, 20)
        if event is None:
            depth -= 1
            pieces.append("]")
        elif isinstance(event, Bracket):
            depth += 1
            node = _literal(event.label) if event.label else ", coordinate"
            pieces.append(f"{start}[{node}")
        else:
            word = f"[{_literal(tree.words[event])}, tier=words]"
            tag = tree.tags[event]
            pieces.append(start + (f"[{_literal(tag)} {word}]" if tag else word))
    return f"\\begin{{forest}}{''.join(pieces)}\n\\end{{forest}}\n"


def write_latex(trees: Iterable[Tree], stream: TextIO) -> None:
    """A whole document, a tree a page."""
    body = "".join(map(to_forest, trees))
    has_chinese = any(unicodedata.east_asian_width(character) in "WF" for character in set(body))
    stream.write(_PREAMBLE + (_CHINESE if has_chinese else ""))
    stream.write(f"\\begin{{document}}\n{body}\\end{{document}}\n")


def _literal(text: str) -> str:
    """The braces keep forest from reading commas, equals signs and square brackets as its own."""
    return "{" + _LIGATURE.sub(r"\1{}", "".join(map(_typeset, text))) + "}"


def _typeset(character: str) -> str:
    """TeX's fonts lack most exponents, indices, fractions and Roman numerals, so they are built."""
    if not character.isprintable():
        return " "
    form = unicodedata.decomposition(character).partition(" ")[0]
    plain = unicodedata.normalize("NFKC", character)
    if form in _RAISED_OR_LOWERED:
        return f"{_RAISED_OR_LOWERED[form]}{{{plain.translate(_COMMANDS)}}}"
    if form == "<fraction>":
        return r"\textsuperscript{{{}}}/\textsubscript{{{}}}".format(*plain.split("⁄"))
    is_roman = form == "<compat>" and unicodedata.category(character) == "Nl"
    return plain if is_roman else character.translate(_COMMANDS)
