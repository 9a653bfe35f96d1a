"""The planner's guide, read from the docs that ship with the program."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut, QTextBlock, QTextCursor, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListWidget, QTextBrowser, QWidget

import resources
from ui.theme import follow_theme, line_colour

GUIDE_PAGES = ("start", "editing", "files", "projects", "plans", "studies", "history")


def guide_file(name: str) -> Path:
    """An installed program has the docs among its resources; a checkout has them beside."""
    package = Path(resources.__file__).parent
    docs = package / "docs" if (package / "docs").is_dir() else package.parent / "docs"
    return docs / "guide" / f"{name}.md"


def anchor_of(heading: str) -> str:
    """As GitHub makes them, so that the same links work in both places."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class GuideWindow(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(self.tr("Planner's guide"))
        self.resize(980, 640)
        self.shown_file = guide_file(GUIDE_PAGES[0])

        self.contents = QListWidget()
        self.contents.setSpacing(3)
        self.contents.setAccessibleName(self.tr("Contents"))
        self.contents.addItems([_title_of(guide_file(name)) for name in GUIDE_PAGES])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 32)
        self.contents.currentRowChanged.connect(lambda row: self.open_at(GUIDE_PAGES[row]))
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setFrameShape(QFrame.Shape.NoFrame)
        self.browser.anchorClicked.connect(self._follow_link)

        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.contents)
        layout.addWidget(self.browser, 1)
        QShortcut(QKeySequence.StandardKey.Cancel, self).activated.connect(self.close)
        follow_theme(self, self._read)

    def open_at(self, topic: str) -> None:
        """`topic` is a page of the guide, or a section such as "plans#compare"."""
        name, _, anchor = topic.partition("#")
        self.show()
        self.raise_()
        self.activateWindow()
        self._load(guide_file(name), anchor)

    def _follow_link(self, link: QUrl) -> None:
        # Only links within the docs are followed: the program stays off the network.
        target = (self.shown_file.parent / link.path()).resolve() if link.path() else self.shown_file
        if link.isRelative() and target.suffix == ".md" and target.is_file():
            self._load(target, link.fragment())

    def _load(self, file: Path, anchor: str = "") -> None:
        if file != self.shown_file:
            self.shown_file = file
            self._read()
        rows = {guide_file(name).resolve(): row for row, name in enumerate(GUIDE_PAGES)}
        self.contents.blockSignals(True)
        self.contents.setCurrentRow(rows.get(file.resolve(), -1))
        self.contents.blockSignals(False)

        headings = {anchor_of(block.text()): block for block in self._blocks() if block.blockFormat().headingLevel()}
        if anchor in headings:
            # Coming from the end puts the heading at the top of the view.
            self.browser.moveCursor(QTextCursor.MoveOperation.End)
            self.browser.setTextCursor(QTextCursor(headings[anchor]))
        else:
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.verticalScrollBar().setValue(0)

    def _read(self) -> None:
        self.browser.setSearchPaths([str(self.shown_file.parent)])
        self.browser.setMarkdown(self.shown_file.read_text(encoding="utf-8"))
        self._typeset()

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.browser.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _typeset(self) -> None:
        """Qt sets Markdown with no room to breathe."""
        document = self.browser.document()
        document.setDocumentMargin(22)
        for block in self._blocks():
            style = block.blockFormat()
            if style.headingLevel():
                style.setTopMargin(20 if block.position() else 0)
                style.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(style)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                table = frame.format()
                table.setCellPadding(5)
                table.setTopMargin(8)
                table.setBottomMargin(8)
                table.setBorderCollapse(True)
                table.setBorder(1)
                table.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                table.setBorderBrush(line_colour())
                frame.setFormat(table)


def _title_of(file: Path) -> str:
    return file.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
