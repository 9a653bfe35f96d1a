"""Message boxes that never read a planner's text as markup."""

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QMessageBox, QWidget


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, text: str, explanation: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle(QCoreApplication.applicationName())
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setInformativeText(explanation)
    return box


def ask(parent: QWidget, question: str, explanation: str, *, safe: str = "", drastic: str = "") -> str | None:
    """The answer that was clicked, or None for Cancel. Enter never chooses the drastic one."""
    box = message_box(parent, QMessageBox.Icon.Warning, question, explanation)
    roles = {safe: QMessageBox.ButtonRole.AcceptRole, drastic: QMessageBox.ButtonRole.DestructiveRole}
    buttons = {answer: box.addButton(answer, role) for answer, role in roles.items() if answer}
    cancel = box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons.get(safe, cancel))
    box.exec()
    box.deleteLater()
    return next((answer for answer, button in buttons.items() if button is box.clickedButton()), None)
