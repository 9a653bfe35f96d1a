import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLineEdit

from model.plan.project import Project
from ui.document import Document
from ui.results.pages import PLAN_PAGES
from ui.worker import Worker


@pytest.fixture
def document(qapp):
    return Document()


@pytest.fixture
def worker(qapp):
    worker = Worker()
    yield worker
    worker.abandon()


@pytest.fixture
def shown(qtbot):
    alive = []

    def show(widget):
        alive.append(widget)
        qtbot.addWidget(widget)
        widget.resize(1100, 640)
        with qtbot.waitActive(widget):
            widget.show()
        return widget

    return show


@pytest.fixture
def open_page(document, worker, shown):
    """Opens a plan page on these plans, the last of them current and made from the open case."""

    def open_page(name, *plans):
        if plans:
            document.load(Project(plans[-1].case))
        for plan in plans:
            document.add_plan(plan)
        return shown({page: create for page, _, create in PLAN_PAGES}[name](document, worker))

    return open_page


@pytest.fixture
def answer(qapp):
    """Lets each of `steps` act on the next modal dialog that opens."""
    waiting, timer = [], QTimer(interval=10)

    def act():
        dialog = QApplication.activeModalWidget()
        if dialog is not None and waiting:
            waiting.pop(0)(dialog)

    timer.timeout.connect(act)
    timer.start()
    yield lambda *steps: waiting.extend(steps)
    timer.stop()
    assert not waiting, "a dialog did not open"


@pytest.fixture
def save_to():
    """A step for `answer` that types a path into the Save dialog."""

    def step(path):
        def choose(dialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

        return choose

    return step
