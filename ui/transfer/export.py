"""Exports a plan or a case. Each returns where it went, or None if the planner cancelled."""

from dataclasses import replace
from pathlib import Path
from typing import cast

from PySide6.QtCore import QCoreApplication, QSettings
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from model.case.case import Case
from model.case.dimensions import SCENARIO
from model.case.problems import Problem
from model.files.exporting.case_export import write_case
from model.files.exporting.handout_workbook import write_handouts
from model.files.exporting.plan_export import PLAN_FILES, write_plan
from model.files.tables.grids import CsvStyle
from model.plan.plan import Plan
from model.plan.presentation.figures import figures_of
from model.plan.project import Project
from ui.transfer.export_dialog import ExportDialog
from ui.widgets.parts import chooser
from ui.widgets.problem_list import ProblemsDialog, is_accepted
from ui.widgets.words import WORDS

_PRINT_KEY = "transfer/to_print"


class _PlanExportDialog(ExportDialog):
    """Also offers the workbook for people."""

    def __init__(self, parent: QWidget, plan: Plan) -> None:
        super().__init__(
            parent,
            QCoreApplication.translate("Export", "Export the plan"),
            QCoreApplication.translate("Export", "{case} plan").format(case=plan.case.settings.name),
            QCoreApplication.translate("Export", "A sheet for each schedule, with periods across."),
            PLAN_FILES[0],
            self._write_plan,
        )
        self._plan, scenarios = plan, plan.case.names[SCENARIO]
        self.to_print = QCheckBox(
            self.tr("To &print instead: a sheet for each plant, a price list and a purchase list")
        )
        self.scenario = chooser(self.tr("Scenario to print"))
        self.scenario.addItems(scenarios)
        self.scenario.setCurrentIndex(figures_of(plan).likeliest_scenario)
        self.scenario.setEnabled(False)
        row = QHBoxLayout()
        row.addSpacing(22)
        row.addWidget(self.to_print, 1)
        row.addWidget(self.scenario)
        layout = cast(QVBoxLayout, self.layout())
        layout.insertLayout(layout.indexOf(self.as_workbook) + 2, row)
        self.scenario.setVisible(len(scenarios) > 1)
        self.to_print.toggled.connect(self._follow_print)
        self.as_csv.clicked.connect(lambda: self.to_print.setChecked(False))
        self.to_print.setChecked(self.as_workbook.isChecked() and bool(QSettings().value(_PRINT_KEY, type=bool)))

    def _follow_print(self, is_checked: bool) -> None:
        self.scenario.setEnabled(is_checked)
        if is_checked:
            self.as_workbook.setChecked(True)

    def _write_plan(self, destination: Path, style: CsvStyle) -> None:
        if is_to_print := self.to_print.isChecked() and self.as_workbook.isChecked():
            write_handouts(self._plan, self.scenario.currentIndex(), destination, replace(WORDS, name=str))
        else:
            write_plan(self._plan, destination, style)
        QSettings().setValue(_PRINT_KEY, is_to_print)


def export_plan(parent: QWidget, plan: Plan) -> Path | None:
    return _destination_of(_PlanExportDialog(parent, plan))


def export_case(parent: QWidget, case: Case) -> Path | None:
    warnings: list[Problem] = []

    def write(destination: Path, style: CsvStyle) -> None:
        warnings.extend(write_case(Project(case), destination, style))

    dialog = ExportDialog(
        parent,
        QCoreApplication.translate("Export", "Export the case"),
        case.settings.name or QCoreApplication.translate("Export", "Case"),
        QCoreApplication.translate(
            "Export", "A sheet for each table and a help sheet. It can be edited and opened again."
        ),
        "products.csv",
        write,
    )
    destination = _destination_of(dialog)
    if warnings:
        heading = QCoreApplication.translate("Export", "The case was exported, with warnings.")
        is_accepted(ProblemsDialog(parent, heading, str(destination), warnings))
    return destination


def _destination_of(dialog: ExportDialog) -> Path | None:
    return dialog.destination if is_accepted(dialog) else None
