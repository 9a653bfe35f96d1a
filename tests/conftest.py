"""Keeps every test off the screen and out of the user's own settings and folders, and fails it on a false proof."""

import logging
import os
import sys
from logging.handlers import BufferingHandler
from pathlib import Path

import pytest

from tests.support.programs import assert_no_false_proof

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# As in a solver process. Beside another test, a pool of threads would spend its time waiting for a core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
if sys.platform == "win32":
    # Off the screen, Qt finds no fonts there by itself.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["SYSTEMROOT"], "Fonts")))


@pytest.fixture(autouse=True)
def false_proofs():
    """The log's records of bounds that a plan beat. A test that makes one on purpose takes it out."""
    from model.solve import bounds

    log, handler = logging.getLogger(bounds.__name__), BufferingHandler(capacity=sys.maxsize)
    log.addHandler(handler)
    yield handler.buffer
    log.removeHandler(handler)
    if handler.buffer:
        pytest.fail(handler.buffer[0].getMessage(), pytrace=False)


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
    yield folder
    # That of a window in a process of its own.
    for log in folder.glob("*.log"):
        assert_no_false_proof(log.read_text(encoding="utf-8", errors="replace"))


@pytest.fixture
def desk(qtbot, tmp_path):
    from tests.support.window import Desk

    desk = Desk(qtbot, tmp_path)
    yield desk
    desk.clear_away()
