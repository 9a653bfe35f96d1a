"""The About box."""

import platform
from importlib.metadata import version

from PySide6.QtCore import QCoreApplication, Qt, qVersion
from PySide6.QtWidgets import QMessageBox, QWidget

from resources.version import VERSION
from ui.shell.icons import icon
from ui.shell.user_folder import user_folder
from ui.widgets.questions import message_box

PACKAGES = {
    "HiGHS": "highspy",
    "Pyomo": "pyomo",
    "NumPy": "numpy",
    "SciPy": "scipy",
    "pandas": "pandas",
    "PyQtGraph": "pyqtgraph",
    "python-calamine": "python-calamine",
    "XlsxWriter": "xlsxwriter",
}


def versions() -> dict[str, str]:
    return {
        "Firstmove": VERSION,
        **{name: version(package) for name, package in PACKAGES.items()},
        "Qt": qVersion(),
        "Python": platform.python_version(),
        platform.system(): platform.release(),
    }


def show_about(parent: QWidget) -> None:
    product, *parts = (f"{name} {number}" for name, number in versions().items())
    paragraphs = [
        QCoreApplication.translate("About", "Plans prices, production, stock and staffing. It never uses the network."),
        "\n".join(parts),
        QCoreApplication.translate("About", "Qt is used under the GNU Lesser General Public License, version 3."),
        QCoreApplication.translate("About", "Your settings, recovery copies and log are in:") + f"\n{user_folder()}",
    ]
    box = message_box(parent, QMessageBox.Icon.NoIcon, product, "\n\n".join(paragraphs))
    box.setWindowTitle(QCoreApplication.translate("About", "About Firstmove"))
    box.setIconPixmap(icon("firstmove").pixmap(64))
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.exec()
    box.deleteLater()
