"""Invented workbooks as planners keep them, of three trades and shapes. None is laid out as a case."""

from datetime import datetime

import openpyxl

from model.files.importing.guided.blocks import read_sources
from model.files.importing.guided.building import built_case
from model.files.importing.guided.proposing import proposals_for, tables_in
from model.files.importing.guided.refreshing import mapping_of
from model.files.sheets.cells import ReadOptions
from model.plan.import_mapping import ImportMapping


class Share(float):
    """Written as a cell with a percentage format."""


def write_sheets(path, sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for number, row in enumerate(rows, start=1):
            for at, value in enumerate(row, start=1):
                cell = sheet.cell(number, at, value)
                if isinstance(value, Share):
                    cell.number_format = "0%"
    workbook.save(path)
    return path


PAINTS = {
    ("INT-M05", "Interior Matt White 5L"): [3360, 3570, 4200, 4620, 4830, 4620, 4410, 4200, 4620, 4410, 3990, 3150],
    ("INT-S05", "Interior Silk 5L"): [2080, 2210, 2600, 2860, 2990, 2860, 2730, 2600, 2860, 2730, 2470, 1950],
    ("EXT-M10", "Exterior Masonry 10L"): [680, 830, 1350, 1880, 2250, 2400, 2320, 2100, 1720, 1200, 750, 520],
    ("WD-G01", "Wood Gloss 1L"): [2120, 2380, 3230, 4000, 4500, 4590, 4420, 4080, 3820, 3140, 2460, 1870],
    ("PRM-025", "Universal Primer 2.5L"): [1680, 1780, 2100, 2310, 2420, 2310, 2200, 2100, 2310, 2200, 2000, 1580],
    ("FLR-E05", "Epoxy Floor 5L"): [540, 540, 600, 630, 660, 660, 660, 630, 630, 600, 570, 480],
}


def paint_maker():
    """A sheet for each subject, months and plants across, codes beside names, and assumptions in words."""

    def by_product(title, headings, rows):
        return [[title], [], ["SKU", "Product", *headings], *([*p, *row] for p, row in zip(PAINTS, rows, strict=True))]

    months = [datetime(2027, month, 1) for month in range(1, 13)]
    forecast = [[*units, sum(units)] for units in PAINTS.values()]
    # fmt: off
    return {
        "Forecast": [
            *by_product("Sales forecast 2027 (cans)", [*months, "Total"], forecast),
            ["Total", None, *map(sum, zip(*forecast, strict=True))],
        ],
        "Prices": by_product(
            "Price list and costs, Dec 2026",
            ["List price", "Raw materials", "Packaging", "Unit cost", "ColourMax price"],
            [[24.9, 9.52, 1.68, 11.2, 23.5], [28.5, 10.96, 1.94, 12.9, 27.9], [54, 22.52, 3.97, 26.49, 56],
             [12.4, 4.33, 0.76, 5.09, 11.9], [16.8, 6.21, 1.09, 7.3, 15.9], [68, 30.09, 5.31, 35.4, 72]]),
        "Routing": by_product(
            "Hours per can", ["Mixing h", "Filling h", "Labour h", "Plant A", "Plant B"],
            [[0.01, 0.012, 0.11, "Y", "Y"], [0.011, 0.012, 0.115, "Y", "Y"], [0.024, 0.018, 0.21, "Y", "N"],
             [0.004, 0.008, 0.06, "Y", "Y"], [0.006, 0.009, 0.075, "Y", "Y"], [0.03, 0.02, 0.25, "Y", "N"]]),
        "Capacity": [
            ["Line hours per month"], [], ["Plant", "Line", "Hours/month", "Max overtime h"],
            ["Plant A", "Mixing", 120, 24], ["Plant A", "Filling", 130, 24],
            ["Plant B", "Mixing", 60, 12], ["Plant B", "Filling", 80, 12],
        ],
        "Labour": [
            ["Crew"], [],
            ["Plant", "Grade", "Heads", "Hours/month", "Monthly wage", "Overtime rate/h", "Max overtime", "Hiring cost",
             "Redundancy"],
            ["Plant A", "Operator", 5, 160, 2400, 22.5, Share(0.2), 1200, 3000],
            ["Plant A", "Technician", 2, 160, 3200, 30, Share(0.2), 2500, 5000],
            ["Plant B", "Operator", 3, 160, 2300, 21.6, Share(0.2), 1200, 3000],
            ["Plant B", "Technician", 1, 160, 3100, 29, Share(0.2), 2500, 5000],
        ],
        "Stock": by_product(
            "Stock at 31 Dec 2026", ["Plant A", "Plant B", "Total", "Safety (weeks)"],
            [[2280, 1520, 3800, 3], [1380, 920, 2300, 3], [900, 0, 900, 4], [1740, 1160, 2900, 2], [900, 600, 1500, 2],
             [500, 0, 500, 4]]),
        "Assumptions": [
            ["Assumptions"], [], ["Item", "Value"], ["Competitor", "ColourMax"], ["Price elasticity", 1.5],
            ["Optimistic", "+15%"], ["Pessimistic", "-15%"], ["Holding cost", "20% of unit cost a year"],
        ],
    }
    # fmt: on


def brewery():
    """In German: a long forecast by sales channel, minutes, hourly pay, weekly hours, and a pivot table of stock."""
    sales = {"004711": (900, 800, 1000), "004712": (300, 350, 500)}
    # fmt: off
    return {
        "Absatzplan": [
            ["Jahr", "Monat", "Artikelnr.", "Vertriebskanal", "Menge"],
            *([year, month, code, channel, units[n] * share]
              for n, (year, month) in enumerate([(2026, "Dezember"), (2027, "Januar"), (2027, "Februar")])
              for code, units in sales.items() for channel, share in (("Handel", 0.75), ("Gastronomie", 0.25))),
        ],
        "Artikelstamm": [
            ["Brauerei am Mühlbach"], ["Stand: 30.11.2026"], [],
            ["Artikelnummer", "Bezeichnung", "Verkaufspreis (€)", "Rohstoffe", "Verpackung", "Arbeitszeit (Min.)",
             "Pfand", "Reichweite (Tage)"],
            ["004711", "Helles 20er", "14,90", "3,10", "1,40", 6, 3.1, 7],
            ["004712", "Weißbier 20er", "16,50", "3,60", "1,40", 9, 3.1, 14],
        ],
        "Abfüllung": [
            ["Bezeichnung", "Werk", "Linie", "Stück/Std."],
            ["Helles 20er", "Talhaus", "Flasche 1", 50], ["Helles 20er", "Berghof", "Flasche 2", 40],
            ["Weißbier 20er", "Talhaus", "Flasche 1", 25],
            [], [], ["Kapazität"],
            ["Werk", "Linie", "Stunden pro Woche"], ["Talhaus", "Flasche 1", 7], ["Berghof", "Flasche 2", 14],
        ],
        "Personal": [
            ["Standort", "Mitarbeiter", "Stundenlohn", "Wochenstunden"], ["Talhaus", 2, 20, 35], ["Berghof", 1, 19, 35],
        ],
        "Lagerbestand": [
            ["Werk", "Artikel", "Summe von Bestand"],
            ["Talhaus", "004711", 200], [None, "004712", 80], ["Talhaus Ergebnis", None, 280],
            ["Berghof", "004711", 50], ["Berghof Ergebnis", None, 50], ["Gesamtergebnis", None, 330],
        ],
        "Parameter": [["Preiselastizität", -1.2], ["Lagerkosten pro Jahr", Share(0.12)], ["Währung", "EUR"]],
    }
    # fmt: on


def joinery():
    """One plant, weeks down and products across, an item master on its side, a parts list, and scenarios."""
    # fmt: off
    return {
        "Demand": [
            ["Week", "Stool", "Bench", "Shelf"],
            ["2027-W02", 40, 12, 25], ["2027-W01", 35, 10, "-"], ["2027-W03", 45, 14, 30], ["2027-W04", 50, 9, 20],
        ],
        "Range": [
            [None, "Stool", "Bench", "Shelf"],
            ["Selling price", 49, 180, 75], ["Price last year", 45, 170, 75], ["Labour minutes", 30, 90, 45],
            ["Opening stock", 10, 2, 0], ["Min batch", 20, 5, 10],
        ],
        "Parts": [
            ["Product", "Component", "Qty per unit", None, "Material", "Purchase price"],
            ["Stool", "Oak board", 0.5, None, "Oak board", 22], ["Stool", "Screw", 8, None, "Screw", 0.05],
            ["Bench", "Oak board", 3], ["Bench", "Screw", 16], ["Shelf", "Oak board", 1],
        ],
        "Shop": [
            ["Role", "Headcount", "Annual salary", "Hours per week"], ["Joiner", 2, 36500, 40],
            [], ["Scenario", "Probability", "Demand change"],
            ["Slump", Share(0.2), Share(-0.25)], ["Steady", Share(0.8), Share(0)],
        ],
    }
    # fmt: on


def proposed(*paths):
    """The tables of the files, and the proposal for each column."""
    tables = tables_in(read_sources(paths, ReadOptions()), {})
    return tables, proposals_for(tables, {})


def imported(*paths, **answers):
    """The outcome and the mapping, with every proposal left standing."""
    tables, proposals = proposed(*paths)
    choices = {field: proposal.choice for field, proposal in proposals.items()}
    outcome = built_case(tables, choices, answers)
    return outcome, mapping_of(tables, choices, outcome, ImportMapping())
