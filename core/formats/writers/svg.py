"""Trees as pictures, dark on white for print. No font is needed: widths are estimated."""

import unicodedata
from collections.abc import Iterable, Iterator
from typing import TextIO

from bracketlab.core.formats.escapes import shown_in_markup
from bracketlab.core.formats.tree_layout import Layout, Spacing, lay_out
from bracketlab.core.model import Tree

_FONT_SIZE = 14
_FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif"
_SPACING = Spacing(line=20, row=36, gap=14, margin=14)
_BASELINE = 0.35 * _FONT_SIZE  # Below a text's centre; not every viewer can centre it by itself.
_UNPARSED = Tree(("(no parse)",), ("",))
# In ems, a little over Helvetica's, in case the viewer has only a wider font.
_WIDTHS = {
    **dict.fromkeys("ijlI.,:;!'|", 0.31),
    **dict.fromkeys("frt()[]/- ", 0.40),
    **dict.fromkeys("mwMW%@&—…", 1.0),
}


def to_svg(*trees: Tree) -> str:
    """One `<svg>` element, fit for a file or an HTML page, with each tree below the last."""
    layouts = [lay_out(tree if tree.words else _UNPARSED, text_width, _SPACING) for tree in trees]
    groups = []
    top = 0.0
    for layout in layouts:
        groups.append(f'<g transform="translate(0 {top:.0f})">\n{"".join(_drawn(layout))}</g>\n')
        top += layout.height
    width = round(max((layout.width for layout in layouts), default=1))
    height = round(top) or 1
    title = " ".join(trees[0].words) if len(trees) == 1 else f"{len(trees)} trees"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" role="img"'
        f' font-family="{_FONTS}" font-size="{_FONT_SIZE}">\n'
        f"<title>{shown_in_markup(title)}</title>\n"
        f'<rect width="{width}" height="{height}" fill="#ffffff"/>\n{"".join(groups)}</svg>\n'
    )


def write_svg(trees: Iterable[Tree], stream: TextIO) -> None:
    stream.write(to_svg(*trees))


def text_width(text: str) -> float:
    return _FONT_SIZE * sum(map(_character_width, text))


def _character_width(character: str) -> float:
    if unicodedata.combining(character):
        return 0.0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.05
    return _WIDTHS.get(character, 0.75 if character.isupper() else 0.6)


def _drawn(layout: Layout) -> Iterator[str]:
    lines = [
        "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in edge)
        for node in layout.nodes
        for edge in node.edges
    ]
    if lines:
        yield f'<path d="{"".join(lines)}" fill="none" stroke="#7b8494" stroke-width="1"/>\n'
    edge_ends = {edge[-1] for node in layout.nodes for edge in node.edges}
    for node in layout.nodes:
        if node.bracket.label:
            yield _text(node.bracket.label, node.x, node.y, "#0b5394")
        else:
            top, foot = node.y - _SPACING.line / 2, node.y + _SPACING.line / 2
            stem = f"M{node.x:.1f} {top if (node.x, top) in edge_ends else node.y:.1f}V{foot:.1f}"
            yield f'<path d="{stem}" stroke="#7b8494" stroke-width="1"/>\n'
            yield f'<circle cx="{node.x:.1f}" cy="{node.y:.1f}" r="3.5" fill="#0b5394"/>\n'
    for word in layout.words:
        if word.tag:
            yield _text(word.tag, word.x, word.tag_y, "#5a6270")
        yield _text(word.text, word.x, word.y, "#111418")


def _text(text: str, x: float, y: float, colour: str) -> str:
    place = f'x="{x:.1f}" y="{y + _BASELINE:.1f}" text-anchor="middle"'
    return f'<text {place} fill="{colour}">{shown_in_markup(text)}</text>\n'
