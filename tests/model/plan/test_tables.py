from dataclasses import replace

import numpy as np
import pytest

from model.case.inputs import Inputs
from model.plan.audit.auditing import audit
from model.plan.plan import BindingLimit, Ending
from model.plan.presentation.figures import without_dust
from model.plan.presentation.tables import plan_tables, raw_tables
from model.solve.outcomes import SolveOptions
from model.solve.solving import solve
from tests.support.cases import known_case, small_case
from tests.support.plans import (
    factory_case,
    factory_plan,
    factory_schedules,
    idle_schedules,
    plan_of,
    published_plan,
    renamed,
)


def summary(plan):
    return dict(plan_tables(plan)["plan_summary"].to_numpy())


def test_the_tables_have_the_documented_columns_and_a_row_for_each_key():
    tables = plan_tables(factory_plan())
    assert {name: (" ".join(table.columns), len(table)) for name, table in tables.items()} == {
        "plan_summary": ("measure value", 10),
        "plan_prices": ("product plant period price", 4),
        "plan_sales": ("product plant period scenario units revenue", 8),
        "plan_production": ("product plant level period scenario units", 8),
        "plan_inventory": ("product plant period scenario stock backlog bought", 8),
        "plan_setups": ("product plant period setup", 4),
        "plan_workforce": ("plant level period workers hired fired", 4),
        "plan_overtime": ("plant level period scenario hours", 8),
        "plan_rivals": ("product rival period price units", 2),
        "plan_market": ("product period scenario demand own_sales rival_sales oversupply", 4),
        "plan_capacity": ("plant resource period scenario used available", 32),
        "plan_financials": (
            "scenario probability revenue production_cost setup_cost hire_cost fire_cost holding_cost wage_cost "
            "overtime_cost backlog_cost subcontracting_cost profit rival_revenue",
            2,
        ),
        "plan_transfers": ("product plant to_plant period scenario units", 0),
        "plan_cover": ("product period scenario dip", 0),
        "plan_limits": ("limit product plant level period worth", 0),
    }


def test_values_stand_under_their_own_keys():
    tables = plan_tables(factory_plan())
    assert tables["plan_inventory"].iloc[1].tolist() == ["product 1", "plant 1", "period 1", "scenario 2", 0, 5, 0]
    assert tables["plan_market"].iloc[3].tolist() == ["product 1", "period 2", "scenario 2", 100, 80, 30, 10]
    assert tables["plan_financials"].iloc[0].tolist()[1:] == [
        0.25,
        3600,
        440,
        80,
        60,
        80,
        20,
        500,
        0,
        0,
        90,
        2330,
        1800,
    ]
    capacity = tables["plan_capacity"].query("plant == 'plant 2' and period == 'period 2' and scenario == 'scenario 2'")
    assert capacity[["resource", "used", "available"]].to_numpy().tolist() == [
        ["machine_hours", 60, 60],
        ["storage", 20, 20],
        ["labour_hours: level 1", 50, 50],
        ["machine_hours: machine 1", 0, np.inf],
    ]


def test_the_summary_of_a_proven_plan():
    assert summary(factory_plan(bound=1738.0, ending=Ending.NO_GAIN)) == {
        "status": "stopped",
        "formulation": "exact",
        "objective": 1580,
        "bound": 1738,
        "gap": 0.1,
        "expected_profit": 3080,
        "risk": 375,
        "expected_oversupply": 15,
        "seconds": 1.5,
        "ending": "no_gain",
    }


def test_a_published_plan_has_its_claim_and_no_bound():
    plan = published_plan()
    measures = summary(plan)
    assert np.isnan([measures["bound"], measures["gap"]]).all()
    assert (measures["claimed_objective"], measures["claimed_revenue"]) == (4580, 7500)
    assert raw_tables(plan)["plan_raw_sales"]["revenue"].tolist()[:2] == [1500, 2000]
    assert raw_tables(plan)["plan_raw_financials"]["profit"].tolist() == [4730, 6530]
    assert raw_tables(factory_plan()) == {}


@pytest.mark.parametrize(("money", "quantity"), [(1, 1), (1e9, 1e6), (1e-9, 1e-6)])
def test_dust_goes_and_small_figures_stay_in_any_units(money, quantity):
    case = factory_case()
    clean = factory_schedules().rescaled(money, quantity)
    dusty = replace(clean, backlog=clean.backlog - 1e-11 * quantity, bought=clean.bought + 1e-13 * quantity)
    case = case.with_entries("base_demand", {("*", "*", "*"): 85 * quantity})
    inventory = plan_tables(plan_of(case, dusty))["plan_inventory"]
    assert inventory["bought"].tolist()[:4] == [pytest.approx(5 * quantity, rel=1e-12), 0, 0, 0]
    assert not np.signbit(inventory["backlog"]).any()


def test_the_exported_numbers_of_a_real_solve_pass_the_audit():
    plan = solve(known_case("tiny"), SolveOptions(gap=0.05))
    tables, shapes = plan_tables(plan), {name: values.shape for name, values in plan.schedules.arrays().items()}
    places = {
        "price": "prices price",
        "setup": "setups setup",
        "make": "production units",
        "sales": "sales units",
        "overtime": "overtime hours",
        "rival_price": "rivals price",
        "rival_sales": "rivals units",
        **{name: f"workforce {name}" for name in ("workers", "hired", "fired")},
        **{name: f"inventory {name}" for name in ("stock", "backlog", "bought")},
    }
    columns = {name: tables[f"plan_{place.split()[0]}"][place.split()[1]] for name, place in places.items()}
    exported = replace(
        idle_schedules(plan.case),
        **{name: column.to_numpy(float).reshape(shapes[name]) for name, column in columns.items()},
    )
    result = audit(Inputs.of(plan.case), exported)
    assert result.violations == ()
    assert result.objective == pytest.approx(summary(plan)["objective"], rel=1e-9)
    assert result.profit == pytest.approx(tables["plan_financials"]["profit"].to_numpy(), rel=1e-9)


def test_cleaning_keeps_twelve_digits():
    values = np.array([29.999999999999996, -0.0, 0.1 + 0.2, 123456789.123456, 1.23456789e-20, 1e15 + 2, np.inf])
    cleaned = without_dust(values).tolist()
    assert cleaned == [30, 0, 0.3, 123456789.123, pytest.approx(1.23456789e-20, rel=1e-14, abs=0), 1e15, np.inf]
    assert str(cleaned[1]) == "0.0"


def test_keys_stay_text_and_rivals_may_be_absent():
    case = renamed(small_case(products=3), product=("001", "NA", "1E3"))
    tables = plan_tables(plan_of(case, idle_schedules(case)))
    assert tables["plan_prices"]["product"].tolist() == ["001", "NA", "1E3"]
    assert tables["plan_rivals"].empty
    assert tables["plan_capacity"]["available"].tolist() == [np.inf, np.inf, 0]


def test_binding_limits_are_listed_under_their_keys():
    limits = (
        BindingLimit("max_price", ("product 1", "*", "period 1"), 9.0),
        BindingLimit("working_hours", ("plant 2", "level 1", "period 2"), 2.5),
    )
    assert plan_tables(factory_plan(binding_limits=limits))["plan_limits"].to_numpy().tolist() == [
        ["max_price", "product 1", "", "", "period 1", 9],
        ["working_hours", "", "plant 2", "level 1", "period 2", 2.5],
    ]
