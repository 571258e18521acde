"""A tree painted as text with its brackets in line: the outline, and the running sentence."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import lru_cache, partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QStaticText

from bracketlab.core.formats.tree_outline import (
    Indenting,
    Kind,
    Piece,
    indented,
    pieces_of,
    running,
)
from bracketlab.core.model import Span
from bracketlab.gui import theme
from bracketlab.gui.widgets.looks import Look
from bracketlab.gui.widgets.tree_scene import Part, TreeScene, paint_mark, text_width, word_font

MARGIN = 5
_EDGE, _TIP = 8, 4
_TAG_SIZE, _TAG_LINE = 10, 11
_CAPTION_LINE, _GUTTER, _NARROWEST_COLUMN = 20, 14, 330


class Typeface(NamedTuple):
    word: int
    label: int
    line: int
    indenting: Indenting | None = None
    """None lets the text run on."""
    tags: bool = False
    brackets: bool = True


class _Box(NamedTuple):
    piece: Piece
    box: QRectF
    below: bool
    foot: float | None
    """Where a block ends. Its left bracket reaches down to there, and its right one is hidden."""


class TreeText:
    """A second tree stands beside the first if there is room, and otherwise under it."""

    def __init__(
        self, scene: TreeScene, folded: Collection[Span], room: float, face: Typeface
    ) -> None:
        self.scene = scene
        self._face = face._replace(tags=face.tags and any(scene.tree.tags))
        self._baseline = round(face.line / 2 + 0.36 * face.word)
        self._boxes: list[_Box] = []
        self._lines: dict[tuple[Span, bool, bool], list[QRectF]] = {}
        self.size = QSizeF(MARGIN, MARGIN)
        self._captions: list[tuple[QPointF, str]] = []
        room -= 2 * MARGIN + _EDGE
        corner = QPointF(MARGIN, MARGIN)
        if scene.below is None:
            self._set(False, folded, corner, room)
        else:
            folded = scene.tree.spans & scene.below.spans & set(folded)
            is_wide = room >= 2 * _NARROWEST_COLUMN
            room = room / 2 - _GUTTER if is_wide else room
            self._set(False, folded, corner, room)
            first = self.size
            beside = QPointF(max(room, first.width()) + _GUTTER, MARGIN)
            self._set(True, folded, beside if is_wide else QPointF(MARGIN, first.height()), room)

    def show_looks_of(self, scene: TreeScene) -> bool:
        """Takes the scene if that moves nothing: it has the same words, and no bracket is shown."""
        old, new = self.scene, scene
        is_same = old.tree.words == new.tree.words and not (old.shows_hidden or new.shows_hidden)
        if fits := is_same and not self._face.brackets:
            self.scene = scene
        return fits

    def part_at(self, point: QPointF, selection: Span | None = None) -> Part | None:
        for piece, box, below, foot in self._boxes:
            if piece.kind is Kind.OPEN:
                spine = QRectF(box.topLeft(), QPointF(box.left() + _EDGE, foot or box.bottom()))
                if spine.contains(point) or box.contains(point):
                    is_edge = spine.contains(point) or box.width() <= _EDGE
                    return Part(piece.span, piece.bracket, 0 if is_edge else None, below)
            elif not box.contains(point):
                continue
            elif piece.kind is Kind.EMPTY:
                return Part(self.nearest_word(point), below=below)
            elif piece.kind is Kind.WORD:
                return Part(piece.span, below=below)
            elif foot is None or piece.span == selection:
                return Part(piece.span, piece.bracket, 1, below)
        return None

    def nearest_word(self, point: QPointF) -> Span:
        def distance(each: _Box) -> tuple[float, float]:
            across = max(each.box.left() - point.x(), point.x() - each.box.right())
            return abs(each.box.center().y() - point.y()), across

        words = (each for each in self._boxes if each.piece.kind is Kind.WORD)
        return min(words, key=distance).piece.span

    def span_box(self, span: Span) -> QRectF:
        whole = QRectF()
        for line in self._lines_of(span, False):
            whole = whole.united(line)
        return whole

    def place_of(self, span: Span, below: bool = False) -> QPointF:
        for piece, box, is_below, _ in self._boxes:
            if (piece.kind, piece.span, is_below) == (Kind.OPEN, span, below):
                return box.center() + QPointF(min(_EDGE, box.width() - _EDGE) / 2, 0)
        return next(iter(self._lines_of(span, below)), QRectF()).center()

    def word_place(self, position: int) -> QPointF:
        return self._lines_of((position, position + 1), False, words_only=True)[0].center()

    def edge_place(self, span: Span, side: int) -> QPointF:
        kind = Kind.CLOSE if side else Kind.OPEN
        box = next(each.box for each in self._boxes if each.piece[:2] == (kind, span))
        return QPointF(box.left() + _EDGE / 2, box.center().y())

    def paint(
        self, painter: QPainter, selection: Span | None = None, hover: Span | None = None
    ) -> None:
        colours, sides = theme.colours(), (False, True)[: 1 + (self.scene.below is not None)]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        for span, colour in ((hover, colours.hover), (selection, colours.selection)):
            painter.setBrush(QColor(colour))
            for line in (line for below in sides if span for line in self._lines_of(span, below)):
                painter.drawRoundedRect(line.adjusted(-1, 0.5, 1, -0.5), 4, 4)
        painter.setFont(theme.font(self._face.label, bold=True))
        painter.setPen(QColor(colours.text))
        for corner, caption in self._captions:
            painter.drawText(corner + QPointF(0, self._face.label + 1), caption)
        # Brackets are upright, so smoothing would only blur them, and on dashes it is slow.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._paint_brackets(painter, (selection, hover))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_words(painter)
        inset = (self._face.line - self._face.word) / 2 - 2.5
        for span, look in self.scene.marks.items():
            lines = self._lines_of(span, False, words_only=True)
            paint_mark(painter, [line.adjusted(1, 0, -1, -inset) for line in lines], look)

    def _set(self, below: bool, folded: Collection[Span], corner: QPointF, room: float) -> None:
        scene, face = self.scene, self._face
        if caption := scene.below and scene.captions[below]:
            self._captions.append((corner, caption))
            corner = corner + QPointF(0, _CAPTION_LINE)
        tree = scene.below if below and scene.below else scene.tree
        pieces = [
            self._signed(piece, below) if piece.kind is Kind.OPEN else piece
            for piece in pieces_of(tree, folded, scene.shows_hidden)
            if face.brackets or not piece.bracket
        ]
        measure = partial(self._width, below=below)
        if face.indenting is None:
            placed = running(pieces, measure, room)
        else:
            placed = indented(pieces, measure, room, face.indenting)
        height, left, top = face.line + _TAG_LINE * face.tags, corner.x(), corner.y()
        for piece, line, x, width, last_line in placed:
            foot = None if last_line is None else top + (last_line + 1) * height
            box = QRectF(left + x, top + line * height, width, height)
            self._boxes.append(_Box(piece, box, below, foot))
        if placed:
            right = left + max(each.x + each.width for each in placed)
            bottom = top + (placed[-1].line + 1) * height
            self.size = self.size.expandedTo(QSizeF(right + MARGIN, bottom + MARGIN))

    def _signed(self, piece: Piece, below: bool) -> Piece:
        kind, span, label, bracket = piece
        assert bracket is not None
        text = self.scene.look_of(bracket, below).sign + label
        # In an outline, a bare bracket needs something to be dragged by.
        return Piece(kind, span, text or ("•" if self._face.indenting else ""), bracket)

    def _width(self, piece: Piece, below: bool) -> float:
        face = self._face
        if piece.bracket:
            return _EDGE + (text_width(piece.text, face.label, True) + 1 if piece.text else 0)
        size = face.word if piece.kind is Kind.WORD else face.label
        tag = text_width(self._tag(piece, below), _TAG_SIZE) if face.tags else 0
        return max(text_width(piece.text, size), tag) + face.word * 0.36

    def _tag(self, piece: Piece, below: bool) -> str:
        tree, (start, end) = (below and self.scene.below) or self.scene.tree, piece.span
        return tree.tags[start] if self._face.tags and end - start == 1 else ""

    def _lines_of(self, span: Span, below: bool, words_only: bool = False) -> list[QRectF]:
        if (span, below, words_only) not in self._lines:
            first, last = span
            lines: dict[float, QRectF] = {}
            for (kind, (start, end), _, _), box, is_below, _ in self._boxes:
                if start >= last or end <= first or is_below != below:
                    continue
                if kind is Kind.WORD or (not words_only and first <= start < end <= last):
                    lines[box.top()] = lines.get(box.top(), box).united(box)
            self._lines[span, below, words_only] = list(lines.values())
        return self._lines[span, below, words_only]

    def _paint_brackets(self, painter: QPainter, lit: Collection[Span | None]) -> None:
        """Look by look, since changing pens costs more than drawing."""
        by_look: defaultdict[tuple[Look, bool], list[_Box]] = defaultdict(list)
        for each in self._boxes:
            kind, span, _, bracket = each.piece
            if bracket and (kind is Kind.OPEN or each.foot is None or span in lit):
                by_look[self.scene.look_of(bracket, each.below), span in lit].append(each)
        colours, face = theme.colours(), self._face
        inset = (face.line - face.word) / 3
        for (look, is_lit), boxes in by_look.items():
            spines, tips = [], []
            for piece, box, _, foot in boxes:
                opens = piece.kind is Kind.OPEN
                x = box.left() + (2.5 if opens else _EDGE - 3.5)
                top, bottom = box.top() + inset, ((opens and foot) or box.bottom()) - inset
                spines.append(QLineF(x, top, x, bottom))
                tips += [QLineF(x, y, x + (_TIP if opens else -_TIP), y) for y in (top, bottom)]
            pen = look.pen(2 if is_lit else 0.7 if look is Look.MUTED else 1)
            if look is Look.PLAIN:
                pen.setColor(QColor(colours.accent if is_lit else colours.muted))
            for lines in (spines, tips):
                painter.setPen(pen)
                painter.drawLines(lines)
                pen.setStyle(Qt.PenStyle.SolidLine)
            offset = QPointF(_EDGE, self._baseline - 1 - _ascent(painter))
            for piece, box, _, _ in boxes:
                if piece.text:
                    painter.drawStaticText(box.topLeft() + offset, _shaped(piece.text, face.label))

    def _paint_words(self, painter: QPainter) -> None:
        face, scene = self._face, self.scene
        by_look: defaultdict[tuple[Look, bool], list[_Box]] = defaultdict(list)
        for each in self._boxes:
            if each.piece.kind is Kind.WORD:
                by_look[scene.word_looks.get(each.piece.span[0], Look.PLAIN), True].append(each)
            elif each.piece.kind is Kind.EMPTY:
                by_look[scene.marks.get(each.piece.span, Look.MUTED), False].append(each)
        for (look, is_word), boxes in by_look.items():
            size = face.word if is_word else face.label
            font = word_font(size, look)
            font.setItalic(not is_word)
            painter.setFont(font)
            painter.setPen(QColor(look.colour))
            _draw_centred(painter, ((b.piece.text, b.box) for b in boxes), size, self._baseline)
        if face.tags:
            painter.setFont(theme.font(_TAG_SIZE))
            painter.setPen(QColor(theme.colours().muted))
            words = (each for each in self._boxes if each.piece.kind is Kind.WORD)
            tags = ((self._tag(piece, below), box) for piece, box, below, _ in words)
            _draw_centred(painter, tags, _TAG_SIZE, self._baseline + _TAG_LINE + 2)


def _draw_centred(
    painter: QPainter, texts: Iterable[tuple[str, QRectF]], pixels: int, baseline: float
) -> None:
    top = baseline - _ascent(painter)
    for text, box in texts:
        left = box.left() + (box.width() - text_width(text, pixels)) / 2
        painter.drawStaticText(QPointF(left, box.top() + top), _shaped(text, pixels))


def _ascent(painter: QPainter) -> float:
    return QFontMetricsF(painter.font()).ascent()


@lru_cache(maxsize=4096)
def _shaped(text: str, pixels: int) -> QStaticText:
    """It keeps its glyphs while it is drawn in one font, so each size has its own."""
    shaped = QStaticText(text)
    shaped.setTextFormat(Qt.TextFormat.PlainText)
    return shaped
