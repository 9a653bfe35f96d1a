"""Writes files whole or not at all: a failure, a full disk or a kill leaves what was there before."""

import errno
import os
import re
import secrets
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import TypeVar

from model.files.permissions import copy_permissions

_Result = TypeVar("_Result")

# Windows: the file is in use by another process, or part of it is locked.
_IN_USE = (32, 33)
# A virus scanner can hold a new file for over a second. These add up to about three.
_RETRY_SECONDS = (0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.5, 0.5, 0.5)


class WriteError(Exception):
    """Nothing was written. The message names the file, the cause and what to do."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(path, cause)
        self.path, self.cause = path, cause

    def __str__(self) -> str:
        return f"{self.path} could not be written. {self.cause}"


def write_file(path: Path, data: bytes) -> None:
    """Replace one file in a single step. Raises `WriteError`."""
    with blaming(path):
        target = Path(os.path.realpath(path))
        draft = _beside(target, "tmp")
        try:
            _write_draft(draft, data, target)
            _rename(draft, target)
        finally:
            _discard(draft)
    _flush_folder(target.parent)


def write_files(
    folder: Path, files: Mapping[str, bytes], remove: Iterable[str] = (), keep: Iterable[str] = ()
) -> list[Path]:
    """Write all the files and remove those in `remove`, or change nothing. Raises `WriteError`.

    Old files that are named in `keep` stay under a name that ends in .bak; these are returned.
    """
    keep = set(keep)
    drafts = {folder / name: _beside(folder / name, "tmp") for name in files}
    moves: list[tuple[Path, Path]] = []
    try:
        make_folder(folder)
        for target, draft in drafts.items():
            with blaming(target):
                _write_draft(draft, files[target.name], target)
        # Every old file goes before any new one comes, so that not even a kill leaves a mix of the two.
        for old in (folder / name for name in dict.fromkeys((*keep, *remove, *files))):
            with blaming(old):
                if os.path.lexists(old):
                    _require_replaceable(old)
                    moves.append((old, _backup_name(old) if old.name in keep else _beside(old, "old")))
                    _rename(*moves[-1])
        set_aside = dict(moves)
        for target, draft in drafts.items():
            with blaming(target):
                moves.append((draft, target))
                _rename(draft, target)
    except BaseException:
        for source, destination in reversed(moves):
            if not os.path.lexists(source):
                with suppress(OSError):
                    _rename(destination, source)
        raise
    finally:
        for draft in drafts.values():
            _discard(draft)
    _flush_folder(folder)
    for old, aside in set_aside.items():
        if old.name not in keep:
            _discard(aside)
    return [aside for old, aside in set_aside.items() if old.name in keep]


def abandoned_drafts(folder: Path) -> dict[str, str]:
    """The drafts that a killed write left in a folder, each with the name that it was to get."""
    return _leftovers(folder, "tmp")


def unfinished_writes(folder: Path) -> list[str]:
    """The files that are missing because `write_files` was killed while it swapped the old for the new."""
    drafts = abandoned_drafts(folder)
    names = {*drafts.values(), *_leftovers(folder, "old").values()} if drafts else set()
    return sorted(name for name in names if not (folder / name).exists())


def _leftovers(folder: Path, suffix: str) -> dict[str, str]:
    found = (re.fullmatch(rf"\.(.+)\.[0-9a-f]{{8}}\.{suffix}", path.name) for path in folder.glob(f".*.{suffix}"))
    return {each[0]: each[1] for each in found if each}


def check_writable(folder: Path, names: Iterable[str] = ()) -> None:
    """Raise now the `WriteError` that writing these files is likely to raise later. Leaves nothing behind."""
    with blaming(folder):
        existing = next(each for each in (folder.absolute(), *folder.absolute().parents) if each.exists())
        make_folder(existing)
        probe = _beside(existing / "probe", "tmp")
        probe.touch()
        _discard(probe)
    for path in (folder / name for name in names):
        with blaming(path):
            if path.exists():
                _require_replaceable(path)
                _patiently(partial(path.open, "r+b")).close()


def make_folder(folder: Path) -> None:
    with blaming(folder):
        if folder.exists() and not folder.is_dir():
            raise WriteError(folder, "It is a file, not a folder. Choose another name.")
        folder.mkdir(parents=True, exist_ok=True)


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Turns an error of the operating system into a `WriteError` about `path`."""
    try:
        yield
    except OSError as error:
        raise WriteError(path, _cause(error)) from error


def _cause(error: OSError) -> str:
    if getattr(error, "winerror", None) in _IN_USE or error.errno in (errno.EBUSY, errno.ETXTBSY):
        return "It is open in another program, probably Excel. Close it there and try again."
    if isinstance(error, PermissionError):
        return "It is open in another program, such as Excel, or you may not write there. Close it and try again."
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "The disk is full. Make room, or choose another place."
    if isinstance(error, FileNotFoundError):
        return "Its folder does not exist, or cannot be reached. Choose another place."
    return f"{error.strerror or error}. Choose another place or name."


def _require_replaceable(path: Path) -> None:
    if path.is_dir():
        raise WriteError(path, "It is a folder, not a file. Choose another name.")
    if path.exists() and not path.stat().st_mode & 0o200:
        raise WriteError(path, "It is read-only. Allow changes to it, or choose another name.")


def _write_draft(draft: Path, data: bytes, target: Path) -> None:
    _require_replaceable(target)
    with draft.open("xb") as file:
        # Before there is anything in it that others may not read.
        copy_permissions(target, draft)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _rename(source: Path, destination: Path) -> None:
    _patiently(partial(source.replace, destination))


def _patiently(action: Callable[[], _Result]) -> _Result:
    """Waits for another program to let go of a file."""
    for pause in _RETRY_SECONDS:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(f".{path.name[:60]}.{secrets.token_hex(4)}.{suffix}")


def _backup_name(path: Path) -> Path:
    names = (path.with_name(f"{path.name}{f'.{number}' if number > 1 else ''}.bak") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _discard(path: Path) -> None:
    with suppress(OSError):
        _patiently(path.unlink)


def _flush_folder(folder: Path) -> None:
    """So that the new name survives a power cut. Windows cannot open a folder, and journals names itself."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
