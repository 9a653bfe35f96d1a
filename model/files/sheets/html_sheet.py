"""The rows of the tables in a web page, which many business programs save under the name of a workbook."""

import re
from html.parser import HTMLParser

from model.files.sheets.cells import Position

_LONGEST_SPAN = 1000


def is_html(text: str) -> bool:
    return text.lstrip().startswith("<") and re.search(r"<tr[\s>]", text, re.IGNORECASE) is not None


def html_rows(text: str) -> tuple[list[list[str]], dict[Position, Position]]:
    """The cells, and which are merged into which."""
    parser = _TableParser()
    parser.feed(text)
    parser.close()
    rows: list[list[str]] = [[] for _ in range(parser.row + 1)]
    for (row, column), origin in sorted(parser.origins.items()):
        if row < len(rows):
            rows[row] += [""] * (column - len(rows[row])) + [" ".join(parser.texts[origin].split())]
    return rows, {place: origin for place, origin in parser.origins.items() if place != origin}


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.row, self._column = -1, 0
        self.origins: dict[Position, Position] = {}
        self.texts: dict[Position, str] = {}
        self._open: Position | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr" or (tag == "table" and self.row >= 0):
            self.row, self._column, self._open = self.row + 1, 0, None
        elif tag in ("td", "th") and self.row >= 0:
            while (self.row, self._column) in self.origins:
                self._column += 1
            self._open = origin = self.row, self._column
            self.texts[origin] = ""
            down, across = (_span(dict(attrs).get(name)) for name in ("rowspan", "colspan"))
            self.origins |= {(self.row + r, self._column + c): origin for r in range(down) for c in range(across)}
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._open = None

    def handle_data(self, data: str) -> None:
        if self._open:
            self.texts[self._open] += data


def _span(text: str | None) -> int:
    return min(max(int(text), 1), _LONGEST_SPAN) if text and text.isdecimal() else 1
