"""Opens any file as sheets. `cells` says what they hold, and `decimal_marks` how to read their numbers."""

from collections.abc import Callable
from pathlib import Path

from model.files.sheets.cells import ReadOptions, Sheet
from model.files.sheets.csv_sheet import read_csv
from model.files.sheets.limits import read_bytes
from model.files.sheets.workbook_sheets import is_workbook, read_workbook

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


def holds_workbook(path: Path, data: bytes) -> bool:
    """Business programs give text and web pages the ending .xls, so that Excel opens them."""
    is_text = path.suffix.lower() == ".xls" and b"\n" in data.replace(b"</", b"\n") and b"<Workbook" not in data[:2000]
    return is_workbook(data) or (path.suffix.lower() in WORKBOOK_SUFFIXES and not is_text)


def read_sheets(
    path: Path, options: ReadOptions | None = None, is_heading: Callable[[str], bool] = lambda _: False
) -> list[Sheet]:
    """The worksheets of a workbook, or the one sheet of a text file. Raises `InputError`."""
    data = read_bytes(path)
    if holds_workbook(path, data):
        return read_workbook(path.name, data)
    return [read_csv(path.name, data, options.encoding if options else None, is_heading)]
