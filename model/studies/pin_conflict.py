"""A solver process's job: the figures nearest to the pins with which a plan exists."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

import numpy as np
from pyomo.core import ConcreteModel

from model.arrays import Floats, Ints
from model.case.case import Case
from model.case.inputs import Inputs
from model.case.pins import PINNED_PRICE, PINS
from model.case.schema import COLUMNS, TABLE_OF
from model.formulation.ceilings import Ceilings
from model.formulation.components import Terms, add_constraints, add_variables, exists, total
from model.formulation.operations import build_operations
from model.market.response import Response
from model.solve.clock import Clock, OutOfTime
from model.solve.feasibility.existence import rules_only
from model.solve.highs import Solution, solve_milp, with_exact_integers
from model.solve.outcomes import CellChange, NoPlanExists
from model.solve.processes import messages
from model.solve.processes.channel import Channel
from model.solve.program import Program, take
from model.solve.units import Units
from model.studies.pin_cost import pin_change

_DIGITS = 6
_SECONDS = 10.0
_SMALL_FIGURE = 10.0
"""In working units. A change counts as a share of its pin, or of this if the pin is smaller."""
_DUST = 1e-7


def find_conflict(task: messages.Task, channel: Channel) -> None:
    """Refuses with the pins to change, or with none if no plan exists without them either."""
    changes: list[CellChange] = []
    with contextlib.suppress(OutOfTime):
        changes = list(_changes(task.case, channel.clock(task.deadline)))
    channel.send(messages.Refused(NoPlanExists(changes)))
    channel.send(messages.Idle())


def _changes(case: Case, clock: Clock) -> Iterator[CellChange]:
    entered = Inputs.of(case)
    units = Units.for_solving(entered)
    # The price pins must not narrow the bounds here.
    unbounded = Inputs.of(replace(case, entries={**case.entries, PINNED_PRICE: {}}))
    inputs = unbounded.with_arrays(pinned_price=entered.pinned_price).rescaled(units.money, units.quantity)
    program, columns = _nearest_to_pins(inputs)
    if (solution := _solved(program, clock)) is None:
        return
    exact, rounded, fixed = [], [], program
    for pin in PINS:
        factor, cuts = COLUMNS[pin].unit.factor(units.money, units.quantity), take(solution.values, columns[pin])
        for cell in map(tuple, np.argwhere(abs(cuts) > _DUST * _size(inputs, pin))):
            key, current = case.key_at(TABLE_OF[pin].keys, cell), float(entered.arrays[pin][cell])
            needed = current - float(cuts[cell]) / factor
            needed = float(f"{needed:.10g}") if needed > _DUST * current else 0.0
            away = Context(_DIGITS, rounding=ROUND_FLOOR if needed < current else ROUND_CEILING)
            short = float(away.create_decimal(str(needed)))
            cuts[cell] = (current - short) * factor
            exact.append(pin_change(pin, key, current, needed))
            rounded.append(pin_change(pin, key, current, short))
        fixed = fixed.within(columns[pin], cuts, cuts)
    # Other pins may leave only one figure possible, which then needs all its digits.
    yield from rounded if rounded == exact or _solved(fixed, clock) else exact


def _size(inputs: Inputs, pin: str) -> Floats:
    return np.fmax(inputs.arrays[pin], _SMALL_FIGURE)


def _solved(program: Program, clock: Clock) -> Solution | None:
    found = solve_milp(program, clock.within(_SECONDS), relative_gap=1e-6, mip_feasibility_tolerance=1e-8).solution
    return found and with_exact_integers(program, found, clock)


def _nearest_to_pins(inputs: Inputs) -> tuple[Program, dict[str, Ints]]:
    """Every rule, with the pins cut as little as can be, and the columns of their cuts. A negative cut is a rise."""
    model, response = ConcreteModel(), Response.of(inputs)
    cuts, distances = {}, {}
    for pin in PINS:
        is_pinned = np.isfinite(inputs.arrays[pin])
        cuts[pin] = add_variables(model, f"cut_{pin}", is_pinned.shape, lower=-np.inf, where=is_pinned)
        distances[pin] = _add_distance(model, pin, cuts[pin])
    operations = build_operations(inputs, Ceilings.of(inputs, response), model, cuts)
    price, cut = operations.own_prices, cuts[PINNED_PRICE]
    add_constraints(
        model,
        PINNED_PRICE,
        np.broadcast_to(exists(cut)[:, None], price.shape),
        lambda i, g, t: total((1, price[i, g, t]), (1, cut[i, t])) == inputs.pinned_price.item(i, t),
    )
    program, _ = rules_only(operations, Program.of(model), response)
    gains = (program.maximising(program.columns(distances[pin]), -1 / _size(inputs, pin)).gain for pin in PINS)
    return replace(program, gain=sum(gains, program.gain)), {pin: program.columns(cuts[pin]) for pin in PINS}


def _add_distance(model: ConcreteModel, pin: str, cut: Terms) -> Terms:
    """distance ≥ |cut|."""
    where = exists(cut)
    distance = add_variables(model, f"distance_{pin}", cut.shape, where=where)
    add_constraints(model, f"fall_{pin}", where, lambda *cell: total((1, distance[cell]), (-1, cut[cell])) >= 0)
    add_constraints(model, f"rise_{pin}", where, lambda *cell: total((1, distance[cell]), (1, cut[cell])) >= 0)
    return distance
