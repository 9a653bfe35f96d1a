"""The largest files and cases that are read. Each limit is tested before the memory would be spent."""

import math
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from zipfile import ZipFile

from model.case.dimensions import ByList, Dimension
from model.case.schema import TABLES
from model.files.sheets.cells import address, refusal

MEGABYTE = 1_000_000
FILE_BYTES = 100 * MEGABYTE
UNPACKED_BYTES = 500 * MEGABYTE
SHEET_CELLS = 5_000_000
TABLE_COMBINATIONS = 5_000_000


def read_bytes(path: Path) -> bytes:
    """The content of a file. Raises `InputError` if it is too large or cannot be opened."""
    try:
        if path.exists() and not path.is_file():
            raise refusal(str(path), "This is not a file.", "Choose a file.")
        check_file_size(path.name, path.stat().st_size)
        return path.read_bytes()
    except FileNotFoundError:
        raise refusal(str(path), "There is no such file or folder.", "Check the path.") from None
    except OSError as error:
        remedy = "Close it in any other program, and check that you may read it."
        raise refusal(str(path), f"The file cannot be opened: {error.strerror or error}.", remedy) from error


def check_file_size(file: str, size: int) -> None:
    if size > FILE_BYTES:
        cause = f"The file has {_megabytes(size)}; the limit is {_megabytes(FILE_BYTES)}."
        raise refusal(file, cause, "Remove what is not needed from it.")


def check_sheet_span(file: str, row: int, column: int, cells: int) -> None:
    """`cells` is the size of the rectangle that the cell at `row` and `column` stretches the sheet to."""
    if cells > SHEET_CELLS:
        cause = f"With cell {address(row, column)} the sheet spans more than {SHEET_CELLS:,} cells."
        raise refusal(file, cause, "Delete stray cells far below or beside the table.", row + 1)


def check_unpacked_size(file: str, archive: ZipFile) -> None:
    if (size := sum(member.file_size for member in archive.infolist())) > UNPACKED_BYTES:
        cause = f"The file unpacks to {_megabytes(size)}; the limit is {_megabytes(UNPACKED_BYTES)}."
        raise refusal(file, cause, "Remove the sheets or saved plans that are not needed.")


def check_model_size(file: str, names: Mapping[Dimension, Sequence[str]], given: Collection[str]) -> None:
    """A table that uses a list twice counts only if it is `given`, since otherwise it takes no room."""
    names = ByList(names)
    for table in TABLES.values():
        if table.name not in given and any(key.base is not key for key in table.keys):
            continue
        # An empty list counts as one name, since a value entered for all still takes room along the other keys.
        if (size := math.prod(len(names[key]) or 1 for key in table.keys)) > TABLE_COMBINATIONS:
            factors = " × ".join(f"{len(names[key]):,} {key.list_name}" for key in table.keys)
            cause = f"The case is too large: {factors} make {size:,} combinations; the limit is {TABLE_COMBINATIONS:,}."
            raise refusal(file, cause, "Plan for groups of products, or for fewer periods or scenarios.")


def _megabytes(size: int) -> str:
    return f"{math.ceil(size / MEGABYTE):,} MB"
