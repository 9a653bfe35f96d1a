import pytest
from PySide6.QtWidgets import QWidget

from ui.widgets.saving import remember_folder


@pytest.fixture
def parent(qtbot, tmp_path, user_folder):
    remember_folder(tmp_path)
    widget = QWidget()
    qtbot.addWidget(widget)
    return widget
