"""Colours and fonts that read well in both the light and the dark theme."""

from collections.abc import Callable
from enum import Enum

from PySide6.QtCore import QObject
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPalette
from PySide6.QtWidgets import QWidget

# Hues after Okabe and Ito, which colour-blind readers tell apart; each as (on light, on dark).
_SERIES = (
    ("#0072b2", "#56b4e9"),
    ("#d55e00", "#f0883e"),
    ("#009e73", "#2fc49a"),
    ("#b8609a", "#dd9ac0"),
    ("#c98a00", "#f0e442"),
    ("#3fa3d9", "#7f8fff"),
    ("#5d3a9b", "#c4b0f5"),
    ("#555555", "#bbbbbb"),
)


class Status(Enum):
    """Each value is the colour on light and on dark."""

    GOOD = ("#1a7340", "#6fd39a")
    NOTE = ("#0b62a4", "#79bdf2")
    WARNING = ("#8f5b00", "#f2bd55")
    ERROR = ("#b3261e", "#ff8f87")


def is_dark() -> bool:
    return palette_colour(QPalette.ColorRole.Window).lightness() < 128


def palette_colour(role: QPalette.ColorRole) -> QColor:
    return QGuiApplication.palette().color(QPalette.ColorGroup.Active, role)


def series_colour(n: int, *, dark: bool | None = None) -> QColor:
    """The colour of the nth scenario, plan or other series. Pass `dark=False` for paper."""
    return QColor(_SERIES[n % len(_SERIES)][is_dark() if dark is None else dark])


def status_colour(status: Status, *, dark: bool | None = None) -> QColor:
    """For text and marks. Pass `dark=False` for paper."""
    return QColor(status.value[is_dark() if dark is None else dark])


def status_background(status: Status, strength: float = 0.16) -> QColor:
    """A tint for a cell or a banner, on which ordinary text stays readable."""
    return _blend(status_colour(status), palette_colour(QPalette.ColorRole.Base), strength)


def muted_colour() -> QColor:
    """For secondary text and inherited values."""
    return _blend(palette_colour(QPalette.ColorRole.Text), palette_colour(QPalette.ColorRole.Base), 0.62)


def line_colour() -> QColor:
    """For borders and grid lines."""
    return _blend(palette_colour(QPalette.ColorRole.Text), palette_colour(QPalette.ColorRole.Base), 0.18)


def title_font() -> QFont:
    """For the title of a page, and for headline figures."""
    return _strong_font(1.55)


def heading_font() -> QFont:
    """For a section within a page."""
    return _strong_font(1.12)


def follow_theme(widget: QWidget, restyle: Callable[[], object]) -> None:
    """Call `restyle` now, and whenever the theme changes while `widget` lives."""
    _ThemeFollower(widget, restyle)
    restyle()


def colour_text(widget: QWidget, colour: Callable[[], QColor] = muted_colour) -> None:
    """Give a label's text a colour that follows the theme."""

    def restyle() -> None:
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.WindowText, colour())
        widget.setPalette(palette)

    # Inside a button it would take the button's text colour.
    widget.setForegroundRole(QPalette.ColorRole.WindowText)
    follow_theme(widget, restyle)


class _ThemeFollower(QObject):
    """A child of the widget, so that the connection ends with it."""

    def __init__(self, parent: QWidget, restyle: Callable[[], object]) -> None:
        super().__init__(parent)
        self._restyle = restyle
        application = QGuiApplication.instance()
        assert isinstance(application, QGuiApplication)
        application.paletteChanged.connect(self._follow)

    def _follow(self) -> None:
        self._restyle()


def _blend(colour: QColor, ground: QColor, share: float) -> QColor:
    channels = zip(_channels(colour), _channels(ground), strict=True)
    return QColor(*(round(share * top + (1 - share) * bottom) for top, bottom in channels))


def _channels(colour: QColor) -> tuple[int, int, int]:
    return colour.red(), colour.green(), colour.blue()


def _strong_font(scale: float) -> QFont:
    font = QGuiApplication.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setWeight(QFont.Weight.DemiBold)
    return font
