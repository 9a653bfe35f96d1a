"""Where a result goes that took long to find, if its own file was opened in Excel meanwhile."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from model.files.atomic import WriteError


def write_to_refuge(write: Callable[[Path], None], name: str = "") -> Path | None:
    """Write to `name` in a new temporary folder. Returns the place, or None if that fails too."""
    try:
        write(refuge := Path(tempfile.mkdtemp(prefix="firstmove-"), name))
    except (OSError, WriteError):
        return None
    return refuge
