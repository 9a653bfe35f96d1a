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


def ask(
    parent: QWidget, question: str, explanation: str, *, safe: str = "", other: str = "", drastic: str = ""
) -> str | None:
    """The answer that was clicked, or None for Cancel. Enter chooses the safe one, or else Cancel."""
    box = message_box(parent, QMessageBox.Icon.Warning, question, explanation)
    role = QMessageBox.ButtonRole
    roles = {safe: role.AcceptRole, other: role.ActionRole, drastic: role.DestructiveRole}
    buttons = {answer: box.addButton(answer, roles[answer]) for answer in roles if answer}
    cancel = box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons.get(safe, cancel))
    box.exec()
    box.deleteLater()
    return next((answer for answer, button in buttons.items() if button is box.clickedButton()), None)
