"""Output that survives any console: one with an old code page, a closed pipe, or none at all."""

import codecs
import io
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import TextIO

from model.case.problems import Problem
from model.files.importing.history import HiddenRowsUsed, SeveralProducts
from model.files.sheets.decimal_marks import DecimalMarkNeeded
from model.files.sheets.decoding import AssumedCodePage, WrongEncoding
from model.plan.presentation.listing import Listing
from model.text.wording import PLAIN

_PLAINER = {"“": '"', "”": '"', "’": "'", "−": "-", "–": "-", "—": "-", "×": "x", "…": "...", "·": "-"}
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_HINTS = {
    DecimalMarkNeeded: " Add --input-decimal point or --input-decimal comma.",
    AssumedCodePage: " Choose with --encoding, such as --encoding cp1256.",
    HiddenRowsUsed: " Add --skip-hidden for that.",
    SeveralProducts: " Name it with --product-column.",
    WrongEncoding: " Or name its code page with --encoding, such as --encoding cp932.",
}


class Exit(IntEnum):
    DONE = 0
    OWN_FAULT = 1
    BAD_INPUT = 2
    NO_PLAN_EXISTS = 3
    NO_PLAN_FOUND = 4


def prepare_streams() -> None:
    codecs.register_error("plainer", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plainer")


def say(text: str) -> None:
    """A result, on standard output."""
    write(sys.stdout, _printable(text) + "\n")


def remark(text: str) -> None:
    """Anything else, on standard error."""
    write(sys.stderr, _printable(text) + "\n")


def report(problems: Iterable[Problem]) -> None:
    for problem in problems:
        remark(f"{problem}{_HINTS.get(type(problem), '')}".replace("\n", "\\n"))


def write(stream: TextIO | None, text: str) -> None:
    # Nobody listening is no reason to lose a plan.
    if stream is not None:
        with suppress(OSError):
            stream.write(text)
            stream.flush()


def is_terminal(stream: TextIO | None) -> bool:
    if stream is None or not stream.isatty():
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt
        from ctypes import wintypes

        # There `isatty` is true of every character device, NUL included. Only a console has a mode.
        handle = wintypes.HANDLE(msvcrt.get_osfhandle(stream.fileno()))
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(wintypes.DWORD())))
    return True


@contextmanager
def stop_requests() -> Iterator[Callable[[], bool]]:
    """Within this, Ctrl+C interrupts nothing, but makes the function that is yielded return True."""
    requests: list[int] = []
    is_main = threading.current_thread() is threading.main_thread()
    kinds = [getattr(signal, name) for name in ("SIGINT", "SIGBREAK") if is_main and hasattr(signal, name)]
    before = [signal.signal(kind, lambda number, _frame: requests.append(number)) for kind in kinds]
    try:
        yield lambda: bool(requests)
    finally:
        for kind, handler in zip(kinds, before, strict=True):
            signal.signal(kind, handler)


def _printable(text: str) -> str:
    """A name from a file must not move the cursor or change the colours."""
    return _CONTROLS.sub(lambda found: repr(found[0])[1:-1], text)


def _plainer(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_PLAINER.get(c) or c.encode("ascii", "backslashreplace").decode() for c in lacking), error.end


def say_table(listing: Listing) -> None:
    texts = ([listing.text(row, at, PLAIN) for at in range(len(listing.headings))] for row in range(len(listing.rows)))
    lines = [list(listing.headings), *texts]
    first, *widths = (max(map(len, column)) for column in zip(*lines, strict=True))
    for name, *cells in lines:
        say("  ".join([name.ljust(first), *map(str.rjust, cells, widths)]).rstrip())
