"""Folders of CSV files as planners really have them."""

import codecs
import random

import pytest

from model.case.dimensions import Dimension
from model.case.problems import InputError, Severity
from model.files.importing.reading import read_case, read_source
from model.files.sheets import limits
from model.files.sheets.cells import ReadOptions
from model.files.sheets.decimal_marks import DecimalMarkNeeded
from tests.support.case_files import CASE, TABLES, only_error, problems_of, write_folder
from tests.support.cases import CASES, case_folder

MARKET = TABLES["market"]


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def in_headings(change):
    return lambda text: change(text.partition("\n")[0]) + "\n" + text.partition("\n")[2]


HARMLESS = {
    "as it is": str,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "Unicode text": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "doubled line ends": lambda text: text.replace("\n", "\r\r\n", 1),
    "no last line end": str.rstrip,
    "semicolons": lambda text: text.replace(",", ";"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "sep line": lambda text: "sep=|\r\n" + text.replace(",", "|"),
    "title rows": lambda text: "Budget 2026; draft, second\nExported by:,ERP\n\n" + text,
    "empty rows": lambda text: "\n" + text.replace("\n", "\n , ,\n", 1) + "\n,,\n",
    "empty columns": each_line(lambda line: f",{line.replace(',', ',,')},"),
    "everything quoted": each_line(lambda line: ",".join(f'"{cell}"' for cell in line.split(","))),
    "stray spaces": each_line(lambda line: " " + line.replace(",", "\xa0, ") + " "),
    "reversed columns": each_line(lambda line: ",".join(reversed(line.split(",")))),
    "headings as words": in_headings(lambda line: line.replace("_", " ").title()),
    "headings in capitals": in_headings(str.upper),
    "Persian digits": lambda text: (
        text.translate(str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")).replace("M۱", "M1").replace("M۲", "M2")
    ),
}


@pytest.mark.parametrize("variant", HARMLESS)
def test_an_untidy_folder_gives_the_clean_case(tmp_path, variant):
    reading = read_source(write_folder(tmp_path, **{name: HARMLESS[variant](text) for name, text in TABLES.items()}))
    assert reading.project.case == CASE
    assert reading.problems == ()


@pytest.mark.parametrize(
    "changes",
    [
        {"market": "product,M2,m1\nFlour,1234.5,1200\nBran,900,800\n"},
        {"market": "Product,Period,Market demand (units)\n" + MARKET.partition("\n")[2]},
        {"market": MARKET.replace("Flour,M1", " FLOUR ,m1").replace("Bran,M2", '="Bran",M2')},
        {"market": MARKET.replace("Bran,M1", "product,period,demand\nBran,M1")},
        {"market": MARKET.replace("1200", '"1,200"').replace("1234.5", '"1,234.50"')},
        {"market": MARKET.replace(",", ";").replace("1200", "1\xa0200").replace("1234.5", "1.234,5")},
        {"price_bounds": "plant,measure,*,M1,M2\n*,min_price,€10\n*,Highest price,40 €\nNorth,max_price,,,€ 35\n"},
        {"scenarios": "scenario,probability\nLow,20%\nHigh,80 %\n"},
        {"plants": "Plant\n\nplant\nNorth\nSouth\n"},
        {"settings": "Setting,Value\nName,Mill\nRisk weight,25%\npricing,\noversupply_penalty,Auto\nwholeWorkers,Y\n"},
        {"rivals": ""},
        {"working_hours": "Period:,2026\n\nhours\n160\n"},
    ],
    ids=range(12),
)
def test_other_ways_to_write_a_table(tmp_path, changes):
    reading = read_source(write_folder(tmp_path, **changes))
    assert (reading.project.case, reading.problems) == (CASE, ())


@pytest.mark.parametrize("name", sorted(folder.name for folder in CASES.iterdir() if folder.is_dir()))
def test_cases_that_programs_wrote_need_no_question_and_draw_no_warning(name):
    assert read_source(case_folder(name)).file_problems == ()


def test_file_names_in_any_spelling_and_files_that_are_no_part_of_the_case(tmp_path):
    folder = write_folder(tmp_path / "برنامه (copy 2)")
    (folder / "price_bounds.csv").rename(folder / "Price Bounds.CSV")
    (folder / "working_hours.csv").rename(folder / "working-hours.txt")
    for name in ("~$market.csv", "._market.csv", "plan_prices.csv", "study_risk.csv", "README.txt", "budget.xlsx"):
        (folder / name).write_bytes(b"\x05junk")
    reading = read_source(folder)
    assert (reading.project.case, reading.problems) == (CASE, ())


def test_two_files_for_one_table_are_refused(tmp_path):
    (write_folder(tmp_path) / "Price bounds.csv").write_text(TABLES["price_bounds"])
    assert "Price bounds.csv" in str(problem := only_error(tmp_path))
    assert "price_bounds.csv" in str(problem)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"holding_cost": "holding_cost\n2\n"}, "Did you mean holding_costs?"),
        ({"wages": "plant,wgae\nNorth,2\n"}, "Did you mean wage?"),
        ({"wages": "plant,wage (thousands)\nNorth,2\n"}, "“wage (thousands)” is unknown"),
        ({"wages": ""}, "The table is empty"),
        ({"settings": TABLES["settings"] + "prise_step,1\n"}, "Did you mean price_step?"),
        ({"market": "product,M1,M2,Total\nFlour,1200,1234.5,2434.5\nBran,800,900,1700\n"}, "“Total” holds figures"),
        ({"market": MARKET + "Total,,4134.5\n"}, "row 6: This is a total row"),
        ({"market": MARKET + "Bran Total,,1700\n"}, "row 6: This is a total row"),
        ({"market": MARKET + "جمع کل,,4134.5\n"}, "row 6: This is a total row"),
        ({"scenarios": TABLES["scenarios"] + "Sum,100%\n"}, "row 4: This is a total row"),
        ({"market": MARKET + "\nSource: sales office\n"}, "left out as a note"),
        ({"market": MARKET + "Bran,M2,900\n"}, "It counts once"),
        ({"market": MARKET.replace("800", "800,ask Sales")}, "Column D has no heading"),
        ({"market": MARKET.replace("800", '"800,0"')}, "mixes decimal marks"),
        ({"market": MARKET.replace("800", "$800").replace("900", "€900")}, "mixes currencies"),
        ({"wages": "North,5\nplant,wage\n"}, "above the headings looks like data"),
    ],
    ids=range(16),
)
def test_what_is_left_out_or_doubtful_is_named(tmp_path, changes, words):
    reading = read_source(write_folder(tmp_path, **changes))
    (warning,) = reading.problems
    assert warning.severity is Severity.WARNING
    assert words in str(warning)
    assert reading.project.case == CASE


@pytest.mark.parametrize(
    ("table", "text", "row", "words"),
    [
        ("market", MARKET.replace("800", "NaN"), 4, "“NaN” is not a number. See cell C4."),
        ("market", MARKET.replace("800", "#N/A"), 4, "spreadsheet error #N/A"),
        ("market", MARKET.replace("800", "=A1"), 4, "not a number"),
        ("market", MARKET.replace("800", "80%"), 4, "percentage"),
        ("market", MARKET.replace("800", "-"), 4, "0 or no value"),
        ("market", MARKET.replace("800", "800,5"), 4, "more cells than there are headings"),
        ("market", MARKET.replace("Bran,M1", '"Bran,M1'), 4, "quotation mark"),
        ("market", MARKET.replace("Bran,M1", ",M1"), 4, "The product is empty"),
        ("market", MARKET.replace("Bran", "Barn"), 4, "also row 5. Did you mean “Bran”?"),
        ("market", MARKET + "bran,M1,801\n", 6, "row 4 gives 800, and row 6 gives 801"),
        (
            "market",
            MARKET.replace("product", "kind").replace("Flour", "Oats").replace("Bran,M1", "Rye,M1"),
            1,
            "holds products",
        ),
        ("market", MARKET.replace("demand\n", "demand\n,,(000)\n"), 2, "row of units"),
        ("market", MARKET.partition("\n")[2].replace("M", "P"), 1, "No row has this table's headings"),
        ("market", "product,demand,Demand\nFlour,1,2\n", 1, "B and C both hold demand"),
        ("market", "product,demand,M1\nFlour,1,2\n", 1, "also a column demand"),
        ("price_bounds", "plant,M1,M2\n*,1,2\n", 1, "Add a column measure"),
        ("price_bounds", "measure,M1,M2\nmin_price,1,2\nmost,3,4\n", 3, "“most” is not a value of this table"),
        ("plants", "plant\nNorth\nSouth\n north\n", 4, "row 2 already lists “North”"),
        ("plants", "plant\nNorth\nSouth\nTotal\n", 4, "total row"),
        ("plants", "plant\nNorth\n#REF!\n", 3, "#REF!"),
        ("plants", "plant\nNorth\n'*\n", 3, "cannot be a name"),
        ("plants", "site\nNorth\nSouth\n", 1, "Use: plant."),
        ("scenarios", "scenario,probability\nLow,a fifth\nHigh,0.8\n", 2, "not a number"),
        ("settings", "setting,value\npricing,each\n", 2, "Use common or per_plant."),
        ("settings", "setting,value\nrisk_weight,1\nrisk_weight,2\n", 3, "row 2 and row 3"),
        ("settings", "setting,value\nname,Müller Köln Süd\n".encode() + b"currency,\xa3\n", 3, "not valid"),
    ],
    ids=range(26),
)
def test_one_fault_is_one_error_with_its_place(tmp_path, table, text, row, words):
    problem = only_error(write_folder(tmp_path, **{table: text}))
    assert (problem.file, problem.row) == (f"{table}.csv", row)
    assert words in str(problem)


def test_every_problem_is_told_at_once(tmp_path):
    write_folder(
        tmp_path,
        market=MARKET.replace("800", "many").replace("1200", "-5").replace("900", "#N/A"),
        curves=TABLES["curves"].replace("Bran", "Barn"),
        price_bounds="min_price,max_price\n50,40\n",
        scenarios="scenario,probability\nLow,0.2\nHigh,0.7\n",
        working_hours=None,
    )
    problems = problems_of(tmp_path)
    assert {(problem.table, problem.row, problem.column) for problem in problems} == {
        ("market", 4, "demand"),
        ("market", 2, "demand"),
        ("market", 5, "demand"),
        ("curves", 3, "product"),
        ("price_bounds", 2, "min_price"),
        ("scenarios", None, "probability"),
        ("working_hours", None, "hours"),
    }
    assert len(problems) == 7
    assert all(problem.remedy for problem in problems)


def test_a_missing_list_is_not_blamed_on_every_row(tmp_path):
    problems = problems_of(write_folder(tmp_path, products=None))
    assert [problem.table for problem in problems] == ["market", "products"]


def test_a_case_that_fails_its_checks_can_still_be_opened(tmp_path):
    reading = read_source(write_folder(tmp_path, working_hours="hours\n-1\n"))
    assert reading.project.case.entries["working_hours"] == {("*", "*"): -1}
    assert [(problem.file, problem.row) for problem in reading.problems] == [("working_hours.csv", 2)]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"plants": "plant\nNorth\nSouth\n\nAs of March\n"}, "stands apart below the list"),
        ({"plants": "plant\nNorth\n???\n"}, "question marks"),
        ({"plants": "plant\nNorth\nTotal\n", "wages": "plant,wage\nTotal,5\n"}, "was read as a plant"),
        ({"rival_curves": "base_demand,own_slope\n5,1\n"}, "no table rivals"),
        ({"wages": 'plant,wage,\nNorth,5,"\nSouth,6,"\n'}, "look like rows of their own"),
    ],
    ids=range(5),
)
def test_what_may_have_been_misread_is_named(tmp_path, changes, words):
    assert any(words in problem.cause for problem in read_source(write_folder(tmp_path, **changes)).file_problems)


WHOLE = {
    "settings": None,
    "products": "product\nFlour\nBran\n",
    "scenarios": "scenario,probability\nBase,1\n",
    "curves": "base_demand,own_slope\n1000,12\n",
}


def demand_of(folder, text, options=None, **changes):
    write_folder(folder, **WHOLE | {"market": text} | changes)
    return read_source(folder, options).project.case.values("demand").max()


@pytest.mark.parametrize(
    ("text", "changes", "demand"),
    [
        ("product,demand\n*,1.678\n", {}, 1.678),
        ("demand\n1.678\n", {}, 1.678),
        ("product,demand\n*,1.678\n", {"wages": "plant;wage\n*;2,5\n"}, 1.678),
        ("product;demand\n*;1.678\nBran;2,5\n", {}, 1678),
        ("product;demand\n*;1.678\n", {"wages": "plant;wage\n*;2,5\n"}, 1678),
        ("product;demand\n*;1.678\n", {"wages": "plant;wage\n*;2.5\n"}, 1.678),
        ('product,demand\n*,"1,678"\n', {"wages": "plant,wage\n*,2.5\n"}, 1678),
        ('product,demand\n*,"1,678"\n', {"wages": 'plant,wage\n*,"2,5"\n'}, 1.678),
    ],
)
def test_evidence_decides_three_digits_after_a_separator(tmp_path, text, changes, demand):
    assert demand_of(tmp_path, text, **changes) == demand


@pytest.mark.parametrize(
    ("text", "changes", "with_comma"),
    [
        ("product;demand\n*;1.678\n", {}, 1678),
        ('product,demand\n*,"1,678"\n', {}, 1.678),
        ("product\tdemand\n*\t1,678\n", {}, 1.678),
        ("product;demand\n*;1.678\n", {"wages": "plant,wage\n*,2.5\n"}, 1678),
        ("product;demand\n*;1.678\n", {"levels": "level\n1,5\n"}, 1678),
    ],
)
def test_without_evidence_the_planner_is_asked(tmp_path, text, changes, with_comma):
    problem = only_error(write_folder(tmp_path, **WHOLE | {"market": text} | changes))
    assert isinstance(problem, DecimalMarkNeeded)
    assert (problem.file, problem.row, problem.column) == ("market.csv", 2, "demand")
    assert demand_of(tmp_path, text, ReadOptions(decimal_mark=","), **changes) == with_comma


def test_the_answer_for_one_file_does_not_spoil_a_programs_file_beside_it(tmp_path):
    wages = "plant;wage\n*;2.500\n"
    assert demand_of(tmp_path, "product,demand\n*,1.678\n", ReadOptions(decimal_mark=","), wages=wages) == 1.678


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Köln Süd", "cp1252"),
        ("Besançon", "cp1252"),
        ("کارخانه تهران", "cp1256"),
        ("مصنع الرياض", "cp1256"),
        ("Новосибирск", "cp1251"),
        ("Łódź Północ", "cp1250"),
        ("Eskişehir Işık", "cp1254"),
        ("Θεσσαλονίκη", "cp1253"),
        ("さいたま工場", "cp932"),
    ],
)
def test_a_code_page_is_guessed_and_named(tmp_path, name, encoding):
    reading = read_source(write_folder(tmp_path, plants=f"plant\nNorth\n{name}\n".encode(encoding)))
    assert reading.project.case.names[Dimension.PLANT] == ("North", name)
    (warning,) = reading.problems
    assert encoding in warning.cause


def test_a_chosen_code_page_is_used_for_files_that_are_not_unicode(tmp_path):
    write_folder(tmp_path, plants="plant\nNorth\nŠiauliai ž\n".encode("cp1257"), levels="level\nکارگر\n")
    reading = read_source(tmp_path, ReadOptions(encoding="cp1257"))
    assert reading.project.case.names[Dimension.PLANT][1] == "Šiauliai ž"
    assert (reading.project.case.names[Dimension.LEVEL], reading.problems) == (("کارگر",), ())


def test_a_name_in_an_arabic_code_page_matches_its_persian_spelling(tmp_path):
    write_folder(tmp_path, levels="level\nکارگر فنی\n", wages="level,wage\nكارگر فني,5\n".encode("cp1256"))
    assert read_case(tmp_path).entries["wage"] == {("*", "کارگر فنی", "*", "*"): 5}


def test_names_stay_text(tmp_path):
    write_folder(
        tmp_path, levels="level\n001\nNA\n1E3\n1\nBerlin, Nord\n", wages="level,wage\n001,1\n1,2\nna,3\n1e3,4\n"
    )
    case = read_case(tmp_path)
    assert case.names[Dimension.LEVEL] == ("001", "NA", "1E3", "1", "Berlin, Nord")
    assert case.values("wage")[0, :, 0, 0].tolist() == [1, 3, 4, 2, 0]


@pytest.mark.parametrize(
    "written", ["Feb-25", "01.02.2025", "2/1/2025", "2025-02-01 00:00:00", "45689", "Februar 2025"]
)
def test_periods_that_became_dates_still_match(tmp_path, written):
    tables = {name: text.replace("M1", "2025-01").replace("M2", "2025-02") for name, text in TABLES.items()}
    case = read_case(write_folder(tmp_path, **tables, wages=f"period,wage\n{written},5\n"))
    assert case.entries["wage"] == {("*", "*", "2025-02", "*"): 5}


def test_a_date_that_could_be_two_periods_is_refused(tmp_path):
    tables = {name: text.replace("M1", "2025-01-02").replace("M2", "2025-02-01") for name, text in TABLES.items()}
    problem = only_error(write_folder(tmp_path, **tables, wages="period,wage\n01/02/2025,5\n"))
    assert "could be “2025-01-02” or “2025-02-01”" in problem.cause


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("absent", "no such file"),
        (".", "not a case"),
        ("a.csv", "Open its folder"),
        ("a.pdf", "not a workbook"),
    ],
)
def test_what_is_no_case_is_refused(tmp_path, source, words):
    (tmp_path / "a.pdf").write_bytes(b"%PDF")
    if source == "a.csv":
        (tmp_path / source).write_text("a,b")
    assert words in str(only_error(tmp_path / source))


def test_too_large_a_file_is_refused_unread(tmp_path):
    with (write_folder(tmp_path) / "market.csv").open("r+b") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert "the limit is 100 MB" in only_error(tmp_path).cause


def test_too_large_a_model_is_refused_before_its_arrays_are_made(tmp_path):
    lists = {f"{key}s": "\n".join([key, *map(str, range(1000))]) for key in ("product", "plant", "period", "level")}
    assert "The case is too large" in only_error(write_folder(tmp_path, **lists)).cause


def test_no_damage_to_a_file_gives_anything_but_a_case_or_problems(tmp_path):
    chance, outcomes = random.Random(3), set()
    pieces = [
        *(bytes([byte]) for byte in b'\0\r\n",;*.-\xff\xe9'),
        b"sep=\n\n",
        b'sep="\n',
        b"Total",
        b"M1",
        b"\xff\xfe",
        b"",
    ]
    for _ in range(200):
        name = chance.choice(list(TABLES))
        data = bytearray(TABLES[name].encode())
        for _ in range(chance.randint(1, 4)):
            start = chance.choice([0, chance.randrange(len(data) + 1)])
            data[start : start + chance.randrange(6)] = chance.choice(pieces)
        try:
            outcomes.add(type(read_case(write_folder(tmp_path, **{name: bytes(data)}))))
        except InputError as error:
            outcomes.add(type(error))
    assert outcomes == {type(CASE), InputError}
