"""Plain questions that bring in the parts of the model that a company has, and a way to any table."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QHBoxLayout, QLabel, QVBoxLayout

from model.case.schema import TABLES
from model.case.topics import TOPICS, Topic
from ui.document import Document
from ui.editors.outline import QUESTIONS, Outline
from ui.editors.page import EditorPage
from ui.text import plain_label, translated
from ui.widgets.notice import Notice, NoticeBar
from ui.widgets.parts import chooser, heading, link


class QuestionsPage(EditorPage):
    page_requested = Signal(str)

    def __init__(self, document: Document, outline: Outline) -> None:
        purpose = self.tr("Tick what your company has. The rest stays out of your way.")
        super().__init__(document, QUESTIONS, self.tr("What else?"), purpose)
        self.import_button.hide()
        self._outline = outline
        self.boxes: dict[str, QCheckBox] = {}
        self.links: dict[str, QLabel] = {}
        groups: dict[str, QVBoxLayout] = {}
        grid = QGridLayout()
        grid.setSpacing(24)
        for topic in TOPICS.values():
            if topic.heading not in groups:
                group = QVBoxLayout()
                group.setSpacing(8)
                group.addWidget(heading(translated(topic.heading)))
                grid.addLayout(group, *divmod(len(groups), 2))
                groups[topic.heading] = group
            groups[topic.heading].addLayout(self._question(topic))
        for group in groups.values():
            group.addStretch()
        self.body.addSpacing(10)
        self.body.addLayout(grid)
        self.body.addSpacing(20)
        self.body.addLayout(self._table_chooser())
        self.body.addStretch(1)
        self.notice = NoticeBar()
        self.body.addWidget(self.notice)
        outline.changed.connect(self._live.request)

    def commit_pending_edit(self) -> bool:
        return True

    def _question(self, topic: Topic) -> QHBoxLayout:
        box = self.boxes[topic.name] = QCheckBox(translated(topic.question))
        box.clicked.connect(lambda is_ticked: self._answer(topic, is_ticked))
        self.links[topic.name] = link(self.tr("Open"), partial(self._open, topic))
        row = QHBoxLayout()
        row.addWidget(box)
        row.addWidget(self.links[topic.name])
        row.addStretch()
        return row

    def _table_chooser(self) -> QHBoxLayout:
        self.tables = chooser(self.tr("Any table"), 28)
        self.tables.setPlaceholderText(self.tr("Choose a table"))
        for table in sorted(TABLES.values(), key=lambda table: translated(table.label)):
            self.tables.addItem(translated(table.label), table.name)
        self.tables.activated.connect(lambda: self.page_requested.emit(self.tables.currentData()))
        row = QHBoxLayout()
        row.addWidget(plain_label(self.tr("For figures by period, plant or scenario, open any table:")))
        row.addWidget(self.tables)
        row.addStretch()
        return row

    def _answer(self, topic: Topic, is_yes: bool) -> None:
        self._outline.ask_for(topic.name, is_yes)
        if not is_yes and topic.is_in_use(self.document.case):
            self.notice.show_notice(Notice(self.tr("The case has figures for this. Open it and remove them first.")))

    def _open(self, topic: Topic) -> None:
        self.page_requested.emit(topic.sheet or topic.tables[0])

    def _refresh(self) -> None:
        self.notice.clear()
        topics = self._outline.topics
        for name, box in self.boxes.items():
            box.setChecked(name in topics)
            self.links[name].setVisible(name in topics)
