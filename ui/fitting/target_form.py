"""Which products, sellers and periods a curve is for, and how it is scaled for them."""

from collections.abc import Collection, Sequence
from itertools import compress

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QHBoxLayout, QLineEdit, QListWidget, QVBoxLayout, QWidget

from model.case.case import Case
from model.case.declarations import ProductKind
from model.case.dimensions import Dimension
from model.market.fit_target import Target, takes_elasticities
from model.text.names import name_key
from ui.text import translated
from ui.widgets.entry_text import read_number
from ui.widgets.parts import paragraph
from ui.widgets.words import WORDS

Check = Qt.CheckState


class NameChecklist(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.every, self.list = QCheckBox(), QListWidget()
        self.list.setUniformItemSizes(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setFixedHeight(5 * (self.fontMetrics().height() + 4))
        self._names: Sequence[str] = ()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.every)
        layout.addWidget(self.list)
        self.every.clicked.connect(lambda is_checked: self.choose(self._names if is_checked else ()))
        self.list.itemChanged.connect(self._follow_items)

    @property
    def chosen(self) -> tuple[str, ...]:
        return tuple(name for n, name in enumerate(self._names) if self.list.item(n).checkState() == Check.Checked)

    def offer(self, dimension: Dimension, names: Sequence[str], *, all_chosen: bool) -> None:
        self._names = names
        self.every.setText(self.tr("All {names}").format(names=translated(dimension.list_name)))
        self.list.setAccessibleName(translated(dimension.list_name))
        self.list.clear()
        self.list.addItems(names)
        self.choose(names if all_chosen or len(names) == 1 else ())

    def choose(self, chosen: Collection[str]) -> None:
        self.list.blockSignals(True)
        for n, name in enumerate(self._names):
            self.list.item(n).setCheckState(Check.Checked if name in chosen else Check.Unchecked)
        self.list.blockSignals(False)
        if self.chosen:
            self.list.scrollToItem(self.list.item(self._names.index(self.chosen[0])))
        self._follow_items()

    def _follow_items(self) -> None:
        self.every.setChecked(bool(self._names) and len(self.chosen) == len(self._names))
        self.changed.emit()


class TargetForm(QWidget):
    changed = Signal()

    def __init__(self, case: Case) -> None:
        super().__init__()
        self._case, self._seller = case, Dimension.PLANT
        self.products, self.sellers, self.periods = NameChecklist(), NameChecklist(), NameChecklist()
        self.period_length, self.share = QLineEdit(placeholderText="1"), QLineEdit()
        # A history is usually of one product, so the others are not overwritten unless they are asked for.
        sold = list(compress(case.names[Dimension.PRODUCT], case.is_of_kind(ProductKind.SOLD)))
        self.products.offer(Dimension.PRODUCT, sold, all_chosen=False)
        self.periods.offer(Dimension.PERIOD, case.names[Dimension.PERIOD], all_chosen=True)

        scaling = QWidget()
        form = QFormLayout(scaling)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(2)
        length = self.tr("How many rows of history make one period of the plan: {weeks} from weeks to months.")
        share = self.tr("The part of these sales that each one ticked gets. Empty for equal shares.")
        for label, field, hint in (
            (self.tr("Period length"), self.period_length, length.format(weeks=WORDS.number(4.35))),
            (self.tr("Share (%)"), self.share, share),
        ):
            field.setMaximumWidth(110)
            field.textChanged.connect(self.changed)
            form.addRow(label, field)
            form.addRow(paragraph(hint, muted=True))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for names in (self.products, self.sellers, self.periods):
            names.changed.connect(self.changed)
            layout.addWidget(names, 2)
        layout.addSpacing(8)
        layout.addWidget(scaling, 4)
        if takes_elasticities(case):
            # A percentage is the same for any plant and any length of period.
            scaling.hide()
            self.sellers.hide()
        self.sellers.changed.connect(self._suggest_share)

    def offer_sellers(self, seller: Dimension) -> None:
        self._seller = seller
        self.sellers.offer(seller, self._case.names[seller], all_chosen=seller is Dimension.PLANT)

    def choose_product(self, name: str) -> None:
        """Tick the case's product of this name alone; none if there is none, unless the case has only one."""
        products = self._case.names[Dimension.PRODUCT]
        self.products.choose([each for each in products if name_key(each) == name_key(name) or len(products) == 1])

    def target(self) -> Target:
        """Raises `EditError`."""
        length, share = self.period_length.text().strip(), self.share.text().strip(" %٪")
        return Target(
            seller=self._seller,
            products=self.products.chosen,
            sellers=self.sellers.chosen,
            periods=self.periods.chosen,
            period_length=read_number(length) if length else 1.0,
            share=read_number(share) / 100 if share else self._equal_share,
        )

    @property
    def _equal_share(self) -> float:
        return 1 / max(len(self.sellers.chosen), 1)

    def _suggest_share(self) -> None:
        self.share.setPlaceholderText(WORDS.number(100 * self._equal_share))
