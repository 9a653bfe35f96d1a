"""Who may read and change a file. A new file has its folder's permissions, even if it replaces another."""

import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path


def copy_permissions(source: Path, destination: Path) -> None:
    """As far as we are allowed to, and the disk knows of any: a file is better saved without them than not at all."""
    with suppress(OSError):
        _copy_access(source, destination)
    with suppress(OSError):
        shutil.copymode(source, destination)


if sys.platform == "win32":
    import ctypes
    from ctypes import byref, wintypes

    _FILE_OBJECT, _ACCESS_LIST = 1, 0x4
    _IS_PROTECTED, _PROTECT, _INHERIT = 0x1000, 0x8000_0000, 0x2000_0000

    def _copy_access(source: Path, destination: Path) -> None:
        """ReplaceFileW would keep the access list too, but takes several steps, and can fail with the old file gone."""
        security = ctypes.windll.advapi32
        entries, descriptor, control = wintypes.LPVOID(), wintypes.LPVOID(), wintypes.WORD()
        if error := security.GetNamedSecurityInfoW(
            os.fspath(source), _FILE_OBJECT, _ACCESS_LIST, None, None, byref(entries), None, byref(descriptor)
        ):
            raise ctypes.WinError(error)
        try:
            security.GetSecurityDescriptorControl(descriptor, byref(control), byref(wintypes.DWORD()))
            what = wintypes.DWORD(_ACCESS_LIST | (_PROTECT if control.value & _IS_PROTECTED else _INHERIT))
            if error := security.SetNamedSecurityInfoW(
                os.fspath(destination), _FILE_OBJECT, what, None, None, entries, None
            ):
                raise ctypes.WinError(error)
        finally:
            ctypes.windll.kernel32.LocalFree(descriptor)

else:

    def _copy_access(source: Path, destination: Path) -> None:
        # The group first, since only root may give a file away.
        status = source.stat()
        os.chown(destination, -1, status.st_gid)
        os.chown(destination, status.st_uid, -1)
