"""Reads a block that was copied with its codes, in the system's number format."""

from collections.abc import Sequence

from model.case.edits.values import EditError
from model.case.pasted import LabelledRows, find_labelled_rows
from ui.widgets.entry_text import read_number
from ui.widgets.grid.pasting import PastedBlock


def is_number(text: str) -> bool:
    try:
        read_number(text, is_limit=True, allow_percent=True)
    except EditError:
        return False
    return True


def labelled_rows(block: PastedBlock, names: Sequence[str]) -> LabelledRows | None:
    return find_labelled_rows(block.texts, names, is_number)
