"""A workbook as sheets: .xlsx, .xlsb, .xls or .ods."""

import io
import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from itertools import product
from zipfile import ZipFile

from model.case.problems import InputError
from model.files.sheets import limits, xls_survey, xlsb_survey
from model.files.sheets.cells import Cell, Position, Sheet, refusal, trimmed
from model.files.sheets.number_formats import as_shown
from model.files.sheets.workbook_survey import Survey, sheet_label, survey_ods, survey_xlsx

_ODS_MANIFEST = "META-INF/manifest.xml"
_ODS_DURATION = re.compile(r"PT([0-9]+)H([0-9]{2})M([0-9.]+)S")
_SAVE_AGAIN = "Open it in a spreadsheet program and save it as .xlsx."


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", xls_survey.SIGNATURE, *xls_survey.OLDEST_SIGNATURES))


def read_workbook(file: str, data: bytes, is_wanted: Callable[[str], bool] = lambda _: True) -> list[Sheet]:
    """Every worksheet in order; those that are not wanted are left empty. Raises `InputError`."""
    if not is_workbook(data):
        raise refusal(file, "The file is not a workbook." if data else "The file is empty.", _SAVE_AGAIN)
    try:
        return _sheets(file, data, is_wanted)
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except xls_survey.Encrypted:
        raise refusal(file, "The workbook is protected by a password.", "Save a copy without one.") from None
    except xls_survey.TooOld:
        raise refusal(file, "The workbook is in the format of Excel 5/95 or older.", _SAVE_AGAIN) from None
    # Damage shows as any error of three parsers, and a panic in calamine is not even an Exception.
    except BaseException as error:
        cause = f"The workbook is damaged, or of a kind that cannot be read ({error})."
        raise refusal(file, cause, _SAVE_AGAIN) from error


def sheet_names(file: str, data: bytes) -> list[str]:
    """Raises `InputError`."""
    return [sheet.name for sheet in read_workbook(file, data, lambda _: False)]


def _sheets(file: str, data: bytes, is_wanted: Callable[[str], bool]) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    surveys = _surveys(file, data, is_wanted)
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        for name in (each.name for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet):
            if is_wanted(name):
                survey = surveys[name]
                values = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
                sheets.append(_sheet(name, [[_cell(value) for value in row] for row in values], survey))
            else:
                sheets.append(Sheet(name=name, file=sheet_label(file, name), rows=[]))
    return sheets


def _surveys(file: str, data: bytes, is_wanted: Callable[[str], bool]) -> dict[str, Survey]:
    if data.startswith(xls_survey.OLDEST_SIGNATURES):
        raise xls_survey.TooOld
    if data.startswith(xls_survey.SIGNATURE):
        return xls_survey.survey_xls(file, data)
    with ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked_size(file, archive)
        if _ODS_MANIFEST in archive.namelist() and b"encryption-data" in archive.read(_ODS_MANIFEST):
            raise xls_survey.Encrypted
        if "content.xml" in archive.namelist():
            return survey_ods(file, archive)
        if xlsb_survey.WORKBOOK_PART in archive.namelist():
            return xlsb_survey.survey_xlsb(file, archive, is_wanted)
        return survey_xlsx(file, archive, is_wanted)


def _sheet(name: str, rows: list[list[Cell]], survey: Survey) -> Sheet:
    rows += [[] for _ in range(survey.height - len(rows))]
    for cells in rows:
        cells += [""] * (survey.width - len(cells))
    for (row, column), pattern in survey.formats.items():
        rows[row][column] = as_shown(rows[row][column], pattern)
    for (row, column), fault in survey.faults.items():
        rows[row][column] = fault

    merged: dict[Position, Position] = {}
    for (top, left), (bottom, right) in survey.merges:
        for row, column in product(
            range(top, min(bottom + 1, survey.height)), range(left, min(right + 1, survey.width))
        ):
            if (row, column) != (top, left):
                rows[row][column] = rows[top][left]
                merged[row, column] = top, left
    return Sheet(name=name, file=survey.file, rows=rows, merged=merged, hidden_rows=frozenset(survey.hidden_rows))


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, str) and value.startswith("PT") and (found := _ODS_DURATION.fullmatch(value)):
        return ":".join(found.groups())
    if isinstance(value, timedelta) and value >= timedelta():
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    if isinstance(value, datetime) and value.time() == time():
        return value.date()
    return value if isinstance(value, date) else trimmed(str(value))
