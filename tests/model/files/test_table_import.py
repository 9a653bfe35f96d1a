from model.case.dimensions import Dimension
from model.files.importing.table_import import ImportChoices, imported_table, likeliest_table, proposed_layout
from model.files.sheets.csv_sheet import read_csv
from tests.support.case_files import CASE


def imported(text, table, **choices):
    sheet = read_csv("export.csv", text.encode())
    return imported_table(
        CASE, sheet, ImportChoices(table=table, layout=proposed_layout(CASE, sheet, table), **choices)
    )


def test_the_headings_suggest_the_table():
    assert likeliest_table(CASE, read_csv("export.csv", b"Product,Plant,Base demand\n")) == "curves"
    assert likeliest_table(CASE, read_csv("Rival curves.csv", b"Product,Base demand\n")) == "rival_curves"


def test_a_column_of_known_codes_is_preferred_to_descriptions_headed_product():
    result = imported("SKU,Product,demand\nBran,Wheat bran 5 kg,5\n", "market")
    assert result.case.entries["demand"] == {("Bran", "*", "*"): 5}


def test_replacing_clears_only_the_values_that_the_file_gives():
    result = imported("plant,max_price\nSouth,30\n", "price_bounds")
    assert result.case.entries["max_price"] == {("*", "South", "*"): 30}
    assert result.case.entries["min_price"] == CASE.entries["min_price"]
    assert (result.value_count, result.removed_count) == (1, 2)


def test_merging_keeps_other_entries_but_none_that_would_hide_an_imported_one():
    demand = imported("product,demand\nBran,5\n", "market", replaces=False).case.values("demand")
    assert demand[:, :, 0].tolist() == [[1200, 1234.5], [5, 5]]


def test_unknown_names_are_errors_unless_they_are_to_be_added():
    text = "product,demand\nOats,5\noats,5\nBran,6\nOats Total,5\nTotal,11\n"
    assert imported(text, "market").case is None
    result = imported(text, "market", adds_names=True)
    assert result.case.names[Dimension.PRODUCT] == ("Flour", "Bran", "Oats")
    assert result.case.entries["demand"] == {("Oats", "*", "*"): 5, ("Bran", "*", "*"): 6}


def test_a_list_adds_names_and_keeps_the_old_ones():
    case = imported("product,volume\nBRAN,3\nOats,4\n", "products").case
    assert case.names[Dimension.PRODUCT] == ("Flour", "Bran", "Oats")
    assert case.values("volume").tolist() == [1.5, 3, 4]


def test_a_list_that_ends_in_a_total_does_not_add_it():
    result = imported("plant\nEast\nTotal\n", "plants")
    assert result.new_names == {Dimension.PLANT: ["East"]}
    assert "total row" in result.problems[0].cause


def test_settings_change_only_where_given():
    assert imported("setting;value\nprice_step;0,05\n", "settings").case == CASE.with_settings(price_step=0.05)
