"""Forms that planners' files really take. Each is read to the right figure, or refused with its cause."""

import struct
from datetime import date, time, timedelta
from zipfile import ZipFile

import pytest

from model.case.dimensions import PERIOD, PRODUCT
from model.case.problems import errors_in
from model.files import atomic
from model.files.exporting.case_export import write_case
from model.files.importing.reading import read_source
from model.files.importing.table_import import ImportChoices, imported_table, likeliest_table, proposed_layout
from model.files.sheets.cells import Fault, Percent
from model.files.sheets.csv_sheet import read_csv
from model.files.sheets.opening import read_sheets
from model.files.tables.layout import SheetLayout
from model.plan.project import Project
from tests.support.binary_workbooks import xls_bytes, xls_record, xlsb_bytes
from tests.support.case_files import CASE, only_error, problems_of, write_folder, write_workbook

MONTHS = {"periods": "period\n2027-01\n2027-02\n", "price_bounds": "min_price,max_price\n10,40\n"}


def read(path, parameter):
    reading = read_source(path)
    return reading.project.case.entries[parameter], " ".join(map(str, reading.problems))


def imported(table, text, case=CASE, layout=None, **choices):
    sheet = read_csv("a.csv", text.encode())
    layout = layout or proposed_layout(case, sheet, table)
    return imported_table(case, sheet, ImportChoices(table=table, layout=layout, **choices))


def formatted(sheet, number_format, *cells):
    def edit(workbook):
        for cell in cells:
            workbook[sheet][cell].number_format = number_format

    return edit


@pytest.mark.parametrize("heading", ["Month", "When"])
def test_a_column_that_holds_a_lists_names_is_that_key(heading, tmp_path):
    text = f"Site,{heading},Machine hours\nNorth,M2,0\n"
    assert imported("plant_capacity", text).case.entries["machine_capacity"] == {("North", "M2"): 0}
    assert read(write_folder(tmp_path, plant_capacity=text), "machine_capacity")[0] == {("North", "M2"): 0}


def test_figures_never_widen_to_all_because_their_names_were_left_out():
    text = "product,Where,units\nFlour,North,9\n"
    product, _, units = proposed_layout(CASE, read_csv("a.csv", text.encode()), "initial_stock").roles
    result = imported("initial_stock", text, layout=SheetLayout(0, (product, None, units)))
    assert result.case is None
    assert "holds plants" in result.problems[0].cause


def test_a_column_of_figures_that_is_left_out_is_named():
    result = imported("commitments", "product,M1,Later\nFlour,5,6\n")
    assert "“Later” holds figures" in result.problems[0].cause


@pytest.mark.parametrize(
    ("periods", "written"),
    [
        (("Aug", "Sep"), ("August", "Sept")),
        (("2027-01", "2027-02"), ("2027-01-31", "28.02.2027")),
        (("2027-01", "2027-02"), ("January", "Februar")),
        (("2027-01", "2027-02"), ("001.2027", "202702")),
        (("Jan", "Feb"), ("2027-01-01", "Feb-27")),
        (("Q1 2027", "Q2 2027"), ("2027-Q1", "2027 Q2")),
    ],
)
def test_any_way_to_write_a_period_matches_the_one_that_fits(periods, written, tmp_path):
    files = MONTHS | {"periods": "period\n{}\n{}\n".format(*periods)}
    expected = {("*", periods[0], "*"): 1, ("*", periods[1], "*"): 2}
    for market in ("period,demand\n{},1\n{},2\n", "product,{},{}\n*,1,2\n"):
        assert read(write_folder(tmp_path, **files, market=market.format(*written)), "demand") == (expected, "")


def test_a_month_of_another_year_or_of_two_years_matches_none(tmp_path):
    assert (
        "unknown period" in only_error(write_folder(tmp_path, **MONTHS, market="period,demand\n2026-01-31,1\n")).cause
    )
    files = MONTHS | {"periods": "period\n2027-01\n2028-01\n", "market": "period,demand\nJanuary,1\n"}
    assert "could be “2027-01” or “2028-01”" in only_error(write_folder(tmp_path, **files)).cause


@pytest.mark.parametrize("above", ["plant,North\n\n", "Site: North\n", ",North\n", "North\n\n"])
def test_a_name_above_the_headings_says_whose_the_figures_are(above, tmp_path):
    folder = write_folder(tmp_path, initial_stock=f"{above}product,units\nFlour,9\n")
    assert read(folder, "initial_stock")[0] == {("Flour", "North"): 9}


def test_a_filter_that_names_no_one_plant_is_refused_and_a_title_that_does_is_questioned(tmp_path):
    stock = "\n\nproduct,units\nFlour,9\n"
    assert (
        "(Multiple Items)" in only_error(write_folder(tmp_path, initial_stock=f"plant,(Multiple Items){stock}")).cause
    )
    assert read(write_folder(tmp_path, initial_stock=f"plant,(All){stock}"), "initial_stock") == (
        {("Flour", "*"): 9},
        "",
    )
    assert "The title names North" in read(write_folder(tmp_path, initial_stock=f"Stock at North{stock}"), "wage")[1]


def test_two_rows_of_headings_are_read(tmp_path):
    def merge(workbook):
        for cells in ("A1:A2", "B1:C1", "D1:E1"):
            workbook["market"].merge_cells(cells)

    rows = [["product", "Low", None, "High"], [None, "M1", "M2", "M1", "M2"], ["*", 1, 2, 3, 4]]
    expected = {("*", "M1", "Low"): 1, ("*", "M2", "Low"): 2, ("*", "M1", "High"): 3, ("*", "M2", "High"): 4}
    for edit in (merge, None):
        assert read(write_workbook(tmp_path / "a.xlsx", edit, market=rows), "demand") == (expected, "")
    files = MONTHS | {"periods": "period\n2026-12\n2027-12\n", "market": ",2026,2027\nproduct,Dec,Dec\n*,1,2\n"}
    assert read(write_folder(tmp_path, **files), "demand")[0] == {("*", "2026-12", "*"): 1, ("*", "2027-12", "*"): 2}


def test_any_list_may_run_across(tmp_path):
    folder = write_folder(
        tmp_path, market="period,Flour,Bran\n*,1,2\n", initial_workforce="level,North,South\nCrew,3,4\n"
    )
    assert read(folder, "demand") == ({("Flour", "*", "*"): 1, ("Bran", "*", "*"): 2}, "")
    assert read(folder, "initial_workers")[0] == {("North", "Crew"): 3, ("South", "Crew"): 4}


def test_blank_labels_of_a_pivot_table_mean_the_name_above(tmp_path):
    market = "product,scenario,demand\nFlour,Low,1\n,High,2\nFlour Total,,3\nBran,*,4\n"
    entries, said = read(write_folder(tmp_path, market=market), "demand")
    assert entries == {("Flour", "*", "Low"): 1, ("Flour", "*", "High"): 2, ("Bran", "*", "*"): 4}
    assert "read as the name above it" in said


def test_a_cell_shown_as_a_percentage_is_only_a_share(tmp_path):
    costs = [["product", "holding_cost"], ["*", 0.02]]
    path = write_workbook(tmp_path / "a.xlsx", formatted("holding_costs", "0.0%", "B2"), holding_costs=costs)
    assert "“2%” is a percentage" in only_error(path).cause
    path = write_workbook(tmp_path / "a.xlsx", formatted("scenarios", "0%", "B2", "B3"))
    assert read_source(path).project.case == CASE


def test_a_code_keeps_the_zeros_that_it_is_shown_with(tmp_path):
    products = [["product"], ["Flour"], ["Bran"], [123]]
    path = write_workbook(tmp_path / "a.xlsx", formatted("products", "000000", "A4"), products=products)
    assert read_source(path).project.case.names[PRODUCT][-1] == "000123"


def test_a_time_in_a_column_of_hours_is_hours(tmp_path):
    times = {"working_hours": [["hours"], [timedelta(hours=160)]], "process_times": [["labour_hours"], [time(0, 12)]]}
    case = read_source(write_workbook(tmp_path / "a.xlsx", **times)).project.case
    assert (case.entries["working_hours"], case.entries["labour_hours"]) == ({("*", "*"): 160}, {("*", "*"): 0.2})
    assert "not a number" in only_error(write_folder(tmp_path, wages="wage\n160:00\n")).cause


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "initial_stock.xls",
            "1.1.2027\t\tList\n\n\tProduct\tPlant\tUnits\n\tFlour\tNorth\t1.200,5\n".encode("utf-16"),
        ),
        ("initial_stock.xls", b"<table><tr><th>Product<th>Plant<th>Units<tr><td>Flour<td>North<td>1200.5</table>"),
        (
            "initial_stock.txt",
            b"Stock\n------\n|Product|Plant|Units|\n|---|---|---|\n|Flour |North| 1.200,5|\n------\n",
        ),
    ],
)
def test_reports_of_business_programs_are_read(name, content, tmp_path):
    (write_folder(tmp_path) / name).write_bytes(content)
    assert read(tmp_path, "initial_stock") == ({("Flour", "North"): 1200.5}, "")


def test_an_xls_formula_without_a_result_is_a_fault_and_formats_count(tmp_path):
    def formula(column, tokens):
        return xls_record(
            0x06,
            struct.pack("<3H", 0, column, 0)
            + b"\x03\0\0\0\0\0\xff\xff"
            + bytes(6)
            + struct.pack("<H", len(tokens))
            + tokens,
        )

    number = xls_record(0x203, struct.pack("<3Hd", 0, 2, 1, 0.02))
    (path := tmp_path / "a.xls").write_bytes(xls_bytes(formula(0, b"\x1e\x05\0") + formula(1, b"\x17\0\0") + number))
    uncalculated, empty_text, share = read_sheets(path)[0].rows[0]
    assert "never stored" in uncalculated.cause
    assert (empty_text, share, type(share)) == ("", 0.02, Percent)


def test_a_binary_workbook_is_read_with_its_formats_errors_and_hidden_rows(tmp_path):
    (path := tmp_path / "a.xlsb").write_bytes(xlsb_bytes())
    (sheet,) = read_sheets(path)
    assert sheet.rows == [["Flour", 12.5, 0.02], ["000123", Fault.error("#DIV/0!"), ""]]
    assert (type(sheet.rows[0][2]), sheet.hidden_rows) == (Percent, {1})


def test_an_old_format_or_a_password_is_named_as_the_cause(tmp_path):
    for data, cause in ((xls_bytes(b"", "Book"), "Excel 5/95"), (xls_bytes(b"", "EncryptedPackage"), "password")):
        (tmp_path / "a.xls").write_bytes(data)
        assert cause in only_error(tmp_path / "a.xls").cause
    with ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
    assert "password" in only_error(tmp_path / "a.ods").cause


def test_a_far_cell_in_a_text_file_is_refused_by_its_address(tmp_path):
    market = "product,demand\n*,5\n" + "\n" * 1000 + "," * 9000 + "x\n"
    assert "With cell MHE1003" in only_error(write_folder(tmp_path, market=market)).cause


def test_a_starred_row_that_is_the_sum_above_it_is_named_as_a_likely_total(tmp_path):
    for figure, is_named in ((500, True), (400, False)):
        folder = write_folder(tmp_path, stock_targets=f"product,min_stock\nFlour,300\nBran,200\n*,{figure}\n")
        assert ("likely a total" in read(folder, "min_stock")[1]) == is_named


def test_a_table_of_costs_with_headings_only_draws_a_warning(tmp_path):
    (problem,) = problems_of(write_folder(tmp_path, production_costs="product,unit_cost\n"))
    assert "unit_cost counts as 0 everywhere" in problem.cause


def test_new_periods_are_imported_in_date_order(tmp_path):
    case = read_source(write_folder(tmp_path, **MONTHS, market=None)).project.case
    result = imported("market", "period,demand\n2027-04,1\n2026-12,2\n2027-03,3\n", case, adds_names=True)
    assert result.case.names[PERIOD] == ("2026-12", "2027-01", "2027-02", "2027-03", "2027-04")


def test_an_export_that_was_killed_is_refused_until_it_is_repeated(tmp_path, monkeypatch):
    write_case(Project(CASE), tmp_path)
    rename = atomic._rename

    def die_at_the_last_tables(source, destination):
        if destination.name == "market.csv" or source.suffix == ".old" or (source.suffix == ".csv" and arrived):
            raise OSError("killed")
        arrived.extend([destination] * (source.suffix == ".tmp"))
        rename(source, destination)

    arrived = []
    with monkeypatch.context() as patch:
        # A killed program neither undoes its steps nor tidies up.
        patch.setattr(atomic, "_rename", die_at_the_last_tables)
        patch.setattr(atomic, "_discard", lambda path: None)
        with pytest.raises(atomic.WriteError):
            write_case(Project(CASE), tmp_path)
    assert "cut short, and it lacks curves.csv, market.csv" in only_error(tmp_path).cause
    write_case(Project(CASE), tmp_path)
    assert read_source(tmp_path).project.case == CASE


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Forecast", [["SKU", "Customer", "M1", "M2"], ["Flour", "Baker", 1, 2]]),
        ("Forecast", [["Notes"], ["Ask sales", date(2027, 1, 1)]]),
        ("Recipes", [["Product", "Ingredient", "Kg"], ["Flour", "Wheat", 1.3]]),
        ("Lines", [["Line", "Foreman"], ["Mill 1", "vacant"]]),
        ("Shipping", [["Carrier", "Unit cost"], ["Rail", 3]]),
        ("Purchases", [["Product", "Supplier", "Price"], ["Wheat", "Farm", 3]]),
    ],
)
def test_an_own_sheet_that_has_the_name_of_a_later_table_only_draws_a_warning(name, rows, tmp_path):
    text = "\n".join(",".join(map(str, row)) for row in rows)
    for source in (write_workbook(tmp_path / "a.xlsx", **{name: rows}), write_folder(tmp_path / "a", **{name: text})):
        reading = read_source(source)
        assert reading.project.case == CASE
        assert not errors_in(reading.problems)
        assert f"“{name}” does not have the headings" in reading.problems[0].cause


def test_a_stock_count_is_not_proposed_for_a_table_that_the_case_cannot_use():
    assert likeliest_table(CASE, read_csv("count.csv", b"Product,Site,Units\nFlour,North,9\n")) == "initial_stock"
