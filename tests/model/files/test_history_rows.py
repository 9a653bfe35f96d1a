"""Histories that are not one row for each period. Every one holds the line 1000 − 20 × price."""

import openpyxl
import pytest

from model.files.importing.history import history_tables
from model.files.sheets.opening import read_sheets
from ui.cli.commands import run

MONTHS = [(year, month) for year in (2025, 2026) for month in ("Jan", "Feb", "Mar")]
PRICES = dict(zip(MONTHS, (10, 14, 12, 18, 11, 16), strict=True))


def rows_of(year, label="{month} {year}"):
    return [[label.format(month=m, year=y), 1000 - 20 * p, p] for (y, m), p in PRICES.items() if y == year]


def with_total(label, rows, *, above=False):
    total = [label, sum(row[1] for row in rows), 13]
    return [total, *rows] if above else [*rows, total]


def workbook(path, rows, headings=("month", "units", "price"), edit=None):
    book = openpyxl.Workbook()
    for row in (headings, *rows):
        book.active.append(row)
    if edit:
        edit(book.active)
    book.save(path / "history.xlsx")
    return path / "history.xlsx"


def fit(capsys, path, *options):
    status = run(["fit", str(path), "--sales", "units", "--price", "price", *options])
    out, said = capsys.readouterr()
    return (
        status,
        {tuple(cells[:-2]): float(cells[-2]) for line in out.split()[1:] if (cells := line.split(","))[-2]},
        said,
    )


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([*with_total("Total 2025", rows_of(2025)), *with_total("2026 Total", rows_of(2026))], "subtotal"),
        ([row for y in (2025, 2026) for row in with_total(y, rows_of(y, "{month}"), above=True)], "subtotal"),
        ([row for y in (2025, 2026) for row in with_total(f"Q1 {y}", rows_of(y))], "subtotal"),
        (
            [
                [m, u * share, p + step]
                for m, u, p in (*rows_of(2025), *rows_of(2026))
                for share, step in ((0.25, 3), (0.75, -1))
            ],
            "12 rows were summed into their 6 periods",
        ),
        ([*rows_of(2025, "{month}"), *rows_of(2026, "{month}")], ""),
    ],
    ids=["totals", "compact pivot", "quarters", "order lines", "months that recur"],
)
def test_each_period_counts_once(rows, words, tmp_path, capsys):
    _, terms, said = fit(capsys, workbook(tmp_path, rows))
    assert [terms[term,] for term in ("base_demand", "own_slope", "observations")] == pytest.approx([1000, 20, 6])
    assert terms["own_elasticity",] == pytest.approx(20 * 13.5 / 730)
    assert words in said


def test_products_are_fitted_apart_under_their_codes_or_not_at_all(tmp_path, capsys):
    def pad(sheet):
        for (cell,) in sheet["D2:D7"]:
            cell.number_format = "000000"

    rows = [[month, units * code, price, code] for code in (1, 2) for month, units, price in rows_of(2025)]
    path = workbook(tmp_path, rows, ("month", "units", "price", "SKU"), pad)
    status, _, said = fit(capsys, path)
    assert (status, "--product-column" in said) == (2, True)
    terms = fit(capsys, path, "--product-column", "SKU")[1]
    assert (terms["000001", "own_slope"], terms["000002", "own_slope"]) == pytest.approx((20, 40))


def test_groups_of_a_compact_pivot_table_are_not_pooled(tmp_path, capsys):
    rows = [row for name in ("Bolt", "Nut") for row in with_total(name, rows_of(2025), above=True)]
    status, _, said = fit(capsys, workbook(tmp_path, rows))
    assert (status, "groups (Bolt, Nut)" in said) == (2, True)


def test_hidden_rows_are_counted_and_can_be_left_out(tmp_path, capsys):
    def hide(sheet):
        sheet.row_dimensions[2].hidden = True

    path = workbook(tmp_path, [["Dec 2024", 5000, 9], *rows_of(2025)], edit=hide)
    assert "hidden in the sheet were used: 1" in fit(capsys, path)[2]
    assert fit(capsys, path, "--skip-hidden")[1]["own_slope",] == pytest.approx(20)


def test_text_in_another_code_page_is_answered_with_the_option(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_bytes(
        "product,units,price\nＡ,800,10\nＡ,600,20\n".encode("cp932").replace(b"\x82`", b"\x81\x5c")
    )
    assert "--encoding" in fit(capsys, path)[2]
    assert fit(capsys, path, "--encoding", "cp932")[1]["own_slope",] == pytest.approx(20)


def test_quantity_is_preferred_to_sales_which_may_be_money(tmp_path):
    path = workbook(tmp_path, [["Jan", 8000, 800, 10]], ("Month", "Sales", "Quantity", "Unit Price"))
    assert history_tables(read_sheets(path))[0].likely_columns() == {"sales": 2, "price": 3}
