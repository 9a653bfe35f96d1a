import errno
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from model.files.atomic import WriteError, check_writable, write_file, write_files
from tests.support.case_files import contents

OLD = {"a.csv": b"old a", "b.csv": b"old b", "stale.csv": b"stale", "notes.txt": b"theirs"}
NEW = {"a.csv": b"new a", "b.csv": b"new b", "c.csv": b"new c"}


@pytest.fixture
def folder(tmp_path):
    write_files(tmp_path, OLD)
    return tmp_path


def test_files_are_replaced_removed_and_kept(folder):
    (folder / "b.csv.bak").write_bytes(b"older b")
    assert write_files(folder, NEW, remove=["stale.csv", "absent.csv"], keep=["b.csv"]) == [folder / "b.csv.2.bak"]
    assert contents(folder) == NEW | {"notes.txt": b"theirs", "b.csv.bak": b"older b", "b.csv.2.bak": b"old b"}


@pytest.fixture
def pauses(monkeypatch):
    """Those that were asked for. None is really made."""
    asked = []
    monkeypatch.setattr("model.files.atomic.time", SimpleNamespace(sleep=asked.append))
    return asked


@pytest.mark.parametrize("held", ["replace", "unlink"])
def test_a_virus_scanner_is_waited_for(folder, monkeypatch, pauses, held):
    real = getattr(Path, held)

    def once_scanned(*paths):
        if sum(pauses) < 2:
            raise PermissionError(errno.EACCES, "The process cannot access the file")
        return real(*paths)

    monkeypatch.setattr(Path, held, once_scanned)
    write_files(folder, NEW)
    assert contents(folder) == OLD | NEW


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks an open file")
def test_a_file_that_is_really_held_is_saved_once_it_is_let_go(folder, monkeypatch, pauses):
    with (folder / "a.csv").open("rb") as holder:
        with pytest.raises(WriteError, match="open in another program"):
            write_file(folder / "a.csv", b"new")
        assert contents(folder) == OLD
        monkeypatch.setattr("model.files.atomic.time", SimpleNamespace(sleep=lambda _seconds: holder.close()))
        write_file(folder / "a.csv", b"new")
    assert contents(folder) == OLD | {"a.csv": b"new"}


@pytest.mark.parametrize("name", ["a.csv", "b.csv", "c.csv", "stale.csv"])
def test_a_file_that_excel_holds_is_named_and_nothing_changes(folder, monkeypatch, pauses, name):
    real = Path.replace

    def refusing(source, destination):
        if name in (source.name, destination.name):
            raise PermissionError(errno.EACCES, "The process cannot access the file")
        return real(source, destination)

    monkeypatch.setattr(Path, "replace", refusing)
    with pytest.raises(WriteError, match=f"{name} could not be written. It is open in another program"):
        write_files(folder, NEW, remove=["stale.csv"])
    assert contents(folder) == OLD


@pytest.mark.parametrize("write", [lambda to: write_files(to, NEW), lambda to: write_file(to / "a.csv", b"new")])
def test_a_full_disk_changes_nothing(folder, monkeypatch, write):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(WriteError, match="The disk is full"):
        write(folder)
    assert contents(folder) == OLD


def killed_at(event, count, statement, folder):
    script = f"""
import itertools, os, pathlib, sys
from model.files.atomic import write_file, write_files
calls, folder = itertools.count(), pathlib.Path(sys.argv[1])
sys.addaudithook(lambda event, _: event == {event!r} and next(calls) == {count} and os._exit(9))
{statement}
"""
    assert subprocess.run([sys.executable, "-c", script, folder], cwd=Path(__file__).parents[3]).returncode == 9


def test_a_kill_leaves_the_old_file(folder):
    killed_at("os.rename", 0, "write_file(folder / 'a.csv', b'new')", folder)
    assert (folder / "a.csv").read_bytes() == b"old a"


@pytest.mark.parametrize("renames", range(5))
def test_a_kill_never_leaves_old_files_beside_new_ones(folder, renames):
    killed_at("os.rename", renames, f"write_files(folder, {NEW!r})", folder)
    after = contents(folder)
    assert len({after[name][:3] for name in NEW if name in after}) <= 1
    assert set(OLD.values()) <= set(after.values())


def test_a_folder_or_a_read_only_file_in_the_way_is_left_alone(folder):
    (folder / "c.csv").mkdir()
    (folder / "stale.csv").chmod(0o444)
    with pytest.raises(WriteError, match="is a folder"):
        write_files(folder, NEW)
    with pytest.raises(WriteError, match="read-only"):
        write_file(folder / "stale.csv", b"new")
    assert {name: (folder / name).read_bytes() for name in OLD} == OLD


def test_a_check_beforehand_leaves_nothing_behind(folder):
    check_writable(folder / "new" / "deeper", NEW)
    check_writable(folder, NEW)
    assert contents(folder) == OLD
    with pytest.raises(WriteError, match="is a file, not a folder"):
        check_writable(folder / "a.csv" / "plan")
