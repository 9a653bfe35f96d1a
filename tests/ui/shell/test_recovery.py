import subprocess
import sys
from pathlib import Path

import pytest

from model.files.project.project_file import read_project, write_project
from model.plan.project import Project
from tests.support.cases import small_case
from tests.support.window import PATIENCE, click_on, rename, shortcut

CRASH = """
import os, sys
from ui.app import MainWindow, start_application

application = start_application()
for name in sys.argv[2:]:
    window = MainWindow()
    window.files.open(sys.argv[1])
    window.document.edit("Rename", window.document.case.with_settings(name=name))
    window.files.autosave.written.connect(lambda: application.exit())
    window.files.autosave.timer.start(0)
    application.exec()
    globals()[name] = window
os._exit(9)
"""


def crash_after_editing(path, *names):
    """A process with a window for each name dies with no chance to tidy up."""
    write_project(Project(small_case()), path)
    crashed = subprocess.run([sys.executable, "-c", CRASH, path, *names], cwd=Path(__file__).parents[3], timeout=180)
    assert crashed.returncode == 9


def copies(user_folder):
    return list(user_folder.glob("recovery/*.firstmove"))


def autosave(qtbot, window):
    timer = window.files.autosave.timer
    assert timer.isActive()
    with qtbot.waitSignal(window.files.autosave.written, timeout=PATIENCE):
        timer.start(0)


def test_work_is_recovered_after_a_crash_and_saves_to_its_own_file(desk, user_folder):
    path = desk.folder / "کار.firstmove"
    crash_after_editing(path, "Lost")
    window, second = desk.window(), desk.window()
    [offer] = window.notices.texts().values()
    assert "Your unsaved work on “Lost”" in offer

    click_on(window, "Recover")
    assert (window.document.case.settings.name, window.isWindowModified()) == ("Lost", True)
    assert len(copies(user_folder)) == 1
    click_on(second, "Recover")
    assert list(second.notices.texts().values()) == ["Another window has dealt with this work."]

    shortcut(window, "Ctrl+S")
    assert read_project(path).case.settings.name == "Lost"
    assert list(user_folder.glob("recovery/*")) == []


def test_each_crashed_window_is_offered_until_it_is_dealt_with(desk, user_folder):
    crash_after_editing(desk.folder / "work.firstmove", "One", "Two")
    ignoring = desk.window()
    assert len(ignoring.notices.texts()) == 2
    ignoring.close()

    window = desk.window()
    window.notices.withdraw(next(iter(window.notices.texts())))
    desk.expect("Cancel", "Delete")
    click_on(window, "Delete…")
    assert len(copies(user_folder)) == 2
    click_on(window, "Delete…")
    assert len(copies(user_folder)) == 1


def test_recovered_work_does_not_overwrite_a_file_that_changed_since(desk):
    path = desk.folder / "work.firstmove"
    crash_after_editing(path, "Lost")
    write_project(Project(small_case(settings={"name": "Theirs"})), path)
    window = desk.window()
    click_on(window, "Recover")
    desk.expect("Cancel")
    shortcut(window, "Ctrl+S")
    assert read_project(path).case.settings.name == "Theirs"


def test_two_open_windows_keep_their_own_copies(qtbot, desk, user_folder):
    first = desk.window(small_case())
    rename(first, "First")
    autosave(qtbot, first)
    second = desk.window(small_case())
    assert second.notices.texts() == {}
    rename(second, "Second")
    autosave(qtbot, second)
    assert {read_project(copy).case.settings.name for copy in copies(user_folder)} == {"First", "Second"}

    desk.expect("Don't save")
    second.close()
    assert [read_project(copy).case.settings.name for copy in copies(user_folder)] == ["First"]


def test_the_copy_goes_when_the_change_is_undone(qtbot, desk, user_folder):
    window = desk.window(small_case())
    rename(window, "Changed")
    autosave(qtbot, window)
    shortcut(window, "Ctrl+Z")
    qtbot.waitUntil(lambda: not copies(user_folder), timeout=PATIENCE)
    assert not window.document.is_modified


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04 cut short"])
def test_a_damaged_copy_is_refused_and_kept(desk, user_folder, content):
    (user_folder / "recovery").mkdir()
    (user_folder / "recovery" / "abc.firstmove").write_bytes(content)
    window = desk.window()
    desk.expect(lambda dialog: dialog.reject())
    click_on(window, "Recover")
    assert not window.files.has_project
    assert len(copies(user_folder)) == 1


def test_the_planner_is_told_when_no_copy_can_be_written(qtbot, desk, user_folder):
    (user_folder / "recovery").write_text("a file in the way")
    window = desk.window(small_case())
    rename(window, "Changed")
    with qtbot.waitSignal(window.files.autosave.failed, timeout=PATIENCE):
        window.files.autosave.timer.start(0)
    assert "save often" in window.notices.texts()["autosave"]
