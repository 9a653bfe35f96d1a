"""The colours that mean good or bad, alike in the window and on paper."""

from PySide6.QtGui import QColor

from model.plan.presentation.listing import Tone
from ui.theme import Status, status_colour


def tone_colour(tone: Tone, *, dark: bool | None = None) -> QColor:
    return status_colour(Status.GOOD if tone is Tone.GOOD else Status.ERROR, dark=dark)
