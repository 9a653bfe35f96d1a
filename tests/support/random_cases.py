"""Seeded random cases. Each optional table and setting is a feature that can be switched on alone or with others."""

import math

import numpy as np

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.edits.names import add_names
from model.case.resolution import ALL
from model.case.schema import TABLE_OF
from model.case.settings import Pricing, RiskMeasure, Settings
from model.plan.schedules import COST_LINES
from tests.support.cases import numbered_names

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
    "forecast",
    "plant_forecast",
    "rival_details",
    "no_market",
    "demand_factors",
    "firm_periods",
    "price_rules",
    "held_prices",
    "stock_cover",
    "dips",
    "max_stock",
    "owed",
    "lines",
    "batches",
    "minimum_production",
    "transfers",
    "recipes",
)
DEMANDING = (
    "commitments",
    "production_limits",
    "minimum_production",
    "max_stock",
    "stock_cover",
    "owed",
    "price_rules",
)
"""Together they seldom leave any plan."""
TOGETHER = tuple(feature for feature in FEATURES if feature not in DEMANDING)
DEGENERATE = ("zero_costs", "zero_capacity", "free_lanes", "dear_inputs")
_NEED_A_FORECAST = {"forecast", "plant_forecast", "rival_details", "stock_cover", "dips"}


def random_case(seed, features=(), sizes=None):
    """`sizes` counts products, plants, rivals, levels, periods and scenarios; by default SCIP can prove the case."""
    random = np.random.default_rng(seed)
    if sizes is None:
        products, plants = [(1, 1), (1, 2), (2, 1)][
            1 if {"per_plant", "transfers", "free_lanes"} & {*features} else random.integers(3)
        ]
        periods = 2 if products * plants > 1 else 3
        sizes = (products, plants, random.integers(3), random.integers(1, 3), periods, random.integers(2, 4))
    names = numbered_names(
        **dict(zip(("product", "plant", "rival", "level", "period", "scenario"), sizes, strict=True))
    )
    figures = _figures(random, *sizes)
    _add_options(random, figures, features)
    if _NEED_A_FORECAST & {*features}:
        _use_forecast(random, figures, features)
    if "lines" in features:
        names |= numbered_names(machine=2)
    settings = Settings(
        risk_measure=RiskMeasure.CVAR if "cvar" in features else RiskMeasure.DEVIATION,
        risk_weight=random.uniform(1, 2) if "high_caution" in features else random.uniform(0, 0.5),
        cvar_level=random.uniform(0.3, 0.9),
        oversupply_penalty=random.uniform(0, 15) if "low_penalty" in features else None,
        pricing=Pricing.PER_PLANT if "per_plant" in features else Pricing.COMMON,
        price_step=float(random.choice([0.1, 1, 2.5])) if "price_step" in features else 0,
        whole_workers="part_workers" not in features,
        firm_periods=int(random.integers(1, 3)) if "firm_periods" in features else 0,
    )
    case = case_of(names, figures, settings)
    if {"recipes", "dear_inputs"} & {*features}:
        case = _with_recipes(random, case, figures, features)
    return _degenerated(random, case, features)


def case_of(names, figures, settings):
    """A case from an array for each parameter, which broadcasts to its table."""
    frame, entries = Case(names), {}
    for parameter, values in figures.items():
        keys = TABLE_OF[parameter].keys
        cells = np.ndenumerate(np.broadcast_to(values, frame.shape(keys)))
        entries[parameter] = {frame.key_at(keys, index): float(value) for index, value in cells if not np.isnan(value)}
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

    (products, plants, periods), scenarios = usual.shape, len(figures["probability"])
    middle = (figures["min_price"].max(axis=1) + figures["max_price"].min(axis=1)) / 2
    line_hours = between(0.05, 0.15, (products, plants, 2))

    def pinned(values):
        """One cell, in one scenario."""
        pins = np.full((*values.shape, scenarios), math.nan)
        cell = tuple(random.integers(pins.shape))
        pins[cell] = values[cell[:-1]]
        return pins

    further = {
        "no_market": lambda: {"demand": math.nan},
        "demand_factors": lambda: {"demand_factor": between(0.5, 1.4, (products, periods, scenarios))},
        "price_rules": lambda: {
            "max_rise": sometimes(between(0, 0.1, (products, periods)), math.inf),
            "max_cut": sometimes(between(0, 0.1, (products, periods)), math.inf),
            "initial_price": sometimes(np.round(middle[:, 0] / 5) * 5, math.nan),
        },
        "held_prices": lambda: dict.fromkeys(("max_rise", "max_cut"), np.where(np.arange(periods) % 2, 0, 0.2)),
        "max_stock": lambda: {"max_stock": sometimes(usual * between(0.1, 0.8, usual.shape), math.inf)},
        "pins": lambda: {
            "pinned_price": np.where(np.arange(periods) == 1, middle, math.nan),
            "pinned_make": pinned(usual * between(0, 3, usual.shape)),
            "pinned_stock": pinned(usual * between(0, 2, usual.shape)),
            "pinned_sales": pinned(usual[:, 0] * between(0, 0.5, (products, periods))),
        },
        "owed": lambda: {"initial_owed": usual[..., 0] * between(0, 0.5, (products, plants))},
        "lines": lambda: {
            "line_hours": sometimes(line_hours),
            "line_setup_hours": sometimes(line_hours * usual[..., :1] * 0.2),
            "line_capacity": (line_hours * usual[..., :1]).sum(axis=0)[..., None]
            * between(0.6, 1.6, (plants, 2, periods)),
        },
        "batches": lambda: {"min_batch": sometimes(usual * between(0.5, 1.8, usual.shape))},
        "minimum_production": lambda: {"min_make": sometimes(usual * between(0, 0.9, usual.shape))},
        "transfers": lambda: {
            "max_shipped": sometimes(usual[:, :, None] * between(0, 1, (products, plants, plants, periods)), math.inf),
            "shipping_cost": price[:, :1, None] * between(0, 0.06, (products, plants, plants, 1)),
        },
    }
    for feature in features:
        figures |= further.get(feature, dict)()
    if "firm_periods" in features:
        _make_scenarios_alike_at_first(random, figures)


def _make_scenarios_alike_at_first(random, figures):
    """The first two scenarios stay alike for a while, so that the tree has more than its root."""
    alike_for, periods = random.integers(3), figures["base_demand"].shape[2]
    for parameter in ("demand", "demand_factor", "unit_cost", "holding_cost", "wage"):
        if np.ndim(values := figures.get(parameter, 0)):
            values = figures[parameter] = np.broadcast_to(
                values, (*values.shape[:-2], periods, values.shape[-1])
            ).copy()
            values[..., :alike_for, 1:2] = values[..., :alike_for, :1]


def _use_forecast(random, figures, features):
    """Replaces the curves."""
    between = random.uniform
    usual, theirs = figures.pop("base_demand") / 2.5, figures.pop("rival_base_demand") / 2
    for parameter in ("own_slope", "cross_slope", "rival_own_slope", "rival_cross_slope"):
        del figures[parameter]
    price = figures["min_price"].mean(axis=1) / 0.55 * between(0.95, 1.05, usual[:, 0].shape)
    is_by_plant = {"plant_forecast", "per_plant"} & {*features}
    figures |= {"plant_forecast": usual} if is_by_plant else {"forecast": usual.sum(axis=1)}
    today = price[:, None] * between(0.8, 1.2, theirs.shape)
    figures |= {
        "list_price": price,
        "own_elasticity": between(0.5, 3, price.shape),
        "cross_elasticity": between(0, 0.8, price.shape),
        "rival_list_price": today,
        "rival_follows": between(0, 1, theirs.shape),
    }
    if "rival_details" in features:
        figures["rival_list_price"] = np.where(random.random(today.shape) < 0.8, today, math.nan)
        figures |= {"rival_expected_price": today * between(0.9, 1.1, today.shape), "rival_units": theirs}
    else:
        figures |= dict.fromkeys(("demand", "rival_capacity", "rival_min_price", "rival_max_price"), math.nan)
    if {"stock_cover", "dips"} & {*features}:
        figures["cover_periods"] = between(0, 0.4, price.shape)
    if "dips" in features:
        figures["shortfall_cost"] = np.where(random.random(price.shape) < 0.8, price * between(0, 0.15), math.inf)


def _with_recipes(random, case, figures, features):
    """Adds a component, made of a material, that the products use beside the material itself."""
    between, sold = random.uniform, case.names[Dimension.PRODUCT]
    usual, price = 400.0, float(figures["min_price"].mean())
    case = add_names(case, Dimension.PRODUCT, ["part", "stuff"])
    case = case.with_texts("kind", {("part",): "component", ("stuff",): "material"})
    holding = price * (0.2 if "dear_inputs" in features else 0.003)
    recipe = {(name, used): between(0.3, 1.5) for name in sold for used in ("part", "stuff")}
    given = {
        "recipe": recipe | {("part", "stuff"): between(0.3, 1)},
        "volume": {("part",): between(0, 0.6), ("stuff",): between(0, 0.3)},
        "unit_cost": {("part", *[ALL] * 4): price * between(0, 0.05)},
        "labour_hours": {("part", ALL): between(0, 0.2)},
        "setup_cost": {("part", ALL, ALL): price * usual * between(0, 0.05)},
        "holding_cost": {(name, *[ALL] * 3): holding * between(0.3, 1) for name in ("part", "stuff")},
        "purchase_price": {
            (ALL, ALL, period, ALL): price * between(0.02, 0.1) for period in case.names[Dimension.PERIOD]
        },
        "max_purchase": {("stuff", ALL, case.names[Dimension.PERIOD][-1], ALL): usual * between(0, 1.5)},
    }
    if {"initial_stock", "dear_inputs"} & {*features}:
        given["initial_stock"] = {
            (name, ALL): usual * between(0, 6 if "dear_inputs" in features else 0.5) for name in ("part", "stuff")
        }
    if "max_stock" in features:
        given["max_stock"] = {("part", ALL, ALL): usual * between(0, 1)}
    if "batches" in features:
        given["min_batch"] = {("part", ALL, ALL): usual * between(0.3, 2)}
    if "transfers" in features:
        given["max_shipped"] = {("part", ALL, ALL, ALL): math.inf}
    for parameter, entries in given.items():
        case = case.with_entries(parameter, entries)
    return case


def _degenerated(random, case, features):
    def zeroed(parameters, chance):
        changed = case
        for parameter in parameters:
            changed = changed.with_entries(
                parameter, {key: 0.0 for key in case.entries[parameter] if random.random() < chance}
            )
        return changed

    if "zero_costs" in features:
        case = zeroed([line.parameter for line in COST_LINES if random.random() < 0.6], 1)
    if "zero_capacity" in features:
        case = zeroed(["machine_capacity", "storage", "line_capacity", "max_purchase"], 0.3)
    if "free_lanes" in features:
        case = zeroed(["shipping_cost"], 1).with_entries("max_shipped", {(ALL,) * 4: math.inf})
    return case
