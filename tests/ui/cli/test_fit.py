import csv

import pytest

from model.files.importing.reading import read_case
from tests.support.cases import case_folder, outside_data
from ui.cli import run

COLUMNS = ("--sales", "units", "--price", "price")


@pytest.fixture
def fit(capsys):
    def command(*arguments):
        status = run(["fit", *map(str, arguments)])
        printed, remarks = capsys.readouterr()
        return status, list(csv.reader(printed.splitlines())), remarks

    return command


@pytest.fixture
def past(tmp_path):
    rows = [f"sku-1,{1000 - 10 * price},{price}\nFixed,5,9\n" for price in range(30, 60)]
    (tmp_path / "past.csv").write_text("item,units,price\n" + "".join(rows), encoding="utf-8")
    return tmp_path / "past.csv"


def test_the_tuna_figures_and_both_of_their_warnings(fit):
    tuna = outside_data("history/tuna_dominicks.csv")
    status, (headings, *rows), remarks = fit(
        tuna, "--sales", "starkist_units", "--price", "starkist_price", "--rival-price", "chicken_of_the_sea_price"
    )
    assert (status, headings) == (0, ["term", "estimate", "std_error"])
    assert {term: [float(cell) for cell in cells if cell] for term, *cells in rows} == {
        "base_demand": pytest.approx([124_278.83, 20_559.97], abs=0.005),
        "own_slope": pytest.approx([166_112.74, 18_287.40], abs=0.005),
        "cross_slope": pytest.approx([37_701.44, 20_678.15], abs=0.005),
        "r_squared": pytest.approx([0.1981], abs=0.00005),
        "observations": [338],
        "own_elasticity": pytest.approx([6.42, 0.707], abs=0.005),
        "cross_elasticity": pytest.approx([1.448, 0.794], abs=0.005),
    }
    assert "cross slope is not significant" in remarks
    assert "below zero in 25 of the 338 rows" in remarks


def test_each_product_is_fitted_and_goes_to_the_product_of_its_name(fit, past, tmp_path):
    into = ("--case", case_folder("tiny"), "--out", tmp_path / "out", "--period-length", "4", "--for", "period=m2")
    status, rows, remarks = fit(past, *COLUMNS, "--product-column", "item", *into)
    assert status == 0
    assert [row[:3] for row in rows[:2]] == [["product", "term", "estimate"], ["sku-1", "base_demand", "1000"]]
    assert "Fixed: The price never moved" in remarks
    assert "(33 to 76.1) reach outside the prices seen (30 to 59)" in remarks
    assert read_case(tmp_path / "out").values("base_demand")[0].tolist() == [
        [5720.9, 2000, 5257.2],
        [7858.8, 2000, 7221.8],
    ]


def test_a_rivals_curve_from_an_elasticity(fit, tmp_path):
    into = ("--case", case_folder("tiny"), "--out", tmp_path / "out", "--for", "rival=Rival 2")
    status, rows, _ = fit("--units", 100, "--at-price", 20, "--elasticity", -1.5, *into)
    assert (status, rows[1:3]) == (0, [["base_demand", "250", ""], ["own_slope", "7.5", ""]])
    assert read_case(tmp_path / "out").values("rival_own_slope")[0, :, 0].tolist() == [66.892, 7.5]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--sales", "units"), "give HISTORY with --sales and --price"),
        (("--sales", "units", "--price", "prize"), "Did you mean “price”"),
        (("--sales", "units", "--price", "units"), "chosen twice"),
        ((*COLUMNS, "--units", "3"), "not both"),
        ((*COLUMNS, "--share", "0.5"), "need --case"),
        (
            (*COLUMNS, "--product-column", "item", "--case", case_folder("tiny"), "--for", "plant=Plant 9"),
            "no plant “Plant 9”",
        ),
    ],
)
def test_bad_input(fit, past, arguments, message):
    status, _, remarks = fit(past, *arguments)
    assert status == 2
    assert message in remarks
