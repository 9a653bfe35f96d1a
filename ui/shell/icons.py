"""The icons in resources/icons, drawn in the theme's colours."""

from functools import cache
from importlib.resources import files

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer

from ui.theme import Status, palette_colour, status_colour

# 16 and 20 pixels at 100%, 150% and 200%, and the task bar's.
_SIZES = (16, 20, 24, 30, 32, 40, 48, 64, 128)


def icon(name: str, status: Status | None = None) -> QIcon:
    colour = status_colour(status) if status else palette_colour(QPalette.ColorRole.WindowText)
    disabled = QGuiApplication.palette().color(QPalette.ColorGroup.Disabled, QPalette.ColorRole.WindowText)
    return _drawn(name, colour.name(), disabled.name())


@cache
def _drawn(name: str, colour: str, disabled_colour: str) -> QIcon:
    drawing = files("resources").joinpath("icons", f"{name}.svg").read_text(encoding="utf-8")
    result = QIcon()
    for mode, ink in ((QIcon.Mode.Normal, colour), (QIcon.Mode.Disabled, disabled_colour)):
        renderer = QSvgRenderer(drawing.replace("currentColor", ink).encode())
        for size in _SIZES:
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            result.addPixmap(pixmap, mode)
    return result
