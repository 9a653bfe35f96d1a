"""Whole set-ups from the relaxation: a few are fixed at a time, and the multipliers answer."""

from dataclasses import replace

import numpy as np

from model.arrays import Flags, Floats
from model.solve.clock import Clock
from model.solve.plan_model import PlanModel, Point
from model.solve.relaxation.descent import Descent
from model.solve.search.settling import any_completion, filled_in

_STEPS = 10
_LIKELY = 0.35
_HEATS = (1e-3, 6e-3)
_ROUNDS_A_PERIOD, _FEWEST_ROUNDS, _MOST_ROUNDS = 1.2, 4, 50


def dive(descent: Descent, model: PlanModel, clock: Clock) -> Descent:
    """A copy in which every set-up is fixed. Each round fixes some of each product's, on and off."""
    descent = descent.fork()
    rounds = int(np.clip(_ROUNDS_A_PERIOD * model.inputs.sizes[3], _FEWEST_ROUNDS, _MOST_ROUNDS))
    for rounds_left in range(rounds, 0, -1):
        decided, setup = descent.decided.copy(), descent.setup
        if not (is_open := np.isnan(decided)).any():
            break
        # Those that are clearly on, and a share of what the doubtful ones add up to.
        wanted = np.where(setup > 0.9, 1, setup / rounds_left) * is_open
        is_on = _first(-setup, is_open, np.round(wanted.sum(axis=(1, 2)) + 0.3))
        decided[is_on & (setup > (0.25 if rounds_left > 2 else 0.4))] = 1
        is_open = np.isnan(decided)
        is_off = _first(setup, is_open, np.ceil(is_open.sum(axis=(1, 2)) / rounds_left))
        decided[is_off & ((setup < 0.3) | (rounds_left == 1))] = 0
        descent.decided = decided
        descent.adjust(_STEPS, clock)
    return descent


def dive_at(heat: float, descent: Descent, model: PlanModel, clock: Clock) -> Descent:
    """A cold relaxation answers each step too slowly, and so dives badly."""
    descent = descent.fork()
    descent.heat = heat
    descent.adjust(2 * _STEPS, clock)
    return dive(descent, model, clock)


def dive_again(descent: Descent, model: PlanModel, setup: Floats, random: np.random.Generator, clock: Clock) -> Descent:
    """A dive at a random heat that keeps these set-ups, apart from those of some run of periods or of some plant."""
    descent, (_, plants, periods) = descent.fork(), setup.shape
    is_open = np.abs(np.arange(periods) - random.uniform(0, periods - 1)) <= periods * random.uniform(0.2, 0.6)
    is_open = is_open & ((np.arange(plants) == random.integers(plants)) | (random.random() < 0.5))[:, None]
    descent.decided = np.where(is_open, descent.decided, setup)
    return dive_at(float(np.exp(random.uniform(*np.log(_HEATS)))), descent, model, clock)


def first_plan(model: PlanModel, descent: Descent, clock: Clock) -> Point | None:
    """Without a dive: the likely set-ups, and one more whenever the unlikely add up to one."""
    is_likely = descent.setup > _LIKELY
    count = np.ceil((descent.setup * ~is_likely).cumsum(axis=2) - 0.3)
    setup = np.where(np.isnan(descent.decided), is_likely | (np.diff(count, axis=2, prepend=0) > 0), descent.decided)
    if model.is_vast:
        return filled_in(model, replace(model.undecided(descent.price), setup=setup), descent.levels, clock)
    return any_completion(model, descent.price, setup, None, clock)


def _first(order: Floats, among: Flags, counts: Floats) -> Flags:
    """For each product, so many of the marked cells [i,j,t], those lowest in `order` first."""
    rank = np.where(among, order, np.inf).reshape(len(order), -1).argsort(axis=1).argsort(axis=1)
    return among & (rank < counts[:, None]).reshape(order.shape)
