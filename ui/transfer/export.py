"""Exports a plan or a case. Each returns where it went, or None if the planner cancelled."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from model.case.case import Case
from model.case.problems import Problem
from model.files.exporting.case_export import write_case
from model.files.exporting.plan_export import PLAN_FILES, write_plan
from model.files.tables.grids import CsvStyle
from model.plan.plan import Plan
from model.plan.project import Project
from ui.transfer.export_dialog import ExportDialog
from ui.widgets.problem_list import ProblemsDialog, is_accepted


def export_plan(parent: QWidget, plan: Plan) -> Path | None:
    dialog = ExportDialog(
        parent,
        QCoreApplication.translate("Export", "Export the plan"),
        QCoreApplication.translate("Export", "{case} plan").format(case=plan.case.settings.name),
        QCoreApplication.translate("Export", "A sheet for each schedule, with periods across."),
        PLAN_FILES[0],
        partial(write_plan, plan),
    )
    return _destination_of(dialog)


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
