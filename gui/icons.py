"""Icons from the Material Design font that qtawesome ships.

Its font is read directly: importing qtawesome would be a third of the window's start.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QIcon, QPainter, QPixmap

_SIZES = (16, 22)
"""Of a button's icon and of the rail's, on a screen that does not scale."""


@cache
def glyph_icon(name: str, colour: str) -> QIcon:
    family, code_points = _font()
    font, icon = QFont(family), QIcon()
    ratios = {1, *(screen.devicePixelRatio() for screen in QGuiApplication.screens())}
    for size in {round(plain * ratio) for plain in _SIZES for ratio in ratios}:
        font.setPixelSize(size)
        picture = QPixmap(size, size)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.setFont(font)
            painter.setPen(QColor(colour))
            glyph = chr(int(code_points[name], 16))
            painter.drawText(picture.rect(), Qt.AlignmentFlag.AlignCenter, glyph)
        icon.addPixmap(picture)
    return icon


@cache
def _font() -> tuple[str, dict[str, str]]:
    package = find_spec("qtawesome")
    assert package is not None and package.origin is not None
    folder = Path(package.origin).parent / "fonts"
    loaded = QFontDatabase.addApplicationFont(str(next(folder.glob("materialdesignicons6*.ttf"))))
    code_points = json.loads(next(folder.glob("materialdesignicons6*.json")).read_bytes())
    return QFontDatabase.applicationFontFamilies(loaded)[0], code_points
