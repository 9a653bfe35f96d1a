import openpyxl
import pytest

from model.case.problems import InputError
from model.files.importing.history import Columns, history_tables
from model.files.sheets.decimal_marks import DecimalMarkNeeded
from model.files.sheets.opening import read_sheets

SALES, PRICES = [1200, 900, 1050], [2.5, 3.25, 2.75]


@pytest.fixture
def read(tmp_path):
    def reading(text, encoding="utf-8", product=None, mark=None):
        (tmp_path / "past.csv").write_bytes(text.encode(encoding))
        (table,) = history_tables(read_sheets(tmp_path / "past.csv"))
        at = table.column_named
        return table.read(Columns(at("units"), at("price"), product=product and at(product)), mark)

    return reading


@pytest.mark.parametrize(
    ("text", "encoding", "warnings"),
    [
        ("units,price\n1200,2.5\n900,3.25\n1050,2.75\n", "utf-8-sig", 0),
        ("Week;UNITS;Price\r\n1;1.200;2,5\r\n2;900;3,25\r\n3;1.050;2,75\r\n", "utf-16", 0),
        ('Sales,2023,2024\n\nweek,units,price\n1,"1,200",$2.50\n\n2,900,$3.25\n3,"1,050",$2.75\n', "utf-8", 0),
        ("units\tprice\n۱۲۰۰\t۲٫۵\n۹۰۰\t۳٫۲۵\n۱۰۵۰\t۲٫۷۵\n", "utf-8", 0),
        ("week,units,price\n,-,$\n1,1200,2.5\n2,900,3.25\n3,1050,2.75\n", "utf-8", 1),
        ("units,price\ncans,EUR\n1200,2.5\n900,3.25\n1050,2.75\n", "utf-8", 1),
        ("week,units,price\n1,1200,2.5\n2,900,3.25\n3,1050,2.75\nTotal,3150,8.5\nAverage,1050,2.83\n", "utf-8", 1),
        ("store,units,price\nA,1200,2.5\nA,900,3.25\nA Total,2100,2.9\nColgate Total,1050,2.75\n", "utf-8", 1),
        ("units,price\n1200,2.5\n900,3.25\n,3\n800,#N/A\n700,n/a\n1050,2.75\nunits,price\n", "utf-8", 3),
    ],
)
def test_untidy_files_give_the_same_history(read, text, encoding, warnings):
    reading = read(text, encoding)
    assert (reading.histories[""].sales.tolist(), reading.histories[""].price.tolist()) == (SALES, PRICES)
    assert len(reading.warnings) == warnings


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("900,about 3", "row 3, column price"),
        ("900,-3", "cannot be negative"),
        ("900,inf", "too large"),
        ("1,900,3.25", "more cells than headings"),
    ],
)
def test_a_bad_row_is_refused_and_named(read, row, message):
    with pytest.raises(InputError, match=message):
        read(f"units,price\n1200,2.5\n{row}\n1050,2.75\n")


def test_an_ambiguous_number_is_asked_about(read):
    text = "units\tprice\n1.200\t2\n900\t3\n"
    with pytest.raises(InputError) as raised:
        read(text)
    assert isinstance(raised.value.problems[0], DecimalMarkNeeded)
    assert read(text, mark=",").histories[""].sales.tolist() == [1200, 900]


def test_products_are_told_apart_as_names_are(read):
    histories = read("item,units,price\n001,5,1\nPens,6,2\n pens ,7,3\n1,8,4\n", product="item").histories
    assert {name: past.sales.tolist() for name, past in histories.items()} == {"001": [5], "Pens": [6, 7], "1": [8]}
    with pytest.raises(InputError, match="product is empty"):
        read("item,units,price\nPens,5,1\n,6,2\n", product="item")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("unit,price\n1,2\n3,4\n", "Did you mean “unit”"),
        ("units,price,Price\n1,2,3\n4,5,6\n", r"“price \(B\)” or “Price \(C\)”"),
        ("units,price\n", "No row here has two numbers"),
    ],
)
def test_columns_that_cannot_be_found(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_workbook_offers_only_sheets_with_figures(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Weeks")
    for row in (
        ["Sales report"],
        [],
        [None, "units", "price"],
        *([None, *pair] for pair in zip(SALES, PRICES, strict=True)),
    ):
        sheet.append(row)
    book.save(tmp_path / "past.xlsx")
    (table,) = history_tables(read_sheets(tmp_path / "past.xlsx"))
    assert table.headings == {1: "units", 2: "price"}
    assert table.read(Columns(1, 2)).histories[""].price.tolist() == PRICES
