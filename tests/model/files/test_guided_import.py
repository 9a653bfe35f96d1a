import pytest

from model.case.dimensions import PERIOD, PLANT, PRODUCT, SCENARIO
from model.case.problems import errors_in
from model.files.importing.reading import own_files
from model.plan.import_mapping import OPEN
from model.solve.outcomes import SolveOptions
from model.solve.solving import solve
from tests.support.case_files import only_error, write_folder, write_workbook
from tests.support.planner_workbooks import Share, brewery, imported, joinery, paint_maker, proposed, write_sheets

FORECAST = [["Product", "Jan 2027", "Feb 2027"], ["Bolt", 10, 20], ["Nut", 30, 40]]
PRICES = [["Product", "Price", "Unit cost"], ["Bolt", 5, 2], ["Nut", 6, 3]]
SITES = [["Plant", "Storage"], ["North", 90], ["South", 80]]


@pytest.fixture
def book(tmp_path):
    return lambda **sheets: write_sheets(tmp_path / "plan.xlsx", {"Forecast": FORECAST, "Prices": PRICES} | sheets)


def case_of(*paths, **answers):
    outcome, _ = imported(*paths, own_elasticity=1, **answers)
    assert outcome.is_complete, (outcome.problems, outcome.unanswered)
    assert not errors_in(outcome.case_problems)
    return outcome.case


def errors_of(path):
    return " ".join(map(str, errors_in(imported(path)[0].problems)))


def left_open(path):
    return [field.heading for field, proposal in proposed(path)[1].items() if proposal.choice.use == OPEN]


def test_a_german_brewery_with_a_long_forecast_and_a_pivot_table(tmp_path):
    path = write_sheets(tmp_path / "Planung.xlsx", brewery())
    case, month = case_of(path), 365 / 7 / 12
    assert left_open(path) == ["Pfand"]
    assert (case.names[PRODUCT], case.names[PERIOD]) == (("004711", "004712"), ("Dec 2026", "Jan 2027", "Feb 2027"))
    assert case.values("forecast").tolist() == [[900, 800, 1000], [300, 350, 500]]
    assert case.values("list_price")[:, 0].tolist() == [14.9, 16.5]
    assert case.values("unit_cost")[:, 0, 0, 0, 0].tolist() == [4.5, 5]
    assert case.values("labour_hours").ravel().tolist() == [0.1, 0.15]
    assert case.values("line_hours").tolist() == [[[0.02, 0], [0, 0.025]], [[0.04, 0], [0, 0]]]
    assert case.values("line_capacity")[..., 0].ravel() == pytest.approx([7 * month, 0, 0, 14 * month])
    assert case.entries["max_make"] == {("004712", "Berghof", "*"): 0}
    assert case.values("wage")[:, 0, 0, 0] == pytest.approx([20 * 35 * month, 19 * 35 * month])
    assert case.values("initial_stock").tolist() == [[200, 50], [80, 0]]
    assert case.values("cover_periods")[:, 0] == pytest.approx([1 / month, 2 / month])
    assert case.values("holding_cost")[:, 0, 0, 0] == pytest.approx([0.045, 0.05])
    assert (case.values("own_elasticity").max(), case.settings.currency) == (1.2, "EUR")
    assert solve(case, SolveOptions(gap=0.2)).case == case


def test_a_joinery_with_products_across_and_a_parts_list(tmp_path):
    path = write_sheets(tmp_path / "shop.xlsx", joinery())
    case = case_of(path)
    assert left_open(path) == [f"Price last year, {name}" for name in ("Stool", "Bench", "Shelf")]
    assert case.names[PERIOD] == ("2027-W01", "2027-W02", "2027-W03", "2027-W04")
    assert case.values("forecast")[:3, 0].tolist() == [35, 10, 0]
    assert case.text_values("kind").tolist() == ["sold"] * 3 + ["material"] * 2
    assert case.values("recipe")[:3, 3:].tolist() == [[0.5, 8], [3, 16], [1, 0]]
    assert case.values("purchase_price")[3:, 0, 0, 0].tolist() == [22, 0.05]
    assert case.values("holding_cost")[0, 0, 0, 0] == pytest.approx(0.2 * 11.4 * 7 / 365)
    assert (case.values("wage").max(), case.values("max_workers").max()) == pytest.approx((700, 2))
    assert (case.values("probability").tolist(), case.values("demand_factor")[0, 0].tolist()) == ([0.2, 0.8], [0.75, 1])
    assert solve(case, SolveOptions(gap=0.2)).case == case


def test_only_a_planners_own_files_are_imported(tmp_path):
    own = write_sheets(tmp_path / "paint.xlsx", paint_maker())
    assert own_files(own) == own_files(tmp_path) == [own]
    assert "window, which will import them" in only_error(own).remedy
    folder = write_folder(tmp_path / "case")
    assert own_files(folder) == own_files(folder / "market.csv") == own_files(write_workbook(folder / "a.xlsx")) == []


def test_what_is_missing_is_asked_for_and_the_rest_is_as_in_a_new_case(book):
    path = book(Prices=[*PRICES[:2], ["Nut", None, 3]], Stock=[["Product", "Cover (months)"], ["Bolt", 1], ["Nut", 2]])
    outcome, _ = imported(path)
    assert [question.name for question in outcome.unanswered] == ["list_price:Nut", "own_elasticity"]
    case = case_of(path, **{"list_price:Nut": 8, "min_price": 25})
    assert (case.values("min_price")[1, 0, 0], case.values("max_price")[1, 0, 0]) == (6, 8.8)
    assert (case.settings.firm_periods, case.values("shortfall_cost")[1, 0]) == (1, 0.8)
    assert case.values("max_rise")[0].tolist() == [float("inf"), 0]
    assert "first period is firm" in " ".join(outcome.assumptions)


@pytest.mark.parametrize(
    "headings",
    [["Transfer price"], ["Price", "Selling price"], ["Hours"], ["Labour time"], ["Price per 100"], ["Cover"]],
)
def test_a_heading_that_could_mean_two_things_is_left_open(book, headings):
    rows = [["Product", *headings], ["Bolt", *[5] * len(headings)], ["Nut", *[6] * len(headings)]]
    assert left_open(book(Prices=rows)) == headings


@pytest.mark.parametrize("name", ["Sales 2026", "Revenue forecast", "Sheet3"])
def test_other_figures_by_month_are_not_taken_for_the_forecast(book, name):
    assert left_open(book(**{name: FORECAST})) == ["Periods across"]


@pytest.mark.parametrize(
    ("sheets", "question", "answer", "parameter", "value"),
    [
        ({"Forecast": [["Forecast ('000)"], *FORECAST]}, "scale:Forecast:forecast", 1000, "forecast", 10_000),
        ({"Sites": SITES, "Stock": [["Product", "Stock"], ["Bolt", 50]]}, "total:Stock:Stock", 1, "initial_stock", 25),
        (
            {"More": [["Holding cost (% a month)", 0.5]]},
            "scale:More:Holding cost (% a month)",
            0.01,
            "holding_cost",
            0.01,
        ),
    ],
)
def test_figures_that_could_mean_two_things_are_asked_about(book, sheets, question, answer, parameter, value):
    assert question in [each.name for each in imported(book(**sheets))[0].unanswered]
    assert case_of(book(**sheets), **{question: answer}).values(parameter).flat[0] == pytest.approx(value)


@pytest.mark.parametrize(
    "stock",
    [
        {"Stock": [["Plant", "South"], [], ["Product", "Qty"], ["Bolt", 7]]},
        {"Stock": [["Site:", "South"], ["Product", "Qty"], ["Bolt", 7]]},
        {"Stock South": [["Product", "Qty"], ["Bolt", 7]]},
        {"Stock": [["Product", "Qty"], ["South"], ["Bolt", 7]]},
        {"Counts": [[None, "Stock"], ["Product", "North", "South"], ["Bolt", 0, 7]]},
    ],
    ids=["filter", "filter on top", "sheet name", "section", "upper heading"],
)
def test_a_plant_is_kept_wherever_it_is_named(book, stock):
    case = case_of(book(Sites=SITES, **stock))
    assert (case.names[PLANT], case.values("initial_stock")[0].tolist()) == (("North", "South"), [0, 7])


def test_a_forecast_for_each_scenario_becomes_factors(book):
    rows = [
        [None, "Low", None, "Base"],
        ["Product", "Jan", "Feb", "Jan", "Feb"],
        ["Bolt", 1, 3, 2, 4],
        ["Nut", 1, 1, 1, 1],
    ]
    case = case_of(book(Forecast=rows))
    assert (case.names[SCENARIO], case.values("forecast")[0].tolist()) == (("Low", "Base"), [2, 4])
    assert case.values("demand_factor")[0].tolist() == [[0.5, 1], [0.75, 1]]


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Forecast": [*FORECAST, ["Nut", 30, 40]]}, "row 4, column Periods across: More than one cell gives"),
        ({"Forecast": [*FORECAST, ["Pin", "#N/A", "ten"]]}, "“ten” is not a number. See cell C4"),
        ({"Prices": [*PRICES[:2], ["Nut", 6, Share(0.4)]]}, ""),
        (
            {"More": [["Product", "List price"], ["Bolt", 9]]},
            "gives 9 as List price for Bolt, and another column gives 5",
        ),
        (
            {"Crews": [["Plant", "Grade", "Hours/month"], ["A", "Fitter", 150], ["B", "Fitter", 160]]},
            "differs by plant",
        ),
    ],
)
def test_what_cannot_be_read_one_way_is_an_error_or_left_open(book, sheets, words):
    assert words in errors_of(book(**sheets)) if words else left_open(book(**sheets)) == ["Unit cost"]


def test_a_set_of_csv_files_is_one_source(tmp_path):
    (tmp_path / "forecast.csv").write_text("Code;Month;Units\nA;2027-01;1.500\nA;2027-02;900\n", encoding="utf-8")
    (tmp_path / "items.csv").write_text("Code;Name;Price;Cost\nA;Anvil;12,50;4\nZ;Old;1;1\n", encoding="utf-8")
    case = case_of(*own_files(tmp_path))
    assert (case.values("forecast").tolist(), case.values("list_price").max()) == ([[1500, 900]], 12.5)
    assert case.texts["description"] == {("A",): "Anvil"}


def test_dates_that_lost_their_format_and_a_code_under_an_unknown_heading_are_understood(book):
    forecast = [["Tunnus", "Product", 46388, 46419, 46447], ["B1", "Bolt", 4, 5, 6], [], ["N1", "Nut", 1, 2, 3]]
    case = case_of(book(Forecast=forecast, Prices=[["SKU", "Name", "Price"], ["B1", "Bolt", 5], ["N1", "Nut", 6]]))
    assert (case.names[PRODUCT], case.names[PERIOD]) == (("B1", "N1"), ("Jan 2027", "Feb 2027", "Mar 2027"))
    assert case.values("forecast").tolist() == [[4, 5, 6], [1, 2, 3]]


@pytest.mark.parametrize(
    ("sheet", "heading", "use"),
    [
        ("Safety stock", "Stock", "min_stock"),
        ("Purchase prices", "Price", "purchase_price"),
        ("Competitor prices", "Price", OPEN),
        ("Old prices", "Price", OPEN),
        ("Transport", "Cost", OPEN),
    ],
)
def test_the_name_of_a_sheet_changes_what_a_bare_heading_means(book, sheet, heading, use):
    tables, proposals = proposed(book(**{sheet: [["Product", heading], ["Bolt", 1], ["Nut", 2]]}))
    assert proposals[tables[-1].fields[1]].choice.use == use


def test_a_forecast_in_money_is_not_taken_for_units(book):
    assert left_open(book(Forecast=[["All figures in EUR"], *FORECAST])) == ["Periods across"]


def test_hours_that_cannot_be_those_of_a_period_are_asked_about(book):
    path = book(Staff=[["Role", "FTE", "Contracted hours"], ["Baker", 3.5, 40]])
    (question,) = imported(path, own_elasticity=1)[0].unanswered
    case = case_of(path, hours_factor=question.choices["A week"])
    assert (case.values("working_hours").max(), case.settings.whole_workers) == (pytest.approx(40 * 365 / 84), False)
