"""What a company may or may not have, each as a plain question. Until it does, none of it is shown."""

from dataclasses import dataclass

from model.case.case import Case
from model.case.declarations import ProductKind
from model.case.dimensions import LEVEL, MACHINE, RIVAL
from model.case.schema import TABLES


@dataclass(frozen=True)
class Topic:
    name: str
    heading: str
    question: str
    tables: tuple[str, ...]
    """Those that a yes adds to the side bar."""
    sheet: str = ""
    """The sheet that gains columns, if no table is added."""
    parameters: tuple[str, ...] = ()
    """Those that show it to be in use, if not all of its tables'."""

    def is_in_use(self, case: Case) -> bool:
        parameters = self.parameters or [column.parameter for name in self.tables for column in TABLES[name].columns]
        return any(case.entries[parameter] for parameter in parameters) or self._has_names(case)

    def _has_names(self, case: Case) -> bool:
        match self.name:
            case "rivals":
                return bool(case.names[RIVAL])
            case "lines":
                return bool(case.names[MACHINE])
            case "levels":
                return len(case.names[LEVEL]) > 1
            case "materials":
                return bool(case.texts["kind"]) and not case.is_of_kind(ProductKind.SOLD).all()
        return False


# fmt: off
_DECLARED = (
    Topic("rivals", "Selling", "Do rivals' prices affect your sales?", ("rivals", "rival_prices", "rival_curves")),
    Topic("price_rules", "Selling", "Is there a limit to each price change?", ("price_rules",)),
    Topic("market", "Selling", "Is the whole market of a known size?", ("market",)),
    Topic("commitments", "Selling", "Do contracts oblige you to sell certain amounts?", ("commitments",)),
    Topic("backlog", "Selling", "Will customers wait for a late delivery?", ("backlog",)),
    Topic("lines", "Making", "Do production lines limit what you can make?", ("machines",),
          parameters=("line_hours", "line_setup_hours", "line_capacity")),
    Topic("materials", "Making", "Do you plan materials or components?", ("recipes", "purchases")),
    Topic("setups", "Making", "Do you have set-up costs, or smallest batches?", ("setups",),
          parameters=("setup_cost", "setup_hours", "min_make", "min_batch")),
    Topic("subcontracting", "Making", "Do you buy in finished units?", ("subcontracting",)),
    Topic("overtime", "People", "Do you work overtime?", (), "crews", ("overtime_limit", "overtime_cost")),
    Topic("levels", "People", "Do grades of worker differ in speed or pay?", ("levels",)),
    Topic("stock_targets", "Stock", "Has a plant a minimum or a maximum stock?", ("stock_targets",)),
    Topic("shipping", "Stock", "Do you ship between plants?", ("transfers",)),
)
# fmt: on

TOPICS: dict[str, Topic] = {topic.name: topic for topic in _DECLARED}
