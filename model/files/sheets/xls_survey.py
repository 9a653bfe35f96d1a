"""The survey of an Excel 97–2003 workbook: its records, inside the compound file that holds them."""

import struct
from collections.abc import Iterator, Sequence

from model.files.sheets.cells import UNCALCULATED, Fault
from model.files.sheets.number_formats import telling_formats
from model.files.sheets.workbook_survey import Survey, sheet_label

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
OLDEST_SIGNATURES = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08\x08\x00")
"""Of Excel 2 to 5, without a compound file around the records."""

_LAST_SECTOR = 0xFFFFFFFA
_START, _END, _SHEET, _PASSWORD, _MERGES = 0x809, 0x0A, 0x85, 0x2F, 0xE5
_FORMULA, _FLAG_OR_ERROR, _NUMBER_RUN = 0x06, 0x205, 0xBD
_CELLS = {_FORMULA, _FLAG_OR_ERROR, _NUMBER_RUN, 0x203, 0x204, 0x27E, 0xFD}
_ROW, _FORMAT, _STYLE = 0x208, 0x41E, 0xE0
_ERROR_RESULT, _EMPTY_RESULT = 2, 3
_EMPTY_TEXT_TOKEN = b"\x17\x00\x00"
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


class Encrypted(Exception):
    """The workbook has a password."""


class TooOld(Exception):
    """The workbook is of Excel 95 or earlier."""


def survey_xls(file: str, data: bytes) -> dict[str, Survey]:
    """Every sheet, since calamine reads them all on opening this format."""
    stream = _workbook_stream(data)
    starts, custom, numbers = {}, {}, []
    for kind, body in _records(stream, 0):
        if kind == _START and body[:2] == b"\x00\x05":
            raise TooOld
        if kind == _PASSWORD:
            raise Encrypted
        if kind == _SHEET:
            starts[_text(body[7:], body[6])] = struct.unpack_from("<I", body)[0]
        elif kind == _FORMAT:
            number, length = struct.unpack_from("<HH", body)
            custom[number] = _text(body[4:], length)
        elif kind == _STYLE:
            numbers.append(struct.unpack_from("<H", body, 2)[0])
    formats = telling_formats(numbers, custom)
    formulas = (body for start in starts.values() for kind, body in _records(stream, start) if kind == _FORMULA)
    # Programs that cannot calculate store an empty text for every formula.
    is_stale = all(_result_kind(body) == _EMPTY_RESULT for body in formulas)
    surveys = {name: Survey(sheet_label(file, name)) for name in starts}
    for name, start in starts.items():
        _survey_sheet(_records(stream, start), surveys[name], formats, is_stale)
    return surveys


def _survey_sheet(
    records: Iterator[tuple[int, bytes]], survey: Survey, formats: dict[int, str], is_stale: bool
) -> None:
    for kind, body in records:
        if kind in _CELLS:
            row, column = struct.unpack_from("<HH", body)
            styles = (
                struct.iter_unpack("<H4x", body[4:-2]) if kind == _NUMBER_RUN else struct.iter_unpack("<H", body[4:6])
            )
            for offset, (style,) in enumerate(styles):
                survey.reach(row, column + offset, formats.get(style))
            result = _result_kind(body) if kind == _FORMULA else None
            if kind == _FLAG_OR_ERROR and body[7]:
                survey.faults[row, column] = Fault.error(ERRORS.get(body[6], "#N/A"))
            elif result == _ERROR_RESULT:
                survey.faults[row, column] = Fault.error(ERRORS.get(body[8], "#N/A"))
            elif result == _EMPTY_RESULT and is_stale and _EMPTY_TEXT_TOKEN not in body[22:]:
                survey.faults[row, column] = UNCALCULATED
        elif kind == _ROW and body[12] & 0x20:
            survey.hidden_rows.add(struct.unpack_from("<H", body)[0])
        elif kind == _MERGES:
            for top, bottom, left, right in struct.iter_unpack("<4H", body[2:]):
                survey.merges.append(((top, left), (bottom, right)))


def _result_kind(formula: bytes) -> int | None:
    """None for a number."""
    return formula[6] if formula[12:14] == b"\xff\xff" else None


def _text(body: bytes, length: int) -> str:
    return body[1 : 1 + 2 * length].decode("utf-16-le") if body[0] & 1 else body[1 : 1 + length].decode("latin-1")


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts here, without those of the charts nested in it."""
    depth = 0
    while True:
        kind, length = struct.unpack_from("<HH", stream, position)
        depth += (kind == _START) - (kind == _END)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[position + 4 : position + 4 + length]
        position += 4 + length


def _workbook_stream(data: bytes) -> bytes:
    size = 1 << struct.unpack_from("<H", data, 30)[0]
    first_entry, _, smallest_stream, first_small_table, _, next_index = struct.unpack_from("<6I", data, 48)
    sectors = data[size:]

    index = _integers(data[76:512])
    while next_index <= _LAST_SECTOR and len(index) < len(data):
        *more, next_index = _integers(sectors[next_index * size : (next_index + 1) * size])
        index += more
    table = _integers(b"".join(sectors[n * size : (n + 1) * size] for n in index if n <= _LAST_SECTOR))

    entries = list(struct.iter_unpack("<64sH50xII4x", _chain(sectors, size, table, first_entry)))
    streams = {name[: max(length - 2, 0)].decode("utf-16-le").lower(): rest for name, length, *rest in entries}
    if "encryptedpackage" in streams:
        raise Encrypted
    if "book" in streams and "workbook" not in streams:
        raise TooOld
    start, length = streams["workbook"]
    if length >= smallest_stream:
        return _chain(sectors, size, table, start)[:length]
    small_table = _integers(_chain(sectors, size, table, first_small_table))
    return _chain(_chain(sectors, size, table, entries[0][2]), 64, small_table, start)[:length]


def _chain(sectors: bytes, size: int, table: Sequence[int], sector: int) -> bytes:
    parts: list[bytes] = []
    while sector <= _LAST_SECTOR:
        if len(parts) > len(table):
            raise ValueError("its sectors run in a circle")
        parts.append(sectors[sector * size : (sector + 1) * size])
        sector = table[sector]
    return b"".join(parts)


def _integers(data: bytes) -> list[int]:
    return list(struct.unpack(f"<{len(data) // 4}I", data))
