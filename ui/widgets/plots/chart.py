"""What a plot shows. Cheap to import; `ui.widgets.plots.plot.Plot` draws it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette

from model.arrays import Floats
from ui import theme

Colour = int | theme.Status | QPalette.ColorRole | None
"""A number for `theme.series_colour` (a scenario's is its position), a status, the role of text, or None
for the grey of limits."""


class Style(Enum):
    LINE = auto()
    """With a dot on each point, unless there are many."""
    DASHED = auto()
    DOTTED = auto()
    DASH_DOT = auto()
    STEPS = auto()
    """Each value holds until the next."""
    POINTS = auto()
    BARS = auto()
    """Several series of bars stand side by side."""

    @property
    def pen(self) -> Qt.PenStyle:
        broken = {
            Style.DASHED: Qt.PenStyle.DashLine,
            Style.DOTTED: Qt.PenStyle.DotLine,
            Style.DASH_DOT: Qt.PenStyle.DashDotLine,
        }
        return broken.get(self, Qt.PenStyle.SolidLine)

    @property
    def pen_width(self) -> float:
        return 2 if self.pen == Qt.PenStyle.SolidLine else 1.5


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    y: Sequence[float] | Floats
    """NaN or infinity leaves a gap."""
    x: Sequence[float] | Floats | None = None
    """None for one value in each of the chart's categories."""
    colour: Colour = 0
    style: Style = Style.LINE
    notes: Sequence[str] = ()
    """A further line of hover text for each point."""
    bar_colours: Sequence[Colour] = ()
    """A colour for each bar, where the categories have colours of their own."""

    def points(self) -> tuple[Floats, Floats]:
        y = np.asarray(self.y, dtype=float)
        x = np.arange(len(y), dtype=float) if self.x is None else np.asarray(self.x, dtype=float)
        return x, np.where(np.isfinite(y), y, np.nan)


@dataclass(frozen=True, eq=False)
class Chart:
    """All text is plain text."""

    series: Sequence[Series] = ()
    title: str = ""
    x_label: str = ""
    y_label: str = ""
    categories: Sequence[str] = ()
    """Names along the x axis, such as the periods; empty for an axis of numbers."""
    marks: Sequence[tuple[float, str]] = ()
    """Upright lines, each with its x and its label."""
    from_zero: bool = False
    """Whether the y axis includes 0, as it always does with bars."""
    y_range: tuple[float, float] | None = None
    """In place of the range of the values."""

    @property
    def is_blank(self) -> bool:
        """Whether there is no value but 0, so that a scale would mean nothing."""
        return self.y_range is None and not any(np.nan_to_num(series.points()[1]).any() for series in self.series)


@dataclass(frozen=True)
class Ink:
    """The colours of the screen's theme, or of paper."""

    on_paper: bool

    @property
    def ground(self) -> QColor:
        return QColor(Qt.GlobalColor.white) if self.on_paper else theme.palette_colour(QPalette.ColorRole.Base)

    @property
    def text(self) -> QColor:
        return QColor(Qt.GlobalColor.black) if self.on_paper else theme.palette_colour(QPalette.ColorRole.Text)

    def series(self, colour: Colour) -> QColor:
        if isinstance(colour, QPalette.ColorRole):
            return self.text
        if isinstance(colour, theme.Status):
            return theme.status_colour(colour, dark=False if self.on_paper else None)
        if colour is None:
            return QColor(Qt.GlobalColor.darkGray) if self.on_paper else theme.muted_colour()
        return theme.series_colour(colour, dark=False if self.on_paper else None)
