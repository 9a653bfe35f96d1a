"""A plot above its table, with a choice of view and filters."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from model.case.dimensions import Dimension
from model.plan.presentation.measures import Pick, View
from ui.widgets.parts import chooser, widen_list
from ui.widgets.plots.plot import Plot
from ui.widgets.plots.schedule_chart import chart_of
from ui.widgets.sharing import sharing_button
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS

_FILTERED = tuple(key for key in Dimension if key not in (Dimension.INPUT, Dimension.PERIOD))


class ScheduleBrowser(QWidget):
    """The planner's choices outlast a change of view or of plan, as far as they still apply."""

    def __init__(self, *, side_by_side: bool = False) -> None:
        super().__init__()
        self._views: Sequence[View] = ()
        self._wanted: dict[Dimension, str | Pick] = {}
        self._options: dict[Dimension, list[str | Pick]] = {}
        self.plot, self.table = Plot(), TableView()
        self.view_chooser = chooser(self.tr("Figures shown"), 22)
        self.view_chooser.activated.connect(self._show_view)
        self.filters: dict[Dimension, QComboBox] = {}

        controls = QHBoxLayout()
        controls.addWidget(self.view_chooser)
        for key in _FILTERED:
            self.filters[key] = box = chooser(WORDS.say(key.label), 28 if key is Dimension.PRODUCT else 12)
            box.setToolTip(box.accessibleName())
            box.setMinimumWidth(70)
            box.activated.connect(lambda number, key=key: self._filter(key, number))
            controls.addWidget(box)
        controls.addStretch()
        controls.addWidget(sharing_button(self.plot, self.table))
        splitter = QSplitter(Qt.Orientation.Horizontal if side_by_side else Qt.Orientation.Vertical)
        splitter.setChildrenCollapsible(False)
        splitter.setHandleWidth(8)
        splitter.addWidget(self.plot)
        splitter.addWidget(self.table)
        splitter.setSizes([1000, 1000])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(controls)
        layout.addWidget(splitter, 1)

    def show_views(self, views: Sequence[View], *, choices: dict[Dimension, str | Pick] | None = None) -> None:
        self._views, labels = views, [view.label for view in views]
        self._wanted |= choices or {}
        shown = self.view_chooser.currentText()
        self.view_chooser.clear()
        self.view_chooser.addItems(labels)
        self.view_chooser.setCurrentIndex(labels.index(shown) if shown in labels else 0)
        self.view_chooser.setVisible(len(views) > 1)
        self._show_view()

    @property
    def _view(self) -> View:
        return self._views[self.view_chooser.currentIndex()]

    def _show_view(self) -> None:
        view, self._options = self._view, {}
        for key, box in self.filters.items():
            names = view.names(key) if key in view.keys else ()
            box.setVisible(len(names) > 1)
            if len(names) < 2:
                continue
            picks = list(Pick) if key is Dimension.SCENARIO else [Pick.ALL]
            options: list[str | Pick] = [*picks, *names]
            self._options[key] = options
            wanted = self._wanted.get(key)
            box.clear()
            box.addItems([view.option(key, option, WORDS) for option in options])
            widen_list(box)
            box.setCurrentIndex(options.index(wanted if wanted in options else _first_choice(view, key)))
        self._draw()

    def _filter(self, key: Dimension, number: int) -> None:
        self._wanted[key] = self._options[key][number]
        self._draw()

    def _draw(self) -> None:
        view = self._view
        filters = {key: options[self.filters[key].currentIndex()] for key, options in self._options.items()}
        self.plot.show_chart(chart_of(view, filters))
        self.table.show_listing(view.listing(filters, WORDS), view.label)


def _first_choice(view: View, key: Dimension) -> str | Pick:
    if key in view.one_at_first:
        return view.names(key)[0]
    # Several figures, limits or materials for each of several scenarios are too many lines to begin with.
    by_scenario = [measure for measure in view.measures if measure.is_plotted and key in measure.keys]
    is_crowded = len(by_scenario) > 1 or any(measure.is_limit or measure.apart for measure in view.measures)
    return Pick.EXPECTED if key is Dimension.SCENARIO and is_crowded else Pick.ALL
