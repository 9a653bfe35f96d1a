"""How full each line, crew and store is in each period."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from model.arrays import Floats
from model.case.dimensions import PERIOD, SCENARIO
from model.plan.limits import RESOURCES, Limit
from model.plan.presentation.figures import PlanFigures
from model.plan.presentation.listing import Listing
from model.plan.presentation.measures import Pick
from model.plan.presentation.worth import CaseCell, cell_of
from model.text.wording import Wording

FULL = 0.9995
TIGHT = 0.9


@dataclass(frozen=True, eq=False)
class Load:
    """One line, crew, store or pool of machines at one plant."""

    figures: PlanFigures
    resource: Limit
    position: tuple[int, ...]
    """For each key of the resource but the period. The first is the plant."""
    share: Floats
    """Used over available [t,s]; NaN where there is no limit, or nothing is available."""

    @property
    def names(self) -> tuple[str, ...]:
        return self.figures.case.key_at(self.resource.keys[:-1], self.position)

    def label(self, words: Wording) -> str:
        """Without its plant: “Line Filling”, “Crew Operator” or “Storage”."""
        if len(self.names) == 1 or (self.resource.supplies and self.figures.schedules.workers.shape[1] == 1):
            return words.say(self.resource.label)
        name = words.name(self.names[1])
        return words.say("{resource} {name}", resource=words.say(self.resource.label), name=name)

    def place(self, words: Wording) -> str:
        return words.say("{resource} at {plant}", resource=self.label(words), plant=words.name(self.names[0]))

    def cell(self, period: int) -> CaseCell:
        return cell_of(self.resource.parameter, (*self.names, self.figures.case.names[PERIOD][period]))

    def in_scenario(self, scenario: str | Pick) -> Floats:
        """[t]. With all scenarios, the highest of those that can happen."""
        chances = self.figures.inputs.probability
        if scenario is Pick.ALL:
            return self.share[:, chances > 0].max(axis=1)
        if scenario is Pick.EXPECTED:
            return self.share @ chances
        return self.share[:, self.figures.case.names[SCENARIO].index(scenario)]


@lru_cache(maxsize=4)
def loads_of(figures: PlanFigures) -> tuple[Load, ...]:
    """Of all that is both limited and used, plant by plant."""
    loads = []
    for resource in RESOURCES:
        available = figures.available(resource)[..., None]
        share = figures.used(resource) / np.where((available > 0) & np.isfinite(available), available, np.nan)
        for position in map(tuple, np.argwhere((share > 0).any(axis=(-2, -1))).tolist()):
            loads.append(Load(figures, resource, position, share[position]))
    return tuple(sorted(loads, key=lambda load: load.position[0]))


def in_percent(share: Floats) -> Floats:
    """Whole numbers, of which only a full load's is 100."""
    return np.where(share >= FULL, np.round(100 * share), np.minimum(np.round(100 * share), 99))


def loads_listing(figures: PlanFigures, scenario: str | Pick, words: Wording) -> Listing:
    """A row for each of `loads_of`."""
    rows = [
        [load.names[0], load.label(words), *in_percent(load.in_scenario(scenario)).tolist()]
        for load in loads_of(figures)
    ]
    headings = [words.say("Plant"), words.say("Load (%)"), *figures.case.names[PERIOD]]
    return Listing(headings, rows, frozen=2, row_decimals=[0] * len(rows))


def loads_remark(words: Wording) -> str:
    return words.say(
        "Percent of capacity used: red is full, amber {tight} or more. A crew's capacity includes its overtime.",
        tight=words.percent(TIGHT, 0),
    )
