"""The workforce's part of the relaxation: each crew earns the rent on its hours, less its pay."""

import copy
from dataclasses import dataclass
from typing import Self

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings
from model.solve.relaxation.priced_rows import ByName
from model.solve.relaxation.smoothing import soft_plus


@dataclass(frozen=True)
class Staffing:
    value: float
    workers: Floats
    overtime: Floats


class Crews:
    def __init__(self, inputs: Inputs, ceilings: Ceilings) -> None:
        self._inputs = inputs
        is_unlimited = np.isinf(inputs.overtime_limit)
        self._overtime_each = np.where(is_unlimited, 0, inputs.overtime_limit)[..., None]
        self._overtime_anyway = (is_unlimited & (inputs.worker_range[1] > 0))[..., None] * ceilings.hours
        # Capping a crew at what its busiest period could use breaks no rule and adds no cost.
        each = np.where(inputs.working_hours > 0, inputs.working_hours, self._overtime_each[..., 0])
        needed = np.divide(ceilings.hours.max(axis=3), each, out=np.zeros(each.shape), where=each > 0)
        self.fewest, most = inputs.worker_range
        enough = np.maximum(np.maximum(needed, self.fewest).max(axis=2), inputs.initial_workers)
        self.most = np.minimum(most, np.ceil(enough)[..., None])

    def within(self, fewest: Floats, most: Floats) -> Self:
        narrowed = copy.copy(self)
        narrowed.fewest, narrowed.most = fewest, most
        return narrowed

    def smoothed(
        self, costs: ByName, head_count: Floats, centre: Floats, give: Floats, temperature: Floats
    ) -> Staffing:
        """Hiring is priced by `head_count`, and each crew strays from `centre` by `give` for each unit it earns."""
        earnings, premium, worked = self._earnings(costs, temperature)
        earnings -= head_count
        earnings[..., :-1] += head_count[..., 1:]
        workers = np.clip(centre + give * earnings, self.fewest, self.most)
        value = (
            (earnings * workers - (workers - centre) ** 2 / (2 * give)).sum()
            + (head_count[..., 0] * self._inputs.initial_workers).sum()
            + (premium * self._overtime_anyway).sum()
        )
        return Staffing(
            float(value), workers, worked * (self._overtime_each * workers[..., None] + self._overtime_anyway)
        )

    def best_value(self, costs: ByName) -> Floats:
        """The most that each crew […,j,k] can earn.

        A head count is a stack of posts, each filled or not in each period, and its costs add up over the posts. So
        each band of posts with the same limits is a two-state dynamic program.
        """
        inputs = self._inputs
        earnings, premium, _ = self._earnings(costs, np.array(1e-12))
        initial = inputs.initial_workers[..., None]
        edges = np.sort(np.concatenate([0 * initial, initial, self.fewest, self.most], axis=2), axis=2)
        post = (edges[..., 1:] + edges[..., :-1]) / 2
        filled, empty = np.where(post < initial, 0, -np.inf), np.where(post < initial, -np.inf, 0)
        for t in range(earnings.shape[-1]):
            now = slice(t, t + 1)
            filled, empty = (
                np.maximum(filled, empty - inputs.hire_cost[..., now]) + earnings[..., now],
                np.maximum(empty, filled - inputs.fire_cost[..., now]),
            )
            filled = np.where(post > self.most[..., now], -np.inf, filled)
            empty = np.where(post < self.fewest[..., now], -np.inf, empty)
        posts = (np.maximum(filled, empty) * np.diff(edges)).sum(axis=-1)
        return posts + (premium * self._overtime_anyway).sum(axis=(-2, -1))

    def _earnings(self, costs: ByName, temperature: Floats) -> tuple[Floats, Floats, Floats]:
        """What one worker earns [j,k,t], what an hour of overtime earns, and whether it is worked."""
        premium, worked = soft_plus(-costs["overtime"], temperature)
        return (premium * self._overtime_each).sum(axis=-1) - costs["workers"], premium, worked
