"""Light and dark colours, and the style sheet made from them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from string import Template

from PySide6.QtGui import QColor, QFont, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from bracketlab.gui.icons import glyph_icon
from bracketlab.resources import resource_path


@dataclass(frozen=True)
class Colours:
    """The five hues follow Okabe and Ito's colour-blind-safe set, shaded to be legible as text."""

    name: str
    window: str
    surface: str
    border: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    hover: str
    blue: str
    orange: str
    green: str
    purple: str
    red: str

    @property
    def series(self) -> tuple[str, ...]:
        return self.blue, self.orange, self.green, self.purple, self.red, self.muted


LIGHT = Colours(
    name="light",
    window="#f3f5f8",
    surface="#ffffff",
    border="#d9dee6",
    text="#1b2430",
    muted="#5d6979",
    accent="#0b67b2",
    on_accent="#ffffff",
    selection="#d3e6f8",
    hover="#e8edf4",
    blue="#0072b2",
    orange="#a96800",
    green="#007d5b",
    purple="#a8487f",
    red="#c23f00",
)
DARK = Colours(
    name="dark",
    window="#191d24",
    surface="#222730",
    border="#39414e",
    text="#e6eaf0",
    muted="#9ba6b6",
    accent="#62b3f0",
    on_accent="#0c1620",
    selection="#27476a",
    hover="#2e3541",
    blue="#56b4e9",
    orange="#e6a82e",
    green="#37c59b",
    purple="#dd94bd",
    red="#ff8552",
)


def colours() -> Colours:
    """Read these when painting or refreshing, never once at start: the theme can change."""
    return DARK if QApplication.palette().window().color().name() == DARK.window else LIGHT


def tint(colour: str, opacity: float) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(opacity)
    return tinted


def font(pixels: int, bold: bool = False) -> QFont:
    sized = QApplication.font()
    sized.setPixelSize(pixels)
    sized.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return sized


def icon(name: str, colour: str | None = None) -> QIcon:
    """A Material Design icon, by name."""
    return glyph_icon(name, colour or colours().muted)


@contextmanager
def for_paper() -> Iterator[None]:
    """The light theme, for as long as it takes to draw a figure."""
    application, before = QApplication.instance(), colours()
    assert isinstance(application, QApplication)
    if before is not LIGHT:
        apply_theme(application, LIGHT)
    try:
        yield
    finally:
        if before is not LIGHT:
            apply_theme(application, before)


def apply_theme(application: QApplication, theme: Colours) -> None:
    # Only Fusion obeys a palette on every platform.
    if application.style().name() != "fusion":
        application.setStyle("Fusion")
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.surface), QColor(theme.window))
    for colour, roles in (
        (theme.window, (role.Window, role.AlternateBase)),
        (theme.surface, (role.Base, role.Button, role.ToolTipBase)),
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.text, (role.HighlightedText,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.selection, (role.Highlight,)),
        (theme.accent, (role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, tint(theme.muted, 0.6))
    application.setPalette(palette)
    for window in application.topLevelWidgets():
        if window.parent() is None and window.styleSheet():
            style_window(window)


def style_window(window: QWidget) -> None:
    """Call once its widgets exist. Under a sheet of the whole application, Qt would style a widget
    again each time that it or an ancestor got a parent, which trebles the time to build a view.
    """
    sheet = Template(resource_path("theme", "style.qss").read_text(encoding="utf-8"))
    folder = resource_path("theme").as_posix()
    window.setStyleSheet(sheet.substitute(asdict(colours()), folder=folder))
