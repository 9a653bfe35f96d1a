import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from model.case.dimensions import Dimension
from model.plan.project import Project
from tests.support.case_files import CASE, write_workbook
from tests.support.dialogs import answering, choose, press_button, pressing
from ui.document import Document
from ui.transfer.import_table import import_table


@pytest.fixture
def document(parent):
    document = Document(parent)
    document.load(Project(CASE))
    return document


def test_columns_are_chosen_where_headings_differ_and_it_is_one_undo_step(parent, document, tmp_path):
    path = tmp_path / "Absatz.csv"
    path.write_bytes("Absatzplan\n\nArtikel;Notiz;Menge\nFlour;alt;1.500\nGrieß;neu;300\n".encode("cp1252"))

    def respond(dialog):
        assert dialog.header_row.value() == 3
        assert dialog.preview.item(5, 0).text() == "Grieß"
        choose(dialog.preview.role_boxes[0], "Product")
        choose(dialog.preview.role_boxes[2], "Market demand")
        assert "“Grieß” is an unknown product" in dialog.problems.toPlainText()
        press_button(dialog, "Add unknown names")
        assert not dialog.proceed.isEnabled()
        choose(dialog.decimal_mark, "Comma")
        assert dialog.summary.text() == (
            "Values to import: 2. Earlier entries to be removed: 4. Products to be added (1): Grieß."
        )
        assert document.case == CASE
        press_button(dialog, "Import")

    with answering(respond):
        assert import_table(parent, document, "market", path) == "market"
    assert document.case.entries["demand"] == {("Flour", "*", "*"): 1500, ("Grieß", "*", "*"): 300}
    assert (document.undo_stack.count(), document.undo_stack.undoText()) == (1, "Import Market size from Absatz.csv")
    document.undo_stack.undo()
    assert document.case == CASE


def test_the_sheet_of_the_table_is_found_and_can_be_merged(parent, document, tmp_path):
    path = write_workbook(tmp_path / "a.xlsx", market=[["product", "M2"], ["Bran", 5]])

    def respond(dialog):
        assert dialog.sheet.currentText() == "market"
        press_button(dialog, "Change only")
        press_button(dialog, "Import")

    with answering(respond):
        import_table(parent, document, "market", path)
    assert document.case == CASE.with_entries("demand", {("Bran", "M2", "*"): 5})


def test_the_table_follows_the_sheet_when_none_was_given(parent, document, tmp_path):
    path = write_workbook(tmp_path / "a.xlsx", Sheet9=[["Plant", "Wage"], ["North", 5]])

    def respond(dialog):
        assert not dialog.proceed.isEnabled()
        choose(dialog.sheet, "Sheet9")
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    with answering(respond):
        assert import_table(parent, document, None, path) == "wages"
    assert document.case.entries["wage"] == {("North", "*", "*", "*"): 5}


def test_the_code_page_and_the_row_of_headings_can_be_changed(parent, document, tmp_path):
    (path := tmp_path / "a.csv").write_bytes("List\nName\nKaunas ė\n".encode("cp1257"))

    def respond(dialog):
        choose(dialog.code_page, "Baltic")
        QTest.keyClick(dialog.header_row, Qt.Key.Key_Up)
        choose(dialog.preview.role_boxes[0], "Plant")
        press_button(dialog, "Import")

    with answering(respond):
        import_table(parent, document, "plants", path)
    assert document.case.names[Dimension.PLANT] == ("North", "South", "Kaunas ė")


@pytest.mark.parametrize(("content", "button"), [(b"wage\n5\n", "Cancel"), (b"", "Close")])
def test_cancelling_or_an_empty_file_changes_nothing(parent, document, tmp_path, content, button):
    (path := tmp_path / "a.csv").write_bytes(content)
    with answering(pressing(button)):
        assert import_table(parent, document, "wages", path) is None
    assert not document.is_modified
