"""The page to watch while a solve runs."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QElapsedTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QVBoxLayout, QWidget

from model.plan.plan import Formulation
from model.plan.presentation.overview import Headline, proof_headline
from model.solve.bounds import is_beaten
from model.solve.outcomes import Progress, SolveOptions
from ui.widgets.parts import PAGE_MARGINS, Cards, paragraph, title
from ui.widgets.plots.chart import Chart, Series, Style
from ui.widgets.plots.plot import Plot
from ui.widgets.words import WORDS

_REDRAW_MILLISECONDS = 500
_BAR_STEPS = 1000


class SolvingView(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.cards, self.plot, self._aim = Cards(4), Plot(), paragraph(muted=True)
        self._bar = QProgressBar(maximum=_BAR_STEPS, textVisible=False)
        self._bar.setFixedHeight(6)
        self._bar.setAccessibleName(self.tr("Share of the time limit used"))
        self._since_drawn = QElapsedTimer()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(*PAGE_MARGINS)
        layout.setSpacing(10)
        for part in (title(self.tr("Solving…")), self._aim, self.cards, self._bar):
            layout.addWidget(part)
        layout.addWidget(self.plot, 1)
        policy = self.plot.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.plot.setSizePolicy(policy)
        self.plot.prepare()
        self.begin(SolveOptions())

    def begin(self, options: SolveOptions) -> None:
        self._options, self._latest = options, Progress(0, None, None)
        self._changes: list[Progress] = []
        if options.formulation is Formulation.PUBLISHED:
            aim = self.tr(
                "The published model is solved first, and its solution is then settled against the real rivals."
            )
        else:
            aim = self.tr("The solve ends once the plan is proven within {gap} of the best, or it stops gaining.")
        stop = self.tr("Stop keeps the best plan so far. You can go on working meanwhile.")
        self._aim.setText(f"{aim.format(gap=WORDS.say('{number}%', number=WORDS.number(100 * options.gap)))} {stop}")
        self._show_figures()
        self._draw()

    def show_progress(self, progress: Progress) -> None:
        is_news = (progress.objective, progress.bound) != (self._latest.objective, self._latest.bound)
        is_first = is_news and (
            self._latest.objective is None or (self._latest.bound is None) != (progress.bound is None)
        )
        if _withdraws_bound(self._latest, progress):
            self._changes = [replace(change, bound=None) for change in self._changes]
            is_first = True
        self._latest = progress
        if is_news:
            self._changes.append(progress)
        if self.isVisible():
            self._show_figures()
            # Drawing takes time from the solver.
            if is_first or self._since_drawn.hasExpired(_REDRAW_MILLISECONDS):
                self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        self._show_figures()
        self._draw()

    def _show_figures(self) -> None:
        progress, limit = self._latest, self._options.time_limit
        best, bound = (
            "–" if value is None else WORDS.money(value, "") for value in (progress.objective, progress.bound)
        )
        score = self.tr("its score: expected profit less charges for risk and oversupply")
        elapsed = self.tr("{seconds} s").format(seconds=WORDS.figure(progress.seconds, 1))
        proof = proof_headline(progress.gap, WORDS)
        self.cards.show_headlines(
            [
                Headline(
                    self.tr("Elapsed"), elapsed, self.tr("of at most {seconds} s").format(seconds=WORDS.number(limit))
                ),
                Headline(self.tr("Best plan"), best, score),
                Headline(self.tr("Bound"), bound, self.tr("no plan can score more")),
                proof,
            ]
        )
        self._bar.setValue(round(_BAR_STEPS * min(progress.seconds / limit, 1)))

    def _draw(self) -> None:
        self._since_drawn.start()
        history = np.array(
            [(each.seconds, each.objective, each.bound) for each in (*self._changes, self._latest)], dtype=float
        )
        seconds, objective, bound = history.T
        self.plot.setVisible(bool(np.isfinite(history[:, 1:]).any()))
        series = [
            Series(self.tr("Best plan"), objective, seconds, 0, Style.STEPS),
            Series(self.tr("Bound"), bound, seconds, 1, Style.STEPS),
        ]
        self.plot.show_chart(
            Chart(series, x_label=self.tr("seconds"), y_label=self.tr("score"), y_range=_close_up(history[:, 1:]))
        )


def _withdraws_bound(earlier: Progress, later: Progress) -> bool:
    """A bound only ever falls, unless its method has been caught in a false proof."""
    return earlier.bound is not None and (later.bound is None or is_beaten(earlier.bound, later.bound))


def _close_up(scores: np.ndarray) -> tuple[float, float] | None:
    """The first plan and bound are often so far out that they would flatten the rest into one line."""
    latest = scores[-1][np.isfinite(scores[-1])]
    if not latest.any():
        return None
    reach = max(3 * np.ptp(latest), 0.02 * abs(latest).max())
    lowest, highest = max(np.nanmin(scores), latest.min() - reach), min(np.nanmax(scores), latest.max() + reach)
    margin = max(0.08 * (highest - lowest), 0.01 * reach)
    return lowest - margin, highest + margin
