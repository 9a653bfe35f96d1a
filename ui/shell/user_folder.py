"""Where Firstmove keeps what belongs to one user: settings, recovery copies and the log."""

import os
from pathlib import Path

from PySide6.QtCore import QStandardPaths

USER_FOLDER_VARIABLE = "FIRSTMOVE_USER_FOLDER"


def user_folder() -> Path:
    usual = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation), "Firstmove")
    return Path(os.environ.get(USER_FOLDER_VARIABLE) or usual)
