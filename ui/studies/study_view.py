"""A study's conclusions, plots and tables."""

from itertools import zip_longest

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QTabWidget, QVBoxLayout, QWidget

from model.case.dimensions import Dimension
from model.studies.conclusions import conclusions
from model.studies.listings import runs_listing, scenarios_listing
from model.studies.study import Run, Study, StudyKind
from ui.studies.charts import CHART_COUNT, charts_of
from ui.theme import Status
from ui.widgets.notice import Notice, NoticeBar
from ui.widgets.parts import paragraph
from ui.widgets.plots.chart import Chart
from ui.widgets.plots.plot import Plot
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS

_MOST_ROWS = 8


class StudyView(QWidget):
    run_opened = Signal(object)

    def __init__(self, kind: StudyKind) -> None:
        super().__init__()
        self._study: Study | None = None
        self.answers, self.warnings = NoticeBar(), NoticeBar()
        self.plots = [Plot() for _ in range(CHART_COUNT[kind])]
        self.runs, self.scenarios, self.tabs = TableView(), TableView(), QTabWidget(documentMode=True)
        self.open_button = QPushButton(self.tr("Open as a plan"))
        self.open_button.setToolTip(self.tr("Keep the selected run's plan and show its schedules"))
        self.open_button.clicked.connect(self._open)
        self.tabs.addTab(self.runs, self.tr("Runs"))
        self.tabs.addTab(self.scenarios, self.tr("By scenario"))
        self.tabs.setCornerWidget(self.open_button)
        self.runs.selectionModel().currentChanged.connect(self._follow_selection)
        self.scenarios.selectionModel().currentChanged.connect(self._follow_scenario)
        for table in (self.runs, self.scenarios):
            table.activated.connect(self._open)
            table.verticalHeader().sectionDoubleClicked.connect(self._open)

        plots = QHBoxLayout()
        for plot in self.plots:
            plot.setMinimumHeight(220)
            plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            plot.point_clicked.connect(self._select_point)
            plots.addWidget(plot, 1)
        key = self.tr(
            "The score is expected profit less the charges for risk and any penalties. The gap is how much higher, at "
            "most, any plan could score."
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.answers)
        layout.addWidget(self.warnings)
        layout.addLayout(plots, 1)
        layout.addWidget(self.tabs)
        layout.addWidget(paragraph(key, muted=True))

    @property
    def selected_run(self) -> Run | None:
        row = self.runs.currentIndex().row()
        return self._study.runs[row] if self._study is not None and 0 <= row < len(self._study.runs) else None

    def show_study(self, study: Study, *, is_final: bool) -> None:
        """Conclusions wait for the last run, which may overturn them."""
        selected, self._study = self.runs.currentIndex().row(), study
        found = conclusions(study, WORDS) if is_final else []
        for bar, status, is_warning in ((self.answers, Status.NOTE, False), (self.warnings, Status.WARNING, True)):
            bar.show_notice(Notice("\n".join(each.text for each in found if each.is_warning == is_warning), status))
        for plot, chart in zip_longest(self.plots, charts_of(study)):
            plot.show_chart(chart or Chart())
            plot.setVisible(chart is not None)
        self.runs.show_listing(runs_listing(study, WORDS), self.tr("Runs"))
        self.scenarios.show_listing(scenarios_listing(study, WORDS), self.tr("Runs by scenario"))
        rows = min(max(study.planned, 4), _MOST_ROWS) * self.runs.verticalHeader().defaultSectionSize()
        bars = self.runs.horizontalHeader().sizeHint().height() + self.tabs.tabBar().sizeHint().height()
        self.tabs.setFixedHeight(rows + bars + 8)
        self.runs.selectRow(min(max(selected, 0), len(study.runs) - 1))
        self._follow_selection()

    def _select_point(self, _series: int, point: int) -> None:
        self.tabs.setCurrentWidget(self.runs)
        self.runs.selectRow(point)

    def _follow_scenario(self, index: QModelIndex) -> None:
        if self._study is not None and index.isValid():
            run = self._study.results[index.row() // len(self._study.case.names[Dimension.SCENARIO])]
            self.runs.selectRow(self._study.runs.index(run))

    def _follow_selection(self) -> None:
        run = self.selected_run
        self.open_button.setEnabled(run is not None and run.plan is not None)

    def _open(self) -> None:
        if self.open_button.isEnabled():
            self.run_opened.emit(self.selected_run)
