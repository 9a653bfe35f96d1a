"""How a solve is going, on standard error: one line that is redrawn on a terminal, and a line now and then in a log."""

import math
import shutil
import sys
from typing import Self

from model.solve.outcomes import Progress
from ui.cli import console

_LOG_SECONDS = 10


class ProgressLine:
    def __init__(self) -> None:
        self._is_live = console.is_terminal(sys.stderr)
        self._drawn = ""
        self._logged_at = -math.inf

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._drawn:
            self._draw("")

    def show(self, progress: Progress, prefix: str = "") -> None:
        line = prefix + _described(progress)
        if self._is_live:
            self._draw(line[: shutil.get_terminal_size().columns - 1])
        elif progress.objective is not None and not 0 <= progress.seconds - self._logged_at < _LOG_SECONDS:
            self._logged_at = progress.seconds
            console.remark(line)

    def _draw(self, line: str) -> None:
        # Spaces rather than an escape code, which older Windows consoles would print.
        if line != self._drawn:
            console.write(sys.stderr, f"\r{line.ljust(len(self._drawn))}" + ("" if line else "\r"))
            self._drawn = line


def _described(progress: Progress) -> str:
    parts = [
        f"{progress.seconds:3.0f} s",
        "no plan yet" if progress.objective is None else f"best {progress.objective:,.2f}",
        "" if progress.bound is None else f"bound {progress.bound:,.2f}",
        "" if progress.gap is None else f"gap {progress.gap:.2%}",
    ]
    return "  ".join(filter(None, parts))
