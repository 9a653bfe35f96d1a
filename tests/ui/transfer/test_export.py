import pandas as pd
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from model.files.exporting.plan_export import write_plan
from model.files.importing.reading import read_case
from model.files.tables.grids import CsvStyle
from tests.support.case_files import CASE, contents, csv_rows
from tests.support.dialogs import answering, choose, press_button, pressing
from tests.support.plans import factory_plan, published_plan
from ui.transfer.export import export_case, export_plan
from ui.widgets.csv_style import remembered_style
from ui.widgets.table_saving import save_table


def test_the_csv_style_follows_the_region_until_one_is_chosen(parent, tmp_path):
    QLocale.setDefault(QLocale("de_DE"))
    assert remembered_style() == CsvStyle(separator=";", decimal_mark=",")

    def respond(dialog):
        choose(dialog.csv_style.wide, "Wide")
        choose(dialog.csv_style.separator, "Tab")
        dialog.place.selectAll()
        QTest.keyClicks(dialog.place, "March")
        QTest.keyClick(dialog.place, Qt.Key.Key_Return)

    with answering(respond):
        assert export_plan(parent, factory_plan()) == tmp_path / "March"
    assert csv_rows(tmp_path / "March" / "plan_prices.csv", "\t")[0] == ["product", "plant", "period 1", "period 2"]
    assert remembered_style() == CsvStyle(wide=True, separator="\t", decimal_mark=",")


def test_a_file_that_cannot_be_replaced_is_named_and_can_be_tried_again(parent, tmp_path):
    write_plan(published_plan(), folder := tmp_path / "plan")
    (folder / "plan_sales.csv").chmod(0o444)
    before = contents(folder)

    def release_and_retry(box):
        assert "plan_sales.csv" in box.informativeText()
        assert contents(folder) == before
        (folder / "plan_sales.csv").chmod(0o644)
        press_button(box, "Try again")

    with answering(pressing("Export"), pressing("Replace"), release_and_retry):
        assert export_plan(parent, factory_plan()) == folder
    assert dict(csv_rows(folder / "plan_summary.csv"))["formulation"] == "exact"


def test_nothing_is_replaced_unasked(parent, tmp_path):
    write_plan(published_plan(), folder := tmp_path / "plan")
    before = contents(folder)
    with answering(pressing("Export"), pressing("Cancel")):
        assert export_plan(parent, factory_plan()) is None
    assert contents(folder) == before


def test_a_case_is_exported_as_a_workbook(parent, tmp_path):
    def respond(dialog):
        press_button(dialog, "One Excel workbook")
        press_button(dialog, "Export")

    with answering(respond):
        assert export_case(parent, CASE) == tmp_path / "Mill.xlsx"
    assert read_case(tmp_path / "Mill.xlsx") == CASE


def test_one_table_is_saved_under_the_name_that_is_typed(parent, tmp_path):
    def respond(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText("prices.csv")
        dialog.accept()

    with answering(respond):
        assert save_table(parent, pd.DataFrame({"plant": ["North"], "price": [1.5]}), "A/B") == tmp_path / "prices.csv"
    assert csv_rows(tmp_path / "prices.csv") == [["plant", "price"], ["North", "1.5"]]
