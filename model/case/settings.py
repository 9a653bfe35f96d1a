"""The settings of a case, and their declarations for files, editors and the reference."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto

SETTINGS_TABLE = "settings"


class RiskMeasure(StrEnum):
    DEVIATION = "deviation"
    CVAR = "cvar"


class Pricing(StrEnum):
    COMMON = "common"
    PER_PLANT = "per_plant"


@dataclass(frozen=True, kw_only=True)
class Settings:
    name: str = ""
    currency: str = ""
    risk_measure: RiskMeasure = RiskMeasure.DEVIATION
    risk_weight: float = 0.0
    cvar_level: float = 0.8
    oversupply_penalty: float | None = None
    """None is `auto`: twice the company's highest max_price."""
    pricing: Pricing = Pricing.COMMON
    price_step: float = 0.0
    whole_workers: bool = True
    firm_periods: float = 0


class SettingKind(Enum):
    TEXT = auto()
    NUMBER = auto()
    NUMBER_OR_AUTO = auto()
    CHOICE = auto()
    YES_NO = auto()


@dataclass(frozen=True)
class Setting:
    """Declares the field of `Settings` that has this name."""

    name: str
    label: str
    kind: SettingKind
    help: str
    choices: Mapping[StrEnum, str] = field(default_factory=dict)
    """The plain wording of each choice."""
    symbol: str = ""


_DECLARED = (
    Setting("name", "Name of the case", SettingKind.TEXT, "Shown in the title bar and on reports."),
    Setting("currency", "Currency", SettingKind.TEXT, "A label for money, such as EUR or thousand rial."),
    Setting(
        "risk_measure",
        "What counts as risk",
        SettingKind.CHOICE,
        "The spread counts good and bad surprises alike; the shortfall counts only the worst outcomes.",
        {
            RiskMeasure.DEVIATION: "The spread of profit around its average",
            RiskMeasure.CVAR: "The shortfall in the worst outcomes (CVaR)",
        },
    ),
    Setting(
        "risk_weight",
        "Caution",
        SettingKind.NUMBER,
        "How much expected profit you would give up for a steadier plan: at 0.2, up to 20 to take 100 off the risk. "
        "Above 0.5 (or 1, if risk is the shortfall), a plan may waste profit in a good scenario only to look steadier.",
        symbol="λ",
    ),
    Setting(
        "cvar_level",
        "Where the worst outcomes begin",
        SettingKind.NUMBER,
        "For the shortfall only: 0.8 looks at the worst 20% of outcomes.",
    ),
    Setting(
        "oversupply_penalty",
        "Penalty for each unit of oversupply",
        SettingKind.NUMBER_OR_AUTO,
        "Charged for each unit by which our sales and the rivals' exceed the market. Auto is twice our highest price.",
        symbol="ω",
    ),
    Setting(
        "pricing",
        "Prices",
        SettingKind.CHOICE,
        "Whether plants may charge different prices for a product. Rivals answer the lowest.",
        {Pricing.COMMON: "One price for all plants", Pricing.PER_PLANT: "Each plant has its own price"},
    ),
    Setting(
        "price_step",
        "Price step",
        SettingKind.NUMBER,
        "Prices are multiples of this, such as 0.05. 0 allows any price.",
    ),
    Setting("whole_workers", "Whole workers only", SettingKind.YES_NO, "If not, the plan may employ part of a worker."),
    Setting(
        "firm_periods",
        "Firm periods",
        SettingKind.NUMBER,
        "How many periods ahead production is fixed before a scenario shows itself. With 1, the first period has one "
        "production plan for all scenarios. With 0, every period is planned as if the future were known.",
    ),
)

CAUTIONS = {
    0.0: "None: go for the highest expected profit",
    0.2: "Some: give up a little profit for a steadier result",
    0.5: "Much: give up more profit for a steadier result",
}
"""Values of `risk_weight` in plain words. None is so high that throwing profit away could pay."""

SETTINGS: dict[str, Setting] = {setting.name: setting for setting in _DECLARED}
