"""Wraps a built Windows program folder in a setup program: `python -m installer.setup_program FOLDER`."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path, PureWindowsPath

from resources.version import VERSION

HERE = Path(__file__).parent


def make_setup_program(folder: Path, nsis_options: Sequence[str] = ()) -> Path:
    folder = folder.resolve()
    setup = folder.with_name(f"Firstmove-{VERSION}-setup.exe")
    with tempfile.TemporaryDirectory() as scratch:
        removals = Path(scratch, "removals.nsh")
        removals.write_text("\n".join(removal_commands(folder)) + "\n", encoding="utf-8-sig")
        defines = {"VERSION": VERSION, "FOLDER": folder, "REMOVALS": removals, "SETUP": setup}
        options = [*nsis_options, *(f"-D{name}={value}" for name, value in defines.items())]
        subprocess.run([_makensis(), "-V2", "-WX", *options, str(HERE / "firstmove.nsi")], check=True)
    return setup


def removal_commands(folder: Path) -> list[str]:
    """NSIS commands that remove exactly what `folder` holds. RMDir leaves a folder with anything else in it."""
    commands = []
    for path in sorted(folder.rglob("*"), reverse=True):
        name = str(PureWindowsPath(path.relative_to(folder))).replace("$", "$$")
        commands.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"')
    return commands


def _makensis() -> str:
    usual_place = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual_place)
    if found is None:
        sys.exit("NSIS was not found. Install it, or build with --no-setup.")
    return found


if __name__ == "__main__":
    make_setup_program(Path(sys.argv[1]), sys.argv[2:])
