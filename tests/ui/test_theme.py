import pytest
from PySide6.QtGui import QColor, QFontDatabase, QPalette
from PySide6.QtWidgets import QLabel

from ui import theme


@pytest.fixture
def set_theme(qapp):
    before = qapp.palette()

    def choose(dark):
        palette = QPalette(QColor("#323232" if dark else "#efefef"))
        palette.setColor(QPalette.ColorRole.Base, QColor("#242424" if dark else "#ffffff"))
        qapp.setPalette(palette)
        qapp.processEvents()

    yield choose
    qapp.setPalette(before)


def contrast(first, second):
    """As the Web Content Accessibility Guidelines define it."""

    def luminance(colour):
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour.getRgbF()[:3]]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    darker, lighter = sorted(map(luminance, (first, second)))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("dark", [False, True])
def test_coloured_text_is_readable(set_theme, dark):
    set_theme(dark)
    assert theme.is_dark() == dark
    for colour in (theme.muted_colour(), *map(theme.status_colour, theme.Status)):
        for ground in (QPalette.ColorRole.Base, QPalette.ColorRole.Window):
            assert contrast(colour, theme.palette_colour(ground)) >= 4.5


def test_a_label_follows_a_change_of_theme(qtbot, set_theme):
    set_theme(dark=False)
    label = QLabel()
    qtbot.addWidget(label)
    theme.colour_text(label)
    on_light = label.palette().windowText().color()
    set_theme(dark=True)
    assert label.palette().windowText().color() == theme.muted_colour() != on_light


def test_the_tests_draw_with_real_fonts(qapp):
    """Without any, every letter is a box, and no test of a width or a picture means anything."""
    assert QFontDatabase.families()
