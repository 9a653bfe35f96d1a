"""What calamine does not tell about a workbook.

It shows errors and formulas with no stored result as empty cells, knows no number formats, hidden rows or merged cells
in .ods, and allocates the whole rectangle up to a sheet's farthest cell. So each sheet is surveyed first.
"""

import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from model.files.sheets import limits
from model.files.sheets.cells import UNCALCULATED, Fault, Position
from model.files.sheets.number_formats import PERCENT, telling_formats

_REFERENCE = re.compile(r"\$?([A-Za-z]+)\$?([0-9]+)")


@dataclass
class Survey:
    file: str
    height: int = 0
    width: int = 0
    faults: dict[Position, Fault] = field(default_factory=dict)
    merges: list[tuple[Position, Position]] = field(default_factory=list)
    formats: dict[Position, str] = field(default_factory=dict)
    """Only those that change what a cell means."""
    hidden_rows: set[int] = field(default_factory=set)

    def reach(self, row: int, column: int, number_format: str | None = None) -> None:
        """Note a cell that is not empty. Raises `InputError` as soon as the sheet is too large."""
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            limits.check_sheet_span(self.file, row, column, self.height * self.width)
        if number_format:
            self.formats[row, column] = number_format


def sheet_label(file: str, sheet: str) -> str:
    return f"{file}, sheet {sheet}"


def sheet_members(archive: ZipFile, workbook_part: str) -> dict[str, str]:
    """The part of the archive that each relation of the workbook points to."""
    members = _members(archive)
    relations = fromstring(archive.read(members[f"xl/_rels/{posixpath.basename(workbook_part)}.rels"]))
    targets = {relation.get("Id", ""): relation.get("Target", "").lower() for relation in relations}
    return {
        relation: member
        for relation, target in targets.items()
        if (member := members.get(target) or members.get(posixpath.normpath(posixpath.join("/xl", target))[1:]))
    }


def _members(archive: ZipFile) -> dict[str, str]:
    return {name.replace("\\", "/").lower(): name for name in archive.namelist()}


def _xlsx_formats(archive: ZipFile) -> dict[str | None, str]:
    if (member := _members(archive).get("xl/styles.xml")) is None:
        return {}
    styles = fromstring(archive.read(member))
    custom = {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
    numbers = (int(each.get("numFmtId", 0)) for each in styles.iterfind("{*}cellXfs/*"))
    return {str(style): pattern for style, pattern in telling_formats(numbers, custom).items()}


def survey_xlsx(file: str, archive: ZipFile, is_wanted: Callable[[str], bool]) -> dict[str, Survey]:
    workbook = fromstring(archive.read(_members(archive)["xl/workbook.xml"]))
    members, formats = sheet_members(archive, "xl/workbook.xml"), _xlsx_formats(archive)
    # Programs that cannot calculate store 0 for every formula, and ask the next one to calculate them.
    is_stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in workbook.iterfind("{*}calcPr"))

    surveys = {}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        name = sheet.get("name", "")
        if is_wanted(name):
            surveys[name] = Survey(sheet_label(file, name))
            with archive.open(members[_attributes(sheet)["id"]]) as stream:
                _survey_worksheet(stream, surveys[name], is_stale, formats)
    return surveys


def _survey_worksheet(stream: IO[bytes], survey: Survey, is_stale: bool, formats: dict[str | None, str]) -> None:
    row = -1
    for _, element in iterparse(stream):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 2)) - 1, -1
            namespace = element.tag.removesuffix("row")
            if element.get("hidden") in ("1", "true"):
                survey.hidden_rows.add(row)
            for cell in element:
                row, column = _position(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
                if len(cell):
                    survey.reach(row, column, formats.get(cell.get("s")))
                    if fault := _xlsx_fault(cell, namespace, is_stale):
                        survey.faults[row, column] = fault
            element.clear()
        elif element.tag.endswith("}mergeCell"):
            first, _, last = element.attrib["ref"].partition(":")
            survey.merges.append((_position(first), _position(last or first)))


def _xlsx_fault(cell: Element, namespace: str, is_stale: bool) -> Fault | None:
    kind = cell.get("t")
    if kind == "e":
        return Fault.error(cell.findtext(f"{namespace}v") or "#N/A")
    if cell.find(f"{namespace}f") is None or kind == "inlineStr":
        return None
    stored = cell.findtext(f"{namespace}v")
    is_missing = stored is None or (stored == "" and kind != "str")
    return UNCALCULATED if is_missing or (is_stale and stored in ("", "0")) else None


def _position(reference: str) -> Position:
    found = _REFERENCE.fullmatch(reference)
    if not found:
        raise ValueError(f"{reference} is not the address of a cell")
    column = 0
    for letter in found[1].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(found[2]) - 1, column - 1


def survey_ods(file: str, archive: ZipFile) -> dict[str, Survey]:
    """Every sheet, since calamine reads them all on opening this format."""
    surveys: dict[str, Survey] = {}
    survey, row = Survey(file), 0
    with archive.open("content.xml") as stream:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start" and element.tag.endswith("}table"):
                name = _attributes(element).get("name", "")
                survey, row = surveys.setdefault(name, Survey(sheet_label(file, name))), 0
            elif event == "end" and element.tag.endswith("}table-row"):
                height = int(_attributes(element).get("number-rows-repeated", 1))
                _survey_ods_row(element, range(row, row + height), survey)
                row += height
                element.clear()
    return surveys


def _survey_ods_row(element: Element, rows: range, survey: Survey) -> None:
    for cell, attributes, columns in _ods_cells(element):
        shown = cell.find("{*}p")
        if "value-type" in attributes or "formula" in attributes:
            survey.reach(rows[-1], columns[-1])
            if _attributes(element).get("visibility") in ("collapse", "filter"):
                survey.hidden_rows.update(rows)
            if pattern := _ods_format(attributes, "" if shown is None else shown.text or ""):
                survey.formats.update({(row, column): pattern for row in rows for column in columns})
        fault = None
        if any(name.endswith("}value-type") and value == "error" for name, value in cell.attrib.items()):
            fault = Fault.error("#N/A" if shown is None else "".join(shown.itertext()))
        elif "formula" in attributes and "value-type" not in attributes and shown is None:
            fault = UNCALCULATED
        if fault:
            survey.faults.update({(row, column): fault for row in rows for column in columns})
        down, across = (int(attributes.get(f"number-{axis}-spanned", 1)) - 1 for axis in ("rows", "columns"))
        if down or across:
            survey.merges.append(((rows[0], columns[0]), (rows[0] + down, columns[0] + across)))


def _ods_format(attributes: dict[str, str], shown: str) -> str:
    if attributes.get("value-type") == "percentage":
        return PERCENT
    return re.sub("[0-9]", "0", shown) if re.fullmatch("0[0-9]+(?:-[0-9]+)*", shown) else ""


def _ods_cells(row: Element) -> Iterator[tuple[Element, dict[str, str], range]]:
    column = 0
    for cell in row:
        attributes = _attributes(cell)
        width = int(attributes.get("number-columns-repeated", 1))
        yield cell, attributes, range(column, column + width)
        column += width


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
