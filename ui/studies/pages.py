"""The study pages, in the order of the side bar. Cheap to import: a page loads when it is first opened."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from model.solve.outcomes import SolveOptions
from ui.document import Document
from ui.text import translated
from ui.worker import Worker

Factory = Callable[[Document, Worker, Callable[[], SolveOptions]], QWidget]

_LABELS = {"oversupply": "Oversupply", "risk": "Risk", "competition": "Competition"}


def _page(name: str, document: Document, worker: Worker, options: Callable[[], SolveOptions]) -> QWidget:
    from model.studies.study import StudyKind
    from ui.studies.study_page import StudyPage

    return StudyPage(StudyKind(name), document, worker, options)


def _what_ifs(document: Document, worker: Worker, options: Callable[[], SolveOptions]) -> QWidget:
    from ui.studies.what_ifs_page import WhatIfsPage

    return WhatIfsPage(document, worker, options)


STUDY_PAGES: tuple[tuple[str, str, Factory], ...] = (
    ("what-ifs", translated("What-ifs"), _what_ifs),
    *((name, translated(label), partial(_page, name)) for name, label in _LABELS.items()),
)
