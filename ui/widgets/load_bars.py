"""A load as a bar that is coloured by how full it is, alike in the window and on paper."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from model.plan.presentation.loads import FULL, TIGHT
from ui.theme import Status, status_colour


def status_of_load(share: float) -> Status:
    return Status.ERROR if share >= FULL else Status.WARNING if share >= TIGHT else Status.NOTE


def draw_load(painter: QPainter, cell: QRectF, share: float, *, dark: bool | None = None) -> None:
    """The cell's width is the capacity. The bar is pale enough to write on."""
    if share > 0:
        status = status_of_load(share)
        colour = status_colour(status, dark=dark)
        colour.setAlphaF({Status.ERROR: 0.45, Status.WARNING: 0.35}.get(status, 0.18))
        painter.fillRect(QRectF(cell.left(), cell.top(), cell.width() * min(share, 1), cell.height()), colour)
