"""One region of a vicinity as a loaded LP."""

import numpy as np

from model.arrays import Ints, any_along
from model.solve.clock import Clock
from model.solve.highs import Simplex
from model.solve.program import ABSENT
from model.solve.search.branching import branch
from model.solve.search.moves import Move
from model.solve.search.neighbourhoods import Neighbourhood
from model.solve.search.regions import Region
from model.solve.search.vicinity import Vicinity

_SETUP_URGENCY = 100


class Site:
    """All its whole numbers are held until they are searched."""

    def __init__(self, vicinity: Vicinity, region: Region, clock: Clock) -> None:
        self.vicinity, self.model, self.region, self._clock = vicinity, vicinity.model, region, clock
        self.part = part = vicinity.part(region)
        self._values = vicinity.whole.values[part.columns]
        self.size = len(part.columns)
        self._simplex = Simplex(part.program, self._values)
        self._has_steps = bool(self.model.inputs.settings.price_step)
        self._hold(np.flatnonzero(part.program.integer))
        if self._has_steps:
            self._hold(self._own(vicinity.nearby.weights))
        self.setups = vicinity.has_setup & (part.own_columns(self.model.columns["setup"]) != ABSENT)
        """Those [i,j,t] that may be switched here."""
        if not vicinity.has_part_setups:
            self._set_up(self.setups.nonzero(), switch=False)
        self.objective = float(part.program.gain @ self._values)
        self.is_sound = self._keep(self._simplex.optimise(clock, is_feasible=True))
        self._simplex.expect_small_changes()

    def try_move(self, move: Move, least_gain: float) -> bool:
        """Switch these set-ups if that gains so much. The move's cells are numbered as in the case."""
        cells = tuple(np.array(move).T)
        self._set_up(cells, switch=True)
        objective = self._simplex.optimise(self._clock, above=self.objective + least_gain)
        if objective is not None and objective > self.objective + least_gain:
            return self._keep(objective)
        self._set_up(cells, switch=False)
        self._simplex.basis = self._basis
        return False

    def search(self, area: Neighbourhood, least_gain: float, most_nodes: int, random: np.random.Generator) -> int:
        """Keep the best decisions found in the area. Returns the number of LPs solved."""
        model, inputs = self.model, self.model.inputs
        setups = self._own(model.columns["setup"][area.setups & self.setups & self.vicinity.has_part_setups])
        prices = any_along(area.setups, 1)[:, None] if inputs.has_common_price else area.setups
        prices = inputs.price_rules.with_held(prices) if self._has_steps else prices
        steps = self._own(self.vicinity.nearby.weights[prices & self._has_steps])
        columns = np.concatenate([setups, self._own(model.columns["workers"][area.crews]), steps])
        if not columns.size:
            return 0
        urgency = random.uniform(1, 3, columns.size)
        urgency[: setups.size] *= _SETUP_URGENCY
        best, lps = branch(self._simplex, columns, urgency, self.objective + least_gain, most_nodes, self._clock)
        self._simplex.basis, held = self._basis, self._values
        self._values = held if best is None else best.values
        self._hold(columns)
        if best is not None and not self._keep(self._simplex.optimise(self._clock)):
            self._values = held
            self._hold(columns)
        return lps

    def states(self, move: Move) -> list[bool]:
        """Whether each of its set-ups is on, as far as they belong to the region."""
        columns = self._own(self.model.columns["setup"][tuple(np.array(move).T)])
        return (self._values[columns] > 0.5).tolist()

    def _keep(self, objective: float | None) -> bool:
        if objective is None:
            return False
        self.vicinity.gain += objective - self.objective
        self.objective, self._values, self._basis = objective, self._simplex.values(), self._simplex.basis
        self.duals = self._simplex.marginals()[0]
        self.vicinity.whole.take_over(self.part, self._values)
        return True

    def _set_up(self, cells: tuple[Ints, ...], *, switch: bool) -> None:
        """Hold these set-ups as they are, or switched, and let nothing be made without one."""
        model, program = self.model, self.part.program
        setup = self.part.own_columns(model.columns["setup"][cells])
        is_on = (self._values[setup] > 0.5) != switch
        self._simplex.set_bounds(setup, 1.0 * is_on, 1.0 * is_on)
        make = self.part.own_columns(np.moveaxis(model.columns["make"], 3, 2)[cells])
        most = np.where(is_on[:, None, None], program.upper[make], 0)
        self._simplex.set_bounds(make[make != ABSENT], program.lower[make[make != ABSENT]], most[make != ABSENT])

    def _hold(self, columns: Ints) -> None:
        self._simplex.set_bounds(columns, np.round(self._values[columns]), np.round(self._values[columns]))

    def _own(self, columns: Ints) -> Ints:
        own = self.part.own_columns(columns)
        return own[own != ABSENT]
