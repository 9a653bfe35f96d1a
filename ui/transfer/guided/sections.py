"""Headed lists of sentences, to be read and copied."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from PySide6.QtWidgets import QTextBrowser

from model.case.problems import Problem
from ui.text import translated
from ui.theme import Status, follow_theme, status_colour

_MOST_LINES = 200


class Section(NamedTuple):
    heading: str
    lines: Sequence[str]
    status: Status | None = None


def problem_lines(problems: Sequence[Problem]) -> list[str]:
    return [f"{each.place}: {translated(each.cause)} {translated(each.remedy)}".removeprefix(": ") for each in problems]


class SectionsView(QTextBrowser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTabChangesFocus(True)
        self.document().setDocumentMargin(10)
        self.document().setIndentWidth(16)
        self._sections: Sequence[Section] = ()
        follow_theme(self, self._draw)

    def show_sections(self, *sections: Section) -> None:
        """Those without lines are left out."""
        self._sections = [section for section in sections if section.lines]
        self._draw()

    def _draw(self) -> None:
        position, parts = self.verticalScrollBar().value(), []
        for heading, lines, status in self._sections:
            colour = f"color: {status_colour(status).name()}" if status else ""
            more = [self.tr("…and {count} more.").format(count=len(lines) - _MOST_LINES)] * (len(lines) > _MOST_LINES)
            items = "".join(f"<li>{escape(line)}</li>" for line in (*lines[:_MOST_LINES], *more))
            parts.append(
                f"<p style='margin: 0; {colour}'><b>{escape(heading)}</b></p>"
                f"<ul style='margin: 2px 0 10px 0'>{items}</ul>"
            )
        self.setHtml("".join(parts))
        self.verticalScrollBar().setValue(position)
