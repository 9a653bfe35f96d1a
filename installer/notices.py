"""Collects the licences of everything that the build carries."""

import re
import sys
import sysconfig
import tomllib
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

HERE = Path(__file__).parent
_LICENCE_FILE = re.compile("licen[cs]e|copying|notice", re.IGNORECASE)
# Their wheels hold no licence text.
_QT_PACKAGES = {"pyside6_essentials", "shiboken6"}
_QT_NOTICE = """\
Firstmove uses Qt and Qt for Python (PySide6, Shiboken6), copyright The Qt Company Ltd and others, unchanged and
under the GNU Lesser General Public License, version 3. That licence and the GNU General Public License on which it
builds follow. The libraries are separate files in the folders _internal/PySide6 and _internal/shiboken6; you may
replace them with compatible versions of your own, and reverse-engineer Firstmove to debug such a change.
Their source code: https://download.qt.io/official_releases/
The third-party code within them, and its licences: https://doc.qt.io/qt-6/licenses-used-in-qt.html"""


def write_notices(path: Path, others: Iterable[str] = ()) -> None:
    """Covers Python, the project's dependencies with theirs, and the packages named in `others`."""
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    packages = {_key(package): package for package in _with_dependencies(project["dependencies"])}
    packages |= {name: distribution(name) for name in others}

    qt_licences = [(HERE / "licences" / name).read_text(encoding="utf-8") for name in ("LGPL-3.0.txt", "GPL-3.0.txt")]
    sections = {
        f"Qt and Qt for Python {packages['pyside6_essentials'].version}": [_QT_NOTICE, *qt_licences],
        f"Python {sys.version.split()[0]}": [_python_licence()],
    }
    for key in sorted(packages.keys() - _QT_PACKAGES):
        sections[f"{packages[key].name} {packages[key].version}"] = _licences(packages[key])

    contents = "Firstmove includes the following software.\n\n" + "\n".join(f"- {title}" for title in sections)
    bodies = ("\n\n".join([f"{'=' * 100}\n{title}\n{'=' * 100}", *texts]) for title, texts in sections.items())
    path.write_text("\n\n".join([contents, *bodies]), encoding="utf-8")


def _key(package: Distribution) -> str:
    return package.name.lower().replace("-", "_")


def _with_dependencies(requirements: Iterable[str]) -> Iterator[Distribution]:
    for requirement in map(Requirement, requirements):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            package = distribution(requirement.name)
            yield package
            yield from _with_dependencies(package.requires or ())


def _licences(package: Distribution) -> list[str]:
    files = [file for file in package.files or () if file.parts[0].endswith(".dist-info")]
    texts = [file.read_binary().decode("utf-8", "replace") for file in files if _LICENCE_FILE.search(str(file))]
    if not texts:
        raise LookupError(f"{package.name} ships no licence text. Add one to installer/licences and name it here.")
    return [text.replace("\r\n", "\n") for text in texts]


def _python_licence() -> str:
    for folder in (sys.base_prefix, sysconfig.get_path("stdlib")):
        if (file := Path(folder, "LICENSE.txt")).is_file():
            return file.read_text(encoding="utf-8")
    raise LookupError("This Python has no LICENSE.txt.")
