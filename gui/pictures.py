"""Trees as PNG and PDF, painted from the same SVG that the commands write."""

import math
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgRenderer

from bracketlab.core.formats.files import replacing
from bracketlab.core.formats.writers.svg import to_svg
from bracketlab.core.model import InputError, Tree

PICTURE_FILTERS = "PNG picture (*.png);;PDF document (*.pdf);;SVG drawing (*.svg)"

_SCREEN_DPI = 96
_PRINT_SCALE = 3  # 288 dots an inch.
_METRES_IN_AN_INCH = 0.0254
_LONGEST_SIDE = 32_000  # Qt paints nothing past 32,767 pixels.
_MOST_PIXELS = 60_000_000
_LONGEST_PAGE = 14_400  # Points; readers refuse a larger PDF page.


def save_picture(path: Path, trees: Sequence[Tree]) -> None:
    """As the name's ending says. A PDF has a tree a page; PNG and SVG have one below another."""
    suffix = path.suffix.lower()
    if not trees:
        raise InputError(path, "was not written: there are no trees to draw.")
    if suffix == ".svg":
        content = to_svg(*trees).encode()
    elif suffix == ".pdf":
        content = _pdf(trees)
    elif suffix == ".png":
        image = tree_image(*trees)
        if image is None:
            raise InputError(path, "would be too large a PNG picture; save it as PDF or SVG.")
        content = _png(image)
    else:
        raise InputError(path, "a picture's name must end in .png, .pdf or .svg.")
    with replacing(path) as draft:
        draft.write_bytes(content)


def tree_image(*trees: Tree) -> QImage | None:
    """Sharp enough for print where size allows; None if it would be too small to read."""
    renderer = QSvgRenderer(to_svg(*trees).encode())
    size = renderer.defaultSize()
    scale = min(
        _PRINT_SCALE,
        _LONGEST_SIDE / max(size.width(), size.height()),
        math.sqrt(_MOST_PIXELS / (size.width() * size.height())),
    )
    if scale < 1:
        return None
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        renderer.render(painter)
    dots_a_metre = round(scale * _SCREEN_DPI / _METRES_IN_AN_INCH)
    image.setDotsPerMeterX(dots_a_metre)
    image.setDotsPerMeterY(dots_a_metre)
    return image


def _png(image: QImage) -> bytes:
    buffer = _open_buffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def _pdf(trees: Sequence[Tree]) -> bytes:
    buffer = _open_buffer()
    writer = QPdfWriter(buffer)
    writer.setCreator("Bracketlab")
    writer.setResolution(_SCREEN_DPI)
    painter = QPainter()
    for tree in trees:
        renderer = QSvgRenderer(to_svg(tree).encode())
        points = QSizeF(renderer.defaultSize()) * (72 / _SCREEN_DPI)
        points *= min(1, _LONGEST_PAGE / max(points.width(), points.height()))
        exactly = QPageSize.SizeMatchPolicy.ExactMatch
        writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", exactly))
        writer.setPageMargins(QMarginsF())
        if painter.isActive():
            writer.newPage()
        else:
            painter.begin(writer)
        renderer.render(painter, QRectF(0, 0, writer.width(), writer.height()))
    painter.end()
    return bytes(buffer.data().data())


def _open_buffer() -> QBuffer:
    """Qt reports a failed write only by a flag, so it writes here and Python writes the file."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer
