"""Builds the program folder, the portable zip and, on Windows, the setup program: `python -m installer.build`."""

import argparse
import shutil
import sys
from pathlib import Path

import PyInstaller.__main__

from installer.notices import write_notices
from installer.setup_program import make_setup_program
from resources.version import VERSION

HERE = Path(__file__).parent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=HERE.parent / "dist", help="where the results go (default: dist)")
    parser.add_argument("--work", type=Path, default=HERE.parent / "build", help="scratch folder (default: build)")
    parser.add_argument("--no-setup", action="store_true", help="leave out the setup program, which needs NSIS")
    arguments = parser.parse_args()

    places = ["--distpath", str(arguments.out), "--workpath", str(arguments.work)]
    PyInstaller.__main__.run([str(HERE / "firstmove.spec"), "--noconfirm", "--log-level=WARN", *places])
    folder = arguments.out / "Firstmove"
    # PyInstaller's launcher is part of each program file.
    write_notices(folder / "THIRD-PARTY-NOTICES.txt", others=["pyinstaller"])

    system = "windows" if sys.platform == "win32" else sys.platform
    archive = arguments.out / f"Firstmove-{VERSION}-{system}-portable"
    results = [folder, Path(shutil.make_archive(str(archive), "zip", arguments.out, folder.name))]
    if sys.platform == "win32" and not arguments.no_setup:
        results.append(make_setup_program(folder))
    for result in results:
        print(f"{_megabytes(result):6.1f} MB  {result.name}")


def _megabytes(path: Path) -> float:
    files = path.rglob("*") if path.is_dir() else [path]
    return sum(file.lstat().st_size for file in files if not file.is_dir()) / 1e6


if __name__ == "__main__":
    main()
