"""Cases for tests."""

from pathlib import Path

import pytest

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.resolution import ALL
from model.case.schema import TABLE_OF
from model.case.settings import Settings

CASES = Path(__file__).parents[1] / "cases"
OUTSIDE = Path(__file__).parents[3] / "shared"


def case_folder(name):
    """The folder of a case with a known answer."""
    return CASES / name


def outside_data(name):
    """A file or folder that may not be copied into the repository. Skips the test where it is missing."""
    if not (OUTSIDE / name).exists():
        pytest.skip(f"../shared/{name} is missing, and may not be copied into the repository")
    return OUTSIDE / name


def known_case(name, **settings):
    from model.files.importing.reading import read_case

    return read_case(case_folder(name)).with_settings(**settings)


def numbered_names(**counts):
    return {Dimension(key): tuple(f"{key} {n + 1}" for n in range(count)) for key, count in counts.items()}


def small_case(
    *,
    products=1,
    plants=1,
    rivals=0,
    machines=0,
    levels=1,
    periods=1,
    scenarios=1,
    kinds=(),
    settings=None,
    **parameters,
):
    """A valid case with names like "plant 1". A parameter is one number for all cells, or entries by key.

    It has curves unless it is given a forecast. `kinds` are those of the products, in order.
    """
    names = numbered_names(
        product=products, plant=plants, rival=rivals, machine=machines, level=levels, period=periods, scenario=scenarios
    )
    figures = {
        "probability": {(name,): 1 / scenarios for name in names[Dimension.SCENARIO]},
        "working_hours": 160,
        "demand": 1000,
        "base_demand": 100,
        "own_slope": 2,
        "min_price": 0,
        "max_price": 50,
    }
    if "forecast" in parameters or "plant_forecast" in parameters:
        figures = {"probability": figures["probability"], "working_hours": 160, "list_price": 10}
    elif rivals:
        figures |= {"rival_base_demand": 60, "rival_own_slope": 2, "rival_min_price": 0, "rival_max_price": 50}
    entries = {
        parameter: value if isinstance(value, dict) else {(ALL,) * len(TABLE_OF[parameter].keys): float(value)}
        for parameter, value in (figures | parameters).items()
    }
    texts = {"kind": {(name,): kind for name, kind in zip(names[Dimension.PRODUCT], kinds, strict=False)}}
    return Case(names, entries, Settings(**(settings or {})), texts)
