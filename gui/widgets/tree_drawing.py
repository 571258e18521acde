"""A tree laid out for painting, with what lies under any point of it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeAlias

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath

from bracketlab.core.formats.tree_layout import PlacedNode, PlacedWord, Spacing, lay_out
from bracketlab.core.model import Bracket, Span, Tree
from bracketlab.gui import theme
from bracketlab.gui.widgets.looks import Look

Looks: TypeAlias = Mapping[Span, Look] | Mapping[Bracket, Look]
"""By span, or by bracket where the labels over one span differ in standing."""

_SPACING = Spacing(line=19, row=32, gap=12, margin=12)
_WORD_SIZE, _SMALL_SIZE = 15, 12
_BARE_SPACING = _SPACING._replace(row=23)
_DOT = 4.5


@dataclass(frozen=True)
class TreeScene:
    tree: Tree
    looks: Looks = field(default_factory=dict)
    below: Tree | None = None
    below_looks: Looks = field(default_factory=dict)
    word_looks: Mapping[int, Look] = field(default_factory=dict)


@lru_cache(maxsize=8192)
def _text_width(text: str) -> float:
    return QFontMetricsF(theme.font(_WORD_SIZE)).horizontalAdvance(text)


def look_of(bracket: Bracket, looks: Mapping[tuple[object, ...], Look]) -> Look:
    return looks.get(bracket) or looks.get(bracket.span, Look.PLAIN)


class TreeDrawing:
    def __init__(self, scene: TreeScene, folded: Collection[Span] = ()) -> None:
        self.scene = scene
        # The sign joins the label before layout, so that room is made for it.
        self._originals: dict[tuple[Bracket, bool], tuple[Bracket, Look]] = {}
        upper = self._signed(scene.tree, scene.looks, below=False)
        lower = scene.below and self._signed(scene.below, scene.below_looks, below=True)
        brackets = (*scene.tree.brackets, *(scene.below.brackets if scene.below else ()))
        spacing = _SPACING if any(bracket.label for bracket in brackets) else _BARE_SPACING
        self.layout = lay_out(upper, _text_width, spacing, lower, folded)

    def bracket_of(self, node: PlacedNode) -> Bracket:
        return self._originals[node.bracket, node.below][0]

    def node_box(self, node: PlacedNode) -> QRectF:
        return _centred(node.x, node.y, max(node.width * 0.85 + 10, 22))

    def word_box(self, word: PlacedWord) -> QRectF:
        return _centred(word.x, word.y, word.width).united(_centred(word.x, word.tag_y, word.width))

    def span_box(self, span: Span) -> QRectF:
        box = QRectF()
        for word in self.layout.words:
            if word.span[0] < span[1] and span[0] < word.span[1]:
                box = box.united(self.word_box(word))
        return box

    def node_at(self, point: QPointF) -> PlacedNode | None:
        return next((n for n in self.layout.nodes if self.node_box(n).contains(point)), None)

    def word_at(self, point: QPointF) -> PlacedWord | None:
        return next((w for w in self.layout.words if self.word_box(w).contains(point)), None)

    def paint(
        self, painter: QPainter, selection: Span | None = None, hover: Span | None = None
    ) -> None:
        colours = theme.colours()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        for span, colour in ((hover, colours.hover), (selection, colours.selection)):
            if span is not None:
                painter.setBrush(QColor(colour))
                painter.drawRoundedRect(self.span_box(span).adjusted(1, -1, -1, 2), 5, 5)
                for node in self.layout.nodes:
                    if node.bracket.span == span:
                        painter.drawRoundedRect(self.node_box(node), 9, 9)
        painter.setFont(theme.font(_SMALL_SIZE, bold=True))
        for node in self.layout.nodes:
            self._paint_node(painter, node, node.bracket.span in (selection, hover))
        for word in self.layout.words:
            self._paint_word(painter, word)

    def _paint_node(self, painter: QPainter, node: PlacedNode, emphasised: bool) -> None:
        look = self._originals[node.bracket, node.below][1]
        pen = look.pen(2.3 if emphasised else 1.4)
        if look is Look.PLAIN and not emphasised:
            pen.setColor(QColor(theme.colours().muted))
        painter.strokePath(_edge_path(node), pen)
        painter.setPen(QColor(look.colour))
        if node.bracket.label:
            box = _centred(node.x, node.y, node.width + 20)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, node.bracket.label)
        else:
            solid = look.dashes == Qt.PenStyle.SolidLine
            painter.setBrush(QColor(look.colour if solid else theme.colours().surface))
            painter.drawEllipse(QPointF(node.x, node.y), _DOT, _DOT)

    def _paint_word(self, painter: QPainter, word: PlacedWord) -> None:
        centre = Qt.AlignmentFlag.AlignCenter
        painter.setFont(theme.font(_SMALL_SIZE - 1))
        painter.setPen(QColor(theme.colours().muted))
        is_folded = word.span[1] - word.span[0] > 1
        tag = "▲" if is_folded and word.tag_y != word.y else word.tag
        painter.drawText(_centred(word.x, word.tag_y, word.width), centre, tag)
        look = self.scene.word_looks.get(word.span[0], Look.PLAIN)
        font = theme.font(_WORD_SIZE)
        font.setUnderline(look is not Look.PLAIN)
        painter.setFont(font)
        painter.setPen(QColor(look.colour))
        painter.drawText(_centred(word.x, word.y, word.width + 20), centre, word.text)

    def _signed(self, tree: Tree, looks: Looks, below: bool) -> Tree:
        signed = []
        by_key: dict[tuple[object, ...], Look] = {tuple(key): look for key, look in looks.items()}
        for bracket in tree.brackets:
            look = look_of(bracket, by_key)
            signed.append(bracket._replace(label=f"{look.sign} {bracket.label}".strip()))
            self._originals[signed[-1], below] = bracket, look
        return tree.with_brackets(signed)


def _centred(x: float, y: float, width: float) -> QRectF:
    return QRectF(x - width / 2, y - _SPACING.line / 2 - 1, width, _SPACING.line + 2)


def _edge_path(node: PlacedNode) -> QPainterPath:
    """Each stretch once: lines drawn twice would fill in each other's dashes."""
    path = QPainterPath()
    foot, bar = node.edges[0][:2]
    xs = [bar[0], *(edge[2][0] for edge in node.edges)]
    stretches = [(foot, bar), ((min(xs), bar[1]), (max(xs), bar[1]))]
    for start, end in (*stretches, *(edge[2:] for edge in node.edges)):
        path.moveTo(*start)
        path.lineTo(*end)
    return path
