import errno
import json
import os
from pathlib import Path
from zipfile import ZipFile

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QWizard

from model.case.case import Case
from model.files.project.project_file import read_project, write_project
from model.plan.project import Project
from tests.support.cases import case_folder, small_case
from tests.support.editing import click_cell, type_text
from tests.support.plans import factory_plan
from tests.support.window import click_on, go_to, rename, shortcut

# The oldest Qt that we support has no other way to make the event.
OLD_POINT = pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")


@pytest.fixture
def window(desk):
    return desk.window(small_case(settings={"name": "Before"}))


def name_in(path):
    return read_project(path).case.settings.name


def drag(window, *paths):
    """Whether the window took them."""
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    actions = Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
    arguments = (QPoint(600, 300), actions, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier)
    entering, dropping = QDragEnterEvent(*arguments), QDropEvent(*arguments)
    QApplication.sendEvent(window, entering)
    if entering.isAccepted():
        QApplication.sendEvent(window, dropping)
        assert dropping.dropAction() == Qt.DropAction.CopyAction
    return entering.isAccepted()


def test_save_writes_the_case_and_its_plans_and_clears_the_asterisk(window):
    rename(window, "After")
    window.document.add_plan(factory_plan(), "Spring")
    assert window.windowHandle().title() == "After (work.firstmove) *– Firstmove"
    shortcut(window, "Ctrl+S")

    project = read_project(window.files.path)
    assert (project.case, [saved.name for saved in project.plans]) == (window.document.case, ["Spring"])
    assert window.windowHandle().title() == "After (work.firstmove) – Firstmove"


def test_the_first_save_of_a_folder_asks_where_and_adds_the_suffix(desk):
    window = desk.window()
    desk.expect(case_folder("tiny"), desk.folder / "برنامه v1.2")
    click_on(window, "Open a folder")
    shortcut(window, "Ctrl+S")
    assert read_project(desk.folder / "برنامه v1.2.firstmove").case == window.document.case != Case()


def test_a_half_finished_case_saves_and_reopens(desk, window):
    window.document.edit("Forget the hours", window.document.case.with_entries("working_hours", {("*", "*"): None}))
    shortcut(window, "Ctrl+S")
    other = desk.window()
    desk.expect(window.files.path)
    shortcut(other, "Ctrl+O")
    assert other.document.case == window.document.case
    assert other.problems.isVisible()


def test_save_takes_in_the_cell_that_is_being_typed(window):
    click_cell(go_to(window, "market"), 0, 0)
    type_text("777")
    click_on(window, "Save")
    assert read_project(window.files.path).case.values("demand").item() == 777


def test_a_new_case_comes_from_the_wizard_and_is_unsaved(desk):
    def finish(wizard):
        wizard.products.sheet.enter({(0, 0): "Pens", (0, 2): "20", (0, 3): "8"})
        wizard.forecast.sheet.enter({(0, 0): "100"})
        for _ in wizard.pageIds()[1:]:
            wizard.button(QWizard.WizardButton.NextButton).click()
        wizard.button(QWizard.WizardButton.FinishButton).click()

    window = desk.window()
    desk.expect(finish)
    click_on(window, "New case")
    assert (window.pages.current.id, window.document.problems) == ("products", [])
    assert window.isWindowModified()


@pytest.mark.parametrize(
    ("answer", "is_closed", "on_disk"),
    [("Save", True, "After"), ("Don't save", True, "Before"), ("Cancel", False, "Before")],
)
def test_closing_asks_about_unsaved_work(desk, window, answer, is_closed, on_disk):
    rename(window, "After")
    desk.expect(answer)
    assert (window.close(), name_in(window.files.path)) == (is_closed, on_disk)


def test_cancelling_the_save_keeps_the_window_open(desk):
    window = desk.window()
    window.files.open("example:ice-cream")
    rename(window, "Mine")
    desk.expect("Save", "Cancel")
    assert not window.close()


@pytest.mark.parametrize("command", [lambda files: files.open("example:notebooks"), lambda files: files.new_case()])
def test_nothing_replaces_unsaved_work_unasked(desk, window, command):
    rename(window, "<b>R&D</b>")
    desk.expect("Cancel")
    command(window.files)
    assert window.document.case.settings.name == "<b>R&D</b>"
    assert "Save the changes to “<b>R&D</b>”?" in desk.asked[0]


def cut_short(path):
    path.write_bytes(path.read_bytes()[:-200])


def from_the_future(path):
    with ZipFile(path, "w") as archive:
        archive.writestr("manifest.json", json.dumps({"format": "firstmove", "version": 99}))


@pytest.mark.parametrize("spoil", [cut_short, from_the_future])
def test_a_file_that_is_refused_changes_nothing(desk, window, spoil):
    other = desk.folder / "other.firstmove"
    write_project(Project(small_case()), other)
    spoil(other)
    content = other.read_bytes()
    rename(window, "After")

    desk.expect("Don't save", lambda dialog: dialog.reject())
    assert not window.files.open(str(other))
    assert "“other.firstmove” cannot be read." in desk.asked[1]
    assert (window.document.case.settings.name, window.files.path.name) == ("After", "work.firstmove")
    assert window.document.is_modified
    assert other.read_bytes() == content


@pytest.mark.parametrize(
    ("answer", "on_disk"), [("Cancel", "Theirs"), ("Save as…", "Theirs"), ("Overwrite their changes", "Mine")]
)
def test_a_file_changed_by_someone_else_is_not_overwritten_unasked(desk, window, answer, on_disk):
    path, times = window.files.path, window.files.path.stat()
    write_project(Project(small_case(settings={"name": "Theirs"})), path)
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
    rename(window, "Mine")

    desk.expect(answer, *[desk.folder / "mine.firstmove"] * (answer == "Save as…"))
    shortcut(window, "Ctrl+S")
    assert name_in(path) == on_disk
    assert window.document.is_modified == (answer == "Cancel")


def test_saving_twice_does_not_take_our_own_change_for_anothers(window):
    for name in ("One", "Two"):
        rename(window, name)
        shortcut(window, "Ctrl+S")
    assert name_in(window.files.path) == "Two"


def hold_the_file(monkeypatch):
    """Returns what lets it go again."""
    real, holders = Path.replace, ["Excel"]

    def replace(source, destination):
        if holders and destination.name == "work.firstmove":
            raise PermissionError(errno.EACCES, "The process cannot access the file")
        return real(source, destination)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr("model.files.atomic._RETRY_SECONDS", ())
    return holders.clear


def test_a_file_that_another_program_holds_can_be_tried_again(desk, window, monkeypatch):
    let_go = hold_the_file(monkeypatch)
    rename(window, "After")
    desk.expect("Try again", lambda dialog: (let_go(), click_on(dialog, "Try again")))
    shortcut(window, "Ctrl+S")
    assert "It is open in another program" in desk.asked[1]
    assert (name_in(window.files.path), window.document.is_modified) == ("After", False)


def test_a_file_that_stays_held_can_be_saved_elsewhere(desk, window, monkeypatch):
    hold_the_file(monkeypatch)
    rename(window, "After")
    desk.expect("Save as…", desk.folder / "copy.firstmove")
    shortcut(window, "Ctrl+S")
    assert [name_in(desk.folder / f"{name}.firstmove") for name in ("work", "copy")] == ["Before", "After"]


def test_trying_again_does_not_overwrite_what_the_holder_saved(desk, window, monkeypatch):
    def they_save_first(dialog):
        let_go()
        write_project(Project(small_case(settings={"name": "Theirs"})), window.files.path)
        click_on(dialog, "Try again")

    let_go = hold_the_file(monkeypatch)
    rename(window, "Mine")
    desk.expect(they_save_first, "Cancel")
    shortcut(window, "Ctrl+S")
    assert "has changed on disk" in desk.asked[1]
    assert name_in(window.files.path) == "Theirs"


def test_a_full_disk_is_named_and_the_work_stays_unsaved(desk, window, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    rename(window, "After")
    monkeypatch.setattr(os, "fsync", full)
    desk.expect("Save", "Cancel")
    assert not window.close()
    assert "work.firstmove could not be written. The disk is full." in desk.asked[1]
    assert (name_in(window.files.path), window.document.is_modified) == ("Before", True)


def test_recent_files_are_shared_with_the_next_window(desk, window):
    window.files.open(str(case_folder("tiny")))
    later = desk.window()
    later.commands.recent_menu.aboutToShow.emit()
    listed = [action.text() for action in later.commands.recent_menu.actions()]
    assert listed[:2] == [str(case_folder("tiny")), str(desk.folder / "work.firstmove")]
    click_on(later, "work.firstmove")
    assert later.document.case.settings.name == "Before"


@OLD_POINT
def test_a_dropped_project_opens(qtbot, desk, window):
    empty = desk.window()
    assert not drag(empty, window.files.path, case_folder("tiny"))
    with qtbot.waitSignal(empty.files.opened):
        assert drag(empty, window.files.path)
    assert empty.document.case == window.document.case


@OLD_POINT
def test_a_table_dropped_on_an_open_case_is_imported(desk, window):
    (desk.folder / "market.csv").write_text("product,demand\nproduct 1,321\n")
    desk.expect("Import")
    assert drag(window, desk.folder / "market.csv")
    desk.wait_for_answers()
    assert (window.document.case.values("demand").item(), window.pages.current.id) == (321, "market")
