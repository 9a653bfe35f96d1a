"""The survey of a binary workbook (.xlsb), whose parts are lists of records."""

import struct
from collections.abc import Callable, Iterator
from zipfile import ZipFile

from model.files.sheets.cells import Fault
from model.files.sheets.number_formats import telling_formats
from model.files.sheets.workbook_survey import Survey, sheet_label, sheet_members
from model.files.sheets.xls_survey import ERRORS

WORKBOOK_PART = "xl/workbook.bin"

_STYLES_PART = "xl/styles.bin"
_ROW, _FORMAT, _STYLE, _SHEET, _MERGE, _CELL_STYLES = 0, 44, 47, 156, 176, 617
_CELLS, _ERROR_CELLS = range(2, 12), (3, 11)


def survey_xlsb(file: str, archive: ZipFile, is_wanted: Callable[[str], bool]) -> dict[str, Survey]:
    members = sheet_members(archive, WORKBOOK_PART)
    formats = _formats(archive.read(_STYLES_PART)) if _STYLES_PART in archive.namelist() else {}
    surveys = {}
    for kind, body in _records(archive.read(WORKBOOK_PART)):
        if kind == _SHEET:
            relation, end = _text(body, 8)
            if is_wanted(name := _text(body, end)[0]):
                surveys[name] = Survey(sheet_label(file, name))
                _survey_sheet(archive.read(members[relation]), surveys[name], formats)
    return surveys


def _survey_sheet(part: bytes, survey: Survey, formats: dict[int, str]) -> None:
    row = 0
    for kind, body in _records(part):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", body)
            if body[11] & 0x10:
                survey.hidden_rows.add(row)
        elif kind in _CELLS:
            column, style = struct.unpack_from("<IH", body)
            survey.reach(row, column, formats.get(style))
            if kind in _ERROR_CELLS:
                survey.faults[row, column] = Fault.error(ERRORS.get(body[8], "#N/A"))
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            survey.merges.append(((top, left), (bottom, right)))


def _formats(part: bytes) -> dict[int, str]:
    custom, numbers = {}, list[int]()
    for kind, body in _records(part):
        if kind == _FORMAT:
            custom[struct.unpack_from("<H", body)[0]] = _text(body, 2)[0]
        elif kind == _CELL_STYLES:
            # The styles before these are named ones, which no cell refers to.
            numbers = []
        elif kind == _STYLE:
            numbers.append(struct.unpack_from("<H", body, 2)[0])
    return telling_formats(numbers, custom)


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0
    while position < len(part):
        kind, position = _number(part, position)
        length, position = _number(part, position)
        yield kind, part[position : position + length]
        position += length


def _number(part: bytes, position: int) -> tuple[int, int]:
    """Seven bits a byte, the eighth saying that more follow."""
    value = 0
    for count, byte in enumerate(part[position : position + 4]):
        value |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return value, position + count + 1
    raise ValueError("a record is cut short")


def _text(body: bytes, start: int) -> tuple[str, int]:
    end = start + 4 + 2 * struct.unpack_from("<I", body, start)[0]
    return body[start + 4 : end].decode("utf-16-le"), end
