"""The pages on which names are added, renamed, reordered, duplicated and deleted."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QPushButton

from model.case.declarations import Table, TextColumn
from model.case.dimensions import PERIOD
from model.case.edits import names as edits_names
from model.case.edits.following import with_followers
from model.case.edits.plants import set_shut, shut_periods
from model.case.edits.values import normalise_probabilities
from model.case.resolution import Key
from model.case.schema import COLUMNS, TABLES
from model.case.sheets import SHEETS, SubjectSheet
from model.case.what_ifs import by_name
from model.checks.entries import PROBABILITY_TOLERANCE
from model.studies.usual_what_ifs import described
from model.text.wording import isolated
from ui.document import Document
from ui.editors.list_model import NAME, ListModel
from ui.editors.outline import Outline
from ui.editors.page import button
from ui.editors.sheet_model import SheetColumn
from ui.editors.sheet_page import SheetPage
from ui.editors.shutdown_dialog import ShutdownDialog
from ui.text import figure, translated
from ui.theme import Status
from ui.widgets.entry_text import names_in, shown_value, title_of, word_for, words_for
from ui.widgets.notice import Notice, StatusLabel
from ui.widgets.questions import ask
from ui.widgets.words import WORDS

_MOST_NAMED = 3


class ListPage(SheetPage):
    sheet: ListModel

    def __init__(self, document: Document, outline: Outline, table: Table) -> None:
        declared = SHEETS.get(table.name) or SubjectSheet(table.name, table.keys, {"": ()})
        super().__init__(ListModel(document, table), outline, declared, table.name, translated(table.help))
        self._dimension = self.sheet.dimension
        self.buttons: dict[str, QPushButton] = {}
        if self.tabs.count() > 1:
            self.tools.addStretch()
        for name, label, keys, run in (
            ("add", self.tr("Add"), "Ctrl++", self._add),
            ("rename", self.tr("Rename"), "", self._rename),
            ("duplicate", self.tr("Duplicate"), "", self._duplicate),
            ("up", self.tr("Move up"), "Alt+Up", lambda: self._move(-1)),
            ("down", self.tr("Move down"), "Alt+Down", lambda: self._move(1)),
            ("delete", self.tr("Delete"), "Ctrl+-", lambda: self._delete(self._selected())),
        ):
            action = QAction(label, self, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
            action.setShortcut(QKeySequence(keys))
            action.triggered.connect(lambda _=False, run=run: self.commit_pending_edit() and run())
            self.grid.addAction(action)
            self.buttons[name] = button(label, keys, action.trigger)
            self.tools.addWidget(self.buttons[name])
        if self.tabs.count() == 1:
            self.tools.addStretch()
        self.sheet.deletion_requested.connect(self._delete)
        self.grid.selectionModel().selectionChanged.connect(self._enable_tools)

    def reveal(self, column: str, key: Key) -> None:
        self._live.catch_up()
        table, names = self.sheet.table, self.sheet.names
        if any(each.name == column for each in table.columns) and self.reveal_figure(table.name, column, key):
            return
        self.tabs.setCurrentIndex(0)
        texts = (n for n, each in enumerate(self.sheet.columns) if isinstance(each, TextColumn) and each.name == column)
        self.grid.go_to(names.index(key[0]) if key and key[0] in names else 0, next(texts, NAME))
        self.grid.setFocus()

    def _columns(self) -> list[SheetColumn]:
        """The kind comes last, so that a block of codes, names, prices and costs fits from the first column."""
        has_copies = bool(self.document.case.texts["copied_from"])
        texts = (each for each in self.sheet.table.texts if each.parameter != "copied_from" or has_copies)
        columns: list[SheetColumn] = [self._dimension, *(each for each in texts if not each.choices)]
        columns += super()._columns()
        if self.tabs.currentIndex() == 0 and "materials" in self._outline.topics:
            columns += [each for each in self.sheet.table.texts if each.choices]
        return columns

    def _refresh(self) -> None:
        super()._refresh()
        self._enable_tools()

    def _selected(self) -> list[str]:
        return [self.sheet.names[row] for row in self.grid.selection.rows() if row < len(self.sheet.names)]

    def _enable_tools(self) -> None:
        has_names = bool(self._selected())
        for tool, action in list(zip(self.buttons.values(), self.grid.actions(), strict=True))[1:]:
            tool.setEnabled(has_names)
            action.setEnabled(has_names)

    def _extend_menu(self, menu: QMenu) -> None:
        super()._extend_menu(menu)
        menu.addSeparator()
        menu.addActions(self.grid.actions())

    def _add(self) -> None:
        names = self.sheet.names
        ends_in_number = names and names[-1][-1].isdigit()
        name = edits_names.next_name(
            names, names[-1] if ends_in_number else f"{title_of(self._dimension)} {len(names)}"
        )
        case = edits_names.add_names(self.document.case, self._dimension, [name])
        self.document.edit(self._label(self.tr("Add {names}"), [name]), with_followers(self.document.case, case))
        self._start_renaming(name)

    def _rename(self) -> None:
        self._start_renaming(self._selected()[0])

    def _duplicate(self) -> None:
        case, originals, copies = self.document.case, self._selected(), []
        for original in originals:
            copies.append(edits_names.next_name(case.names[self._dimension], original))
            case = edits_names.duplicate(case, self._dimension, original, copies[-1])
        self.document.edit(self._label(self.tr("Duplicate {names}"), originals), case)
        if len(copies) == 1:
            self._start_renaming(copies[0])
        else:
            self._select(copies)

    def _move(self, step: int) -> None:
        moved = self._selected()
        label = self.tr("Move {names} up") if step < 0 else self.tr("Move {names} down")
        self.document.edit(
            self._label(label, moved), edits_names.move(self.document.case, self._dimension, moved, step)
        )
        self._select(moved)

    def _delete(self, names: list[str]) -> None:
        lost = self._lost_with(set(names))
        explanation = "\n".join([*lost, self.tr("You can undo this.")])
        if lost and not ask(
            self, self._label(self.tr("Delete {names}?"), names), explanation, drastic=self.tr("Delete")
        ):
            return
        row = self.sheet.names.index(names[0])
        case = edits_names.delete(self.document.case, self._dimension, set(names))
        self.document.edit(self._label(self.tr("Delete {names}"), names), case)
        self.grid.go_to(row, NAME)
        self.grid.setFocus()
        if not lost:
            self.notice.show_notice(Notice(self._label(self.tr("Deleted {names}. No figures went with it."), names)))

    def _lost_with(self, names: set[str]) -> list[str]:
        """Lines that list the figures and the rows of what-ifs that name them."""
        case, lines = self.document.case, []
        if counts := edits_names.entered_for(case, self._dimension, names):
            tables = (f"{translated(TABLES[name].label)}: {figure(count)}" for name, count in counts.items())
            lines += [self.tr("These figures go too:"), *tables, ""]
        if asked := by_name(edits_names.what_ifs_for(case, self._dimension, names)):
            rows = (f"{isolated(name)}: {described(changes, WORDS)}" for name, changes in asked.items())
            lines += [self.tr("These changes go from the what-ifs:"), *rows, ""]
        return lines

    def _start_renaming(self, name: str) -> None:
        self._select([name])
        self.grid.edit(self.grid.currentIndex())

    def _select(self, names: list[str]) -> None:
        cells = [self.sheet.index(self.sheet.names.index(name), NAME) for name in names]
        self.grid.go_to(cells[0].row(), NAME)
        for cell in cells[1:]:
            self.grid.selectionModel().select(QItemSelection(cell, cell), QItemSelectionModel.SelectionFlag.Select)
        self.grid.setFocus()

    def _label(self, template: str, names: list[str]) -> str:
        kind = word_for(self._dimension) if len(names) == 1 else words_for(self._dimension)
        if len(names) > _MOST_NAMED:
            return template.format(names=f"{figure(len(names))} {kind}")
        return template.format(names=f"{kind} " + ", ".join(f"“{isolated(name)}”" for name in names))


class PlantsPage(ListPage):
    def __init__(self, document: Document, outline: Outline, table: Table) -> None:
        super().__init__(document, outline, table)
        tip = self.tr("Choose the periods in which a plant makes nothing, such as a summer shutdown.")
        self.shut_button = button(self.tr("Shut in…"), tip, self._choose_shutdown)
        self.tools.addWidget(self.shut_button)
        self.shutdowns = StatusLabel(wrap=True)
        self.body.insertWidget(self.body.indexOf(self.grid), self.shutdowns)

    def _refresh(self) -> None:
        super()._refresh()
        case, text = self.document.case, self.tr("{plant} is shut in {periods}.")
        shut = {plant: periods for plant in self.sheet.names if (periods := shut_periods(case, plant))}
        lines = [text.format(plant=isolated(plant), periods=names_in(tuple(shut[plant]))) for plant in shut]
        self.shutdowns.show_status(" ".join(lines), Status.NOTE)
        self.shut_button.setEnabled(bool(self.sheet.names and case.names[PERIOD]))

    def _choose_shutdown(self) -> None:
        if not self.commit_pending_edit():
            return
        case, plant = self.document.case, (self._selected() or self.sheet.names)[0]
        dialog = ShutdownDialog(self, plant, case.names[PERIOD], shut_periods(case, plant))
        if dialog.exec():
            label = self.tr("Change when {plant} is shut").format(plant=isolated(plant))
            self.document.edit(label, set_shut(case, plant, dialog.chosen()))
        dialog.deleteLater()


class ScenariosPage(ListPage):
    def __init__(self, document: Document, outline: Outline, table: Table) -> None:
        super().__init__(document, outline, table)
        self.total = StatusLabel()
        self.normalise_button = button(
            self.tr("Normalise"),
            self.tr("Scale the probabilities, in proportion, so that they sum to 100%."),
            lambda: self.grid.selection.attempt(lambda _: self._normalise()),
        )
        self.tools.addWidget(self.total)
        self.tools.addWidget(self.normalise_button)

    def _refresh(self) -> None:
        super()._refresh()
        probabilities = self.document.case.values("probability")
        total = float(np.nansum(probabilities))
        is_sound = abs(probabilities.sum() - 1) <= PROBABILITY_TOLERANCE
        text = (
            self.tr("Sum of probabilities: {sum}")
            if is_sound
            else self.tr("Sum of probabilities: {sum} (must be 100%)")
        )
        if np.isnan(probabilities).any():
            text = self.tr("Sum of probabilities: {sum} (some are missing)")
        self.total.show_status(
            text.format(sum=shown_value(total, COLUMNS["probability"])), Status.GOOD if is_sound else Status.ERROR
        )
        self.normalise_button.setEnabled(probabilities.size > 0 and not is_sound)

    def _normalise(self) -> None:
        self.document.edit(self.tr("Normalise the probabilities"), normalise_probabilities(self.document.case))
        self.grid.setFocus()
