"""Seeded random cases. Each optional table and setting is a feature that can be switched on alone or with others."""

import math

import numpy as np

from model.case.case import Case
from model.case.declarations import Dimension
from model.case.schema import TABLE_OF
from model.case.settings import Pricing, RiskMeasure, Settings

FEATURES = (
    "initial_stock",
    "min_stock",
    "commitments",
    "overtime",
    "buying_in",
    "backlog",
    "setup_hours",
    "production_limits",
    "head_count_limits",
    "per_plant",
    "price_step",
    "cvar",
    "high_caution",
    "low_penalty",
    "part_workers",
    "no_capacity",
)


def random_case(seed, features=(), sizes=None):
    """`sizes` counts products, plants, rivals, levels, periods and scenarios; by default SCIP can prove the case."""
    random = np.random.default_rng(seed)
    if sizes is None:
        products, plants = [(1, 1), (1, 2), (2, 1)][1 if "per_plant" in features else random.integers(3)]
        periods = 2 if products * plants > 1 else 3
        sizes = (products, plants, random.integers(3), random.integers(1, 3), periods, random.integers(2, 4))
    names = {key: tuple(f"{key} {n + 1}" for n in range(count)) for key, count in zip(Dimension, sizes, strict=True)}
    figures = _figures(random, *sizes)
    _add_options(random, figures, features)
    settings = Settings(
        risk_measure=RiskMeasure.CVAR if "cvar" in features else RiskMeasure.DEVIATION,
        risk_weight=random.uniform(1, 2) if "high_caution" in features else random.uniform(0, 0.5),
        cvar_level=random.uniform(0.3, 0.9),
        oversupply_penalty=random.uniform(0, 15) if "low_penalty" in features else None,
        pricing=Pricing.PER_PLANT if "per_plant" in features else Pricing.COMMON,
        price_step=float(random.choice([0.1, 1, 2.5])) if "price_step" in features else 0,
        whole_workers="part_workers" not in features,
    )
    return case_of(names, figures, settings)


def case_of(names, figures, settings):
    """A case from an array for each parameter, which broadcasts to its table."""
    frame, entries = Case(names), {}
    for parameter, values in figures.items():
        keys = TABLE_OF[parameter].keys
        cells = np.ndenumerate(np.broadcast_to(values, frame.shape(keys)))
        entries[parameter] = {frame.key_at(keys, index): float(value) for index, value in cells}
    return Case(names, entries, settings)


def _figures(random, products, plants, rivals, levels, periods, scenarios):
    between = random.uniform
    price, volume = between(20, 60, (products, 1, 1)), between(200, 600, (products, 1, 1))
    season = volume * between(0.6, 1.4, (products, 1, periods))
    own, theirs = season * between(0.7, 1.3, (products, plants, 1)), season * between(0.3, 0.8, (products, rivals, 1))
    labour = between(0.5, 1.5, (products, 1)) * between(0.8, 1.1, levels)
    machine = between(0.05, 0.15, (products, 1)) * between(0.9, 1.1, levels)
    lowest_rival = price * between(0.4, 0.9, (products, rivals, 1))
    market = (own.sum(axis=1) + theirs.sum(axis=1))[..., None]
    return {
        "probability": random.dirichlet(np.full(scenarios, 4)),
        "volume": between(0.5, 1.5, products),
        "demand": market * between(0.6, 1.3, scenarios) * between(0.9, 1.1, (products, periods, scenarios)),
        "base_demand": 2.5 * own,
        "own_slope": own / price * between(1.6, 2.4, (products, plants, 1)),
        "cross_slope": own / price * between(0, 0.7, (products, plants, 1)),
        "min_price": price * between(0.4, 0.7, (products, plants, 1)),
        "max_price": price * between(1, 2, (products, plants, 1)),
        "rival_base_demand": 2 * theirs,
        "rival_own_slope": theirs / price * between(1.5, 2.5, (products, rivals, 1)),
        "rival_cross_slope": theirs / price * between(0, 0.9, (products, rivals, 1)),
        "rival_min_price": lowest_rival,
        "rival_max_price": lowest_rival * between(1, 1.8, (products, rivals, 1)),
        "rival_capacity": theirs.sum(axis=1) * between(0.5, 1.5, (products, 1)),
        "labour_hours": labour,
        "machine_hours": machine,
        "working_hours": 160,
        "machine_capacity": float(machine[:, 0] @ volume.ravel()) * between(0.9, 2, (plants, 1)),
        "storage": volume.sum() * between(0.3, 1.5, (plants, 1)),
        "unit_cost": price[..., None, None] * between(0.2, 0.35, (products, plants, 1, 1, scenarios)),
        "setup_cost": price * volume * between(0.02, 0.15, (products, plants, 1)),
        "holding_cost": price[..., None] * between(0.01, 0.06, (products, 1, 1, scenarios)),
        "wage": between(500, 800, (plants, levels, 1, 1)) * between(0.95, 1.05, scenarios),
        "hire_cost": between(100, 600),
        "fire_cost": between(200, 1200),
        "initial_workers": np.round(
            float(labour[:, 0] @ volume.ravel()) / 160 / levels * between(0.3, 1.5, (plants, levels))
        ),
    }


def _add_options(random, figures, features):
    def sometimes(values, otherwise=0.0):
        return np.where(random.random(np.shape(values)) < 0.6, values, otherwise)

    between, usual = random.uniform, figures["base_demand"] / 2.5
    price, crews = figures["min_price"] / 0.55, (*figures["initial_workers"].shape, usual.shape[2])
    staff = figures["initial_workers"][..., None] + 1
    options = {
        "initial_stock": {"initial_stock": usual[..., 0] * between(0, 1.2, usual.shape[:2])},
        "min_stock": {"min_stock": sometimes(usual * between(0, 0.4, usual.shape))},
        "commitments": {"min_sales": sometimes(usual.sum(axis=1) * between(0.2, 1.2, usual[:, 0].shape))[..., None]},
        "overtime": {
            "overtime_limit": sometimes(between(5, 40, crews), random.choice([0, math.inf])),
            "overtime_cost": between(4, 9),
        },
        "buying_in": {
            "max_bought": sometimes(usual * between(0, 0.5), random.choice([0, math.inf])),
            "bought_cost": price * between(0.3, 0.7),
        },
        "backlog": {
            "max_backlog": sometimes(usual * between(0, 0.6), random.choice([0, math.inf])),
            "backlog_cost": price * between(0, 0.05),
        },
        "setup_hours": {"setup_hours": figures["machine_capacity"] * between(0, 0.3, usual.shape) / len(usual)},
        "production_limits": {
            "max_make": sometimes(usual * between(0.4, 1.5, usual.shape), random.choice([0, math.inf]))
        },
        "head_count_limits": {
            "min_workers": sometimes(np.floor(staff * between(0, 1, crews))),
            "max_workers": staff + random.integers(0, 2, crews),
        },
        "no_capacity": {"machine_capacity": math.inf, "storage": math.inf, "rival_capacity": math.inf},
    }
    for feature in features:
        figures |= options.get(feature, {})
