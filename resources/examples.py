"""The example cases that come with the program."""

from dataclasses import dataclass
from pathlib import Path

EXAMPLE_PREFIX = "example:"


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    description: str
    note: str = ""
    """What must be said wherever the case is shown."""

    @property
    def folder(self) -> Path:
        return Path(__file__).parent / "examples" / self.name


_DECLARED = (
    Example(
        "paint",
        "Larkfield Paints",
        "An invented paint maker that plans from a forecast. It builds stock for a busy summer, "
        "its price list is quarterly, and a rival follows its prices halfway.",
    ),
    Example(
        "ice-cream",
        "Fernbrook Ice Cream",
        "An invented dairy with two plants, a summer peak and two rivals who answer every price cut. "
        "It uses overtime, safety stock and a supermarket contract.",
    ),
    Example(
        "notebooks",
        "School notebooks",
        "The case study of the paper behind Firstmove. The paper prints its demand curves and a few other figures; "
        "wages, most costs and capacities, and most of the demand are assumed.",
        "Most figures in this example are assumed, so its plans are not the paper's results. From the paper come only "
        "its size, the probabilities, both sides' demand curves, the 40 working hours, the storage of 5,000, the "
        "caution of 1, the oversupply penalty of 250, Notebook 1's price bounds and its demand in M1–M4, and the "
        "unit costs of M1–M4 (printed for one plant and level and used for all; five that our scan shows as "
        "0.075–0.095 are read as 0.75–0.95).",
    ),
)

EXAMPLES: dict[str, Example] = {example.name: example for example in _DECLARED}


def example_at(source: str | Path) -> Example | None:
    """The example that a source such as "example:notebooks" names."""
    text = str(source)
    return EXAMPLES.get(text.removeprefix(EXAMPLE_PREFIX).lower()) if text.startswith(EXAMPLE_PREFIX) else None
