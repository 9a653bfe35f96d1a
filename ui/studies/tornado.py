"""What each what-if does to expected profit, as bars from the largest down."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QWidget

from model.plan.answers import WhatIfAnswer, profit_of
from model.plan.presentation.listing import Tone
from model.text.wording import money_decimals
from ui import theme
from ui.widgets.tones import tone_colour
from ui.widgets.words import WORDS

_GAP = 8
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter


class Tornado(QWidget):
    """A difference inside the solver's margin is hatched in grey."""

    def __init__(self) -> None:
        super().__init__()
        self.bars: list[WhatIfAnswer] = []
        self.setAccessibleName(self.tr("Difference in expected profit"))

    def show_answers(self, answers: Iterable[WhatIfAnswer]) -> None:
        self.bars = sorted((each for each in answers if each.plan), key=lambda each: -abs(each.difference))
        self.setFixedHeight(len(self.bars) * self._row_height + 2 * _GAP)
        self.update()

    @property
    def _row_height(self) -> int:
        return self.fontMetrics().height() + _GAP

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.bars:
            return
        metrics, height = self.fontMetrics(), self._row_height
        decimals = money_decimals(profit_of(self.bars[0].against))
        figures = ["+" * (bar.difference > 0) + WORDS.figure(bar.difference, decimals) for bar in self.bars]
        names = min(max(metrics.horizontalAdvance(bar.name) for bar in self.bars) + 3 * _GAP, self.width() // 3)
        margin = max(map(metrics.horizontalAdvance, figures)) + 2 * _GAP
        differences = [0.0, *(bar.difference for bar in self.bars)]
        scale = max(self.width() - names - 2 * margin, 1) / ((max(differences) - min(differences)) or 1)
        zero = names + margin - min(differences) * scale
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.palette_colour(QPalette.ColorRole.Base))
            painter.setPen(theme.palette_colour(QPalette.ColorRole.Text))
            for row, (bar, figure) in enumerate(zip(self.bars, figures, strict=True)):
                top, end = _GAP + row * height, zero + bar.difference * scale
                name = metrics.elidedText(WORDS.name(bar.name), Qt.TextElideMode.ElideRight, names - _GAP)
                painter.drawText(QRectF(_GAP, top, names, height), _LEFT, name)
                painter.fillRect(QRectF(min(zero, end), top + 3, abs(end - zero), height - 6), _brush(bar))
                if bar.difference < 0:
                    painter.drawText(QRectF(end - margin, top, margin - _GAP / 2, height), _RIGHT, figure)
                else:
                    painter.drawText(QRectF(end + _GAP / 2, top, margin, height), _LEFT, figure)
            painter.setPen(theme.muted_colour())
            painter.drawLine(QLineF(zero, _GAP / 2, zero, self.height() - _GAP / 2))


def _brush(answer: WhatIfAnswer) -> QBrush:
    if answer.is_within_margin or not (tone := Tone.of(answer.difference)):
        return QBrush(theme.muted_colour(), Qt.BrushStyle.BDiagPattern)
    return QBrush(tone_colour(tone))
