# One folder with two programs: firstmove for the console, and firstmove-app, which opens no console window.
# ruff: noqa: F821  (PyInstaller defines SPECPATH and its own classes)

import re
import sys
from importlib.util import find_spec
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from resources.version import VERSION
from ui.shell.about import PACKAGES

HERE = Path(SPECPATH)
ROOT = HERE.parent
WINDOWS = sys.platform == "win32"

UNUSED_MODULES = [
    # Development tools and optional extras of the libraries.
    *("mypy", "openpyxl", "pygments", "pyscipopt", "pytest", "_pytest", "setuptools", "sqlite3", "tkinter"),
    # Firstmove never uses the network, and Python has SHA-256 without OpenSSL.
    *("ssl", "_ssl", "_hashlib", "PySide6.QtNetwork", "PySide6.QtDBus"),
    *("pyomo.environ", "pyomo.contrib", "pyqtgraph.examples", "pyqtgraph.opengl"),
    *(f"scipy.{part}" for part in ("cluster", "integrate", "interpolate", "io", "ndimage", "signal", "stats")),
    *("scipy.optimize", "scipy.spatial"),
]
# Qt's plug-ins, and the libraries that only they load. Every other plug-in is left out.
USED_PLUGINS = re.compile(
    r"/(platforms/(lib)?q(windows|xcb|offscreen)|styles/|iconengines/|imageformats/(lib)?q(svg|jpeg)"
    r"|platforminputcontexts/libcompose)"
)
UNUSED_FILES = re.compile(r"opengl32sw|PySide6/(Qt/)?translations/|Qt6(Network|Pdf|Qml|Quick|Virtual|Wayland|Wl|Egl)")


def is_used(entry):
    destination, source, kind = entry
    name = Path(destination).as_posix()
    if "PySide6" in name and "/plugins/" in name:
        return bool(USED_PLUGINS.search(name))
    # A Linux desktop has its own graphics and font libraries, which match its drivers and settings.
    from_system = kind == "BINARY" and source.startswith(("/lib/", "/usr/lib/")) and "python" not in source
    # The libraries find each other without the links, which a zip would turn into copies.
    return not (from_system or kind == "SYMLINK" or UNUSED_FILES.search(name))


def highs_libraries():
    """PyInstaller does not find the DLLs that highspy's Windows wheel keeps beside the package."""
    folder = Path(find_spec("highspy").origin).parents[1] / "highspy.libs"
    return [(str(file), folder.name) for file in folder.glob("*")]


def version_information(name):
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    strings = {
        "ProductName": "Firstmove",
        "FileDescription": "Firstmove",
        "ProductVersion": VERSION,
        "FileVersion": VERSION,
        "OriginalFilename": f"{name}.exe",
    }
    english_unicode = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in strings.items()])
    translation = info.VarFileInfo([info.VarStruct("Translation", [0x0409, 0x04B0])])
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[info.StringFileInfo([english_unicode]), translation],
    )


def program(name, console):
    identity = {"icon": str(HERE / "firstmove.ico"), "version": version_information(name)} if WINDOWS else {}
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, upx=False, **identity)


analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    binaries=highs_libraries(),
    datas=[
        *collect_data_files("resources"),
        (str(ROOT / "docs"), "resources/docs"),
        # About reads the versions from these.
        *(entry for package in PACKAGES.values() for entry in copy_metadata(package)),
    ],
    hiddenimports=[*collect_submodules("model"), *collect_submodules("ui")],
    excludes=UNUSED_MODULES,
    runtime_hooks=[str(HERE / "unused_scipy.py")],
)
modules = PYZ(analysis.pure)
programs = [program("firstmove", console=True)]
# Only Windows tells windowed programs from console ones.
if WINDOWS:
    programs.append(program("firstmove-app", console=False))
COLLECT(*programs, list(filter(is_used, analysis.binaries + analysis.datas)), upx=False, name="Firstmove")
