"""The survey of an Excel 97–2003 workbook: its records, inside the compound file that holds them."""

import struct
from collections.abc import Iterator, Sequence

from model.files.sheets.cells import Fault
from model.files.sheets.workbook_survey import Survey, sheet_label

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

_LAST_SECTOR = 0xFFFFFFFA
_START, _END, _SHEET, _PASSWORD, _MERGES = 0x809, 0x0A, 0x85, 0x2F, 0xE5
_FORMULA, _FLAG_OR_ERROR, _NUMBER_RUN = 0x06, 0x205, 0xBD
_CELLS = {_FORMULA, _FLAG_OR_ERROR, _NUMBER_RUN, 0x203, 0x204, 0x27E, 0xFD}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


class Encrypted(Exception):
    """The workbook has a password."""


def survey_xls(file: str, data: bytes) -> dict[str, Survey]:
    """Every sheet, since calamine reads them all on opening this format."""
    stream = _workbook_stream(data)
    surveys = {}
    for kind, body in _records(stream, 0):
        if kind == _PASSWORD:
            raise Encrypted
        if kind == _SHEET:
            start, length, is_wide = struct.unpack_from("<I2xBB", body)
            name = body[8 : 8 + 2 * length].decode("utf-16-le") if is_wide else body[8 : 8 + length].decode("latin-1")
            surveys[name] = Survey(sheet_label(file, name))
            _survey_sheet(_records(stream, start), surveys[name])
    return surveys


def _survey_sheet(records: Iterator[tuple[int, bytes]], survey: Survey) -> None:
    for kind, body in records:
        if kind in _CELLS:
            row, column = struct.unpack_from("<HH", body)
            survey.reach(row, int.from_bytes(body[-2:], "little") if kind == _NUMBER_RUN else column)
            if kind == _FLAG_OR_ERROR and body[7]:
                survey.faults[row, column] = Fault.error(_ERRORS.get(body[6], "#N/A"))
            elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
                survey.faults[row, column] = Fault.error(_ERRORS.get(body[8], "#N/A"))
        elif kind == _MERGES:
            for top, bottom, left, right in struct.iter_unpack("<4H", body[2:]):
                survey.merges.append(((top, left), (bottom, right)))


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
