"""A file that is saved again keeps who may read and change it."""

import ctypes
import os
import sys

import pytest

from model.files.atomic import write_file, write_files

WRITERS = [lambda path: write_file(path, b"new"), lambda path: write_files(path.parent, {path.name: b"new"})]

if sys.platform == "win32":
    from ctypes import byref, wintypes

    SECURITY, ACCESS_LIST = ctypes.windll.advapi32, 4

    def share(path):
        """With everyone, and without what the folder hands down."""
        descriptor = wintypes.LPVOID()
        assert SECURITY.ConvertStringSecurityDescriptorToSecurityDescriptorW(
            "D:P(A;;FA;;;WD)", 1, byref(descriptor), None
        )
        assert SECURITY.SetFileSecurityW(str(path), ACCESS_LIST, descriptor)

    def permissions(path):
        descriptor, text = ctypes.create_string_buffer(4096), wintypes.LPWSTR()
        assert SECURITY.GetFileSecurityW(str(path), ACCESS_LIST, descriptor, len(descriptor), byref(wintypes.DWORD()))
        assert SECURITY.ConvertSecurityDescriptorToStringSecurityDescriptorW(
            descriptor, 1, ACCESS_LIST, byref(text), None
        )
        # Without the flags before the first entry, which say how the list was made.
        return text.value.partition("(")[2]

else:

    def share(path):
        """With another group, if we may choose one."""
        groups = {os.getegid() + 1} if os.geteuid() == 0 else set(os.getgroups()) - {os.getegid()}
        os.chown(path, -1, min(groups, default=-1))
        path.chmod(0o660)

    def permissions(path):
        return path.stat().st_mode, path.stat().st_gid


@pytest.mark.parametrize("write", WRITERS, ids=["one file", "a folder"])
def test_a_file_keeps_its_permissions(tmp_path, write):
    path = tmp_path / "برنامه.csv"
    path.write_bytes(b"old")
    usual = permissions(path)
    share(path)
    chosen = permissions(path)
    write(path)
    assert path.read_bytes() == b"new"
    assert permissions(path) == chosen != usual
