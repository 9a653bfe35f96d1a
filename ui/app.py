"""Starts Qt and shows the window."""

import sys

from PySide6.QtCore import QLocale, QSettings, QTimer
from PySide6.QtWidgets import QApplication

from resources.version import VERSION
from ui.shell.preparation import Preparation
from ui.shell.unexpected_errors import errors_reported
from ui.shell.user_folder import user_folder
from ui.window import MainWindow


def open_window(source: str | None) -> int:
    application = start_application()
    window = MainWindow()
    Preparation(window.document, window.pages)
    # Windows is logging off, and may not wait for an answer to the question about saving.
    application.commitDataRequest.connect(lambda _manager: window.files.autosave.write_now())
    window.show()
    if source is not None:
        QTimer.singleShot(0, window, lambda: window.files.open(source))
    with errors_reported(window, window.files.autosave.write_now):
        return application.exec()


def start_application() -> QApplication:
    application = QApplication(sys.argv[:1])
    application.setOrganizationName("Firstmove")
    application.setApplicationName("Firstmove")
    application.setApplicationVersion(VERSION)
    # The one style that follows the system's light or dark theme on Windows 10 too.
    application.setStyle("Fusion")
    # With no locale at all, figures would have no thousands separators.
    if QLocale().language() is QLocale.Language.C:
        QLocale.setDefault(QLocale(QLocale.Language.English))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(user_folder()))
    # Painting calls into Python for every cell, and each call waits this long for a busy thread to give way.
    sys.setswitchinterval(0.0002)
    return application
