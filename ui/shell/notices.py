"""Messages above the pages that wait without interrupting."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QToolButton, QVBoxLayout, QWidget

from ui.theme import Status
from ui.widgets.notice import Notice, NoticeBar

Responses = Mapping[str, Callable[[], object]]
"""What each button of a notice does, by its label."""


class Notices(QWidget):
    """At most one notice for each topic."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: dict[str, _Bar] = {}
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(1)

    def post(self, topic: str, status: Status, text: str, responses: Responses | None = None) -> None:
        self.withdraw(topic)
        self._shown[topic] = notice = _Bar(responses or {})
        notice.dismiss.clicked.connect(lambda: self.withdraw(topic))
        self._layout.addWidget(notice)
        notice.show_notice(Notice(text, status))

    def withdraw(self, topic: str) -> None:
        if notice := self._shown.pop(topic, None):
            notice.hide()
            notice.deleteLater()

    def texts(self) -> dict[str, str]:
        return {topic: notice.label.text() for topic, notice in self._shown.items()}


class _Bar(NoticeBar):
    def __init__(self, responses: Responses) -> None:
        super().__init__()
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.dismiss = QToolButton(autoRaise=True)
        self.dismiss.setText("×")
        self.dismiss.setToolTip(self.tr("Hide this message"))
        self.dismiss.setAccessibleName(self.dismiss.toolTip())
        layout = self.layout()
        assert layout is not None
        for label, respond in responses.items():
            button = QPushButton(label)
            button.clicked.connect(lambda _checked=False, respond=respond: respond())
            layout.addWidget(button)
        layout.addWidget(self.dismiss)
