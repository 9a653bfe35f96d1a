"""Keeps docs/files.md current. After changing the schema, run `python -m tests.model.files.test_reference`."""

import re
from pathlib import Path

from model.files.exporting.plan_export import PLAN_FILES
from model.files.exporting.reference import settings_reference, table_reference
from model.files.sheets import limits
from model.files.sheets.decoding import CODE_PAGES

PAGE = Path(__file__).parents[3] / "docs" / "files.md"


def markdown(grid):
    def line(cells):
        return f"| {' | '.join(cells)} |\n"

    rows = ([f"`{row[0]}`" if row[0] else "", *row[1:]] for row in grid.rows)
    return line(grid.headings) + "|---" * len(grid.headings) + "|\n" + "".join(map(line, rows))


def current_page():
    text = PAGE.read_text(encoding="utf-8")
    for grid in (table_reference(), settings_reference()):
        table = markdown(grid)
        text, count = re.subn(rf"^{re.escape(table.splitlines()[0])}\n(\|.*\n)*", table, text, flags=re.MULTILINE)
        assert count == 1
    return text


def test_the_reference_is_that_of_the_schema():
    assert PAGE.read_text(encoding="utf-8") == current_page(), __doc__


def test_the_page_states_the_limits_code_pages_and_plan_files():
    facts = [f"{size // limits.MEGABYTE} MB" for size in (limits.FILE_BYTES, limits.UNPACKED_BYTES)]
    facts += [f"{limits.SHEET_CELLS:,} cells", f"{limits.TABLE_COMBINATIONS:,} combinations"]
    facts += [encoding.removeprefix("cp") for encoding in CODE_PAGES]
    facts += [name for name in PLAN_FILES if "raw" not in name]
    assert [fact for fact in facts if fact not in PAGE.read_text(encoding="utf-8")] == []


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8", newline="\n")
