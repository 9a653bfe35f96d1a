"""Exports a plan, a case or one table. Each returns where it went, or None if the planner cancelled."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from model.case.case import Case
from model.case.problems import Problem
from model.files.case_export import write_case
from model.files.grids import CsvStyle
from model.files.names import file_name
from model.files.plan_export import PLAN_FILES, write_plan
from model.files.writing import WORKBOOK_SUFFIX, write_table
from model.plan.plan import Plan
from model.plan.project import Project
from ui.transfer.csv_style import remembered_style
from ui.transfer.export_dialog import ExportDialog
from ui.transfer.problem_list import ProblemsDialog, is_accepted
from ui.transfer.saving import ask_where_to_save, last_folder, remember_folder, written_with_retry

if TYPE_CHECKING:
    from pandas import DataFrame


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


def save_table(parent: QWidget, frame: DataFrame, suggested_name: str) -> Path | None:
    """The table as it is shown; as CSV, with the separator and decimal mark of the last export."""
    kinds = {
        QCoreApplication.translate("Export", "Excel workbook (*.xlsx)"): WORKBOOK_SUFFIX,
        QCoreApplication.translate("Export", "CSV file (*.csv)"): ".csv",
    }
    suggestion = last_folder() / (file_name(suggested_name) + WORKBOOK_SUFFIX)
    path = ask_where_to_save(parent, QCoreApplication.translate("Export", "Save the table"), suggestion, kinds)
    style = replace(remembered_style(), wide=False)
    if path is None or not written_with_retry(parent, partial(write_table, path, frame, style)):
        return None
    remember_folder(path.parent)
    return path


def _destination_of(dialog: ExportDialog) -> Path | None:
    return dialog.destination if is_accepted(dialog) else None
