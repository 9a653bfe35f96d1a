"""Keeps every test off the screen and out of the user's own settings and folders."""

import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def user_folder(tmp_path_factory, monkeypatch):
    """Where settings, recovery copies and the log go during one test."""
    from PySide6.QtCore import QCoreApplication, QLocale, QSettings

    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv("FIRSTMOVE_USER_FOLDER", str(folder))
    QCoreApplication.setOrganizationName("Firstmove")
    QCoreApplication.setApplicationName("Firstmove")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    QLocale.setDefault(QLocale("en_US"))
    return folder


@pytest.fixture
def desk(qtbot, tmp_path):
    from tests.support.window import Desk

    desk = Desk(qtbot, tmp_path)
    yield desk
    desk.clear_away()
