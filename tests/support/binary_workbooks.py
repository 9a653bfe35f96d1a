"""The smallest .xls and .xlsb files, record by record, since no library that the tests use writes them."""

import io
import struct
from zipfile import ZipFile

_END_OF_CHAIN, _FREE = 0xFFFFFFFE, 0xFFFFFFFF


def xls_record(kind, body=b""):
    return struct.pack("<HH", kind, len(body)) + body


def xls_bytes(cells, stream_name="Workbook"):
    """One sheet with these records. Cell style 1 is a percentage."""

    def start(part):
        return xls_record(0x809, struct.pack("<HH12x", 0x600, part))

    def head(position):
        styles = b"".join(xls_record(0xE0, struct.pack("<HH16x", 0, number)) for number in (0, 9))
        return start(5) + styles + xls_record(0x85, struct.pack("<I2xBB", position, 1, 0) + b"S") + xls_record(0x0A)

    def entry(name, kind, child, sector, size):
        text = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBB3I36xIQ", text, len(text), kind, 1, _FREE, _FREE, child, sector, size)

    stream = (head(len(head(0))) + start(0x10) + cells + xls_record(0x0A)).ljust(4096, b"\0")
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H6x9I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, _END_OF_CHAIN, 0, _END_OF_CHAIN, 0
    )
    chain = struct.pack("<10I", 0xFFFFFFFD, _END_OF_CHAIN, *range(3, 10), _END_OF_CHAIN)
    entries = entry("Root Entry", 5, 1, _END_OF_CHAIN, 0) + entry(stream_name, 2, _FREE, 2, len(stream))
    return (header + bytes(4)).ljust(512, b"\xff") + chain.ljust(512, b"\xff") + entries.ljust(512, b"\0") + stream


def _record(kind, body=b""):
    return bytes([kind & 0x7F | 0x80, kind >> 7] if kind > 127 else [kind]) + bytes([len(body)]) + body


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _relation(kind, target):
    kind = f"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"
    return f'<Relationships><Relationship Id="rId1" Type="{kind}" Target="{target}"/></Relationships>'


def xlsb_bytes():
    """Flour | 12.5 | 2%, and in a hidden row 000123 | #DIV/0!."""

    def cell(kind, column, style, body):
        return _record(kind, struct.pack("<II", column, style) + body)

    def number(column, style, value):
        return cell(5, column, style, struct.pack("<d", value))

    def row(number, flags):
        return _record(0, struct.pack("<IIHBBBI", number, 0, 300, 0, flags, 0, 0))

    cells = row(0, 0) + cell(6, 0, 0, _text("Flour")) + number(1, 0, 12.5) + number(2, 1, 0.02)
    cells += row(1, 0x10) + number(0, 2, 123) + cell(3, 1, 0, b"\x07")
    formats = _record(615, struct.pack("<I", 1)) + _record(44, struct.pack("<H", 164) + _text("000000")) + _record(616)
    styles = b"".join(_record(47, struct.pack("<HH12x", 0, each)) for each in (0, 9, 164))
    parts = {
        "_rels/.rels": _relation("officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": _relation("worksheet", "worksheets/sheet1.bin"),
        "xl/workbook.bin": _record(156, struct.pack("<II", 0, 1) + _text("rId1") + _text("S"))
        + _record(144)
        + _record(132),
        "xl/styles.bin": formats + _record(617, struct.pack("<I", 3)) + styles + _record(618),
        "xl/worksheets/sheet1.bin": _record(148, struct.pack("<4I", 0, 1, 0, 2)) + _record(145) + cells + _record(146),
    }
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()
