"""A small case as files, and ways to write it as planners' programs do."""

import csv
import io
import shutil
import subprocess

import openpyxl
import pytest

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.problems import InputError
from model.case.settings import Settings
from model.files.importing.reading import read_source

TABLES = {
    "settings": "setting,value\nname,Mill\nrisk_weight,0.25\n",
    "products": "product,volume\nFlour,1.5\nBran,2\n",
    "plants": "plant\nNorth\nSouth\n",
    "levels": "level\nCrew\n",
    "periods": "period\nM1\nM2\n",
    "scenarios": "scenario,probability\nLow,0.2\nHigh,0.8\n",
    "working_hours": "hours\n160\n",
    "market": "product,period,demand\nFlour,M1,1200\nFlour,M2,1234.5\nBran,M1,800\nBran,M2,900\n",
    "curves": "product,base_demand,own_slope\nFlour,1000,12.5\nBran,700,9\n",
    "price_bounds": "plant,period,min_price,max_price\n*,*,10,40\nNorth,M2,,35\n",
}

CASE = Case(
    {
        Dimension.PRODUCT: ("Flour", "Bran"),
        Dimension.PLANT: ("North", "South"),
        Dimension.LEVEL: ("Crew",),
        Dimension.PERIOD: ("M1", "M2"),
        Dimension.SCENARIO: ("Low", "High"),
    },
    {
        "volume": {("Flour",): 1.5, ("Bran",): 2},
        "probability": {("Low",): 0.2, ("High",): 0.8},
        "working_hours": {("*", "*"): 160},
        "demand": {
            ("Flour", "M1", "*"): 1200,
            ("Flour", "M2", "*"): 1234.5,
            ("Bran", "M1", "*"): 800,
            ("Bran", "M2", "*"): 900,
        },
        "base_demand": {("Flour", "*", "*"): 1000, ("Bran", "*", "*"): 700},
        "own_slope": {("Flour", "*", "*"): 12.5, ("Bran", "*", "*"): 9},
        "min_price": {("*", "*", "*"): 10},
        "max_price": {("*", "*", "*"): 40, ("*", "North", "M2"): 35},
    },
    Settings(name="Mill", risk_weight=0.25),
)

AWKWARD_NAMES = (
    *("001", "NA", "1E3", "TRUE", "Jan-25", "=1+1", "+49", "-x", "@home", "'=quoted", "'t Hoekje", "<b>x</b>", "R&D"),
    *('5" pipe', '"Deluxe"', "a,b;c", "two\nlines", "کارخانهٔ یزد", "_x0041_", "<r>&</r>", "#N/A", "Err:502", "product"),
    *("sep=;", "ends,", "Total"),
)


def write_folder(folder, **changes):
    """`TABLES` with some replaced by other text or bytes, or left out if None."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in (TABLES | changes).items():
        if content is not None:
            (folder / f"{name}.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def write_workbook(path, edit=None, **changes):
    """`TABLES` with numbers as numbers, some replaced by lists of rows. `edit` may change the openpyxl workbook."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in ({name: _cells(text) for name, text in TABLES.items()} | changes).items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(workbook)
    workbook.save(path)
    return path


def _cells(text):
    return [
        [float(cell) if cell[:1].isdigit() else cell or None for cell in row] for row in csv.reader(io.StringIO(text))
    ]


def problems_of(source, options=None):
    """Every problem, whether or not the case can be read."""
    try:
        return list(read_source(source, options).problems)
    except InputError as error:
        return list(error.problems)


def only_error(source, options=None):
    """The one problem that keeps the files from being read."""
    with pytest.raises(InputError) as caught:
        read_source(source, options)
    (problem,) = caught.value.problems
    return problem


def csv_rows(path, separator=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=separator))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def saved_by_libreoffice(paths, suffix, folder):
    """The files as LibreOffice saves them in another format. Skips the test where it is not installed."""
    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", suffix, "--outdir", folder / suffix, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [folder / suffix / f"{path.stem}.{suffix}" for path in paths]
