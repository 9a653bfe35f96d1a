"""Whether any plan exists. The rules are piecewise linear in the prices, so one MILP decides it exactly."""

from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.formulation.operations import Operations, setup_restricts
from model.formulation.price_pieces import Pieces, PiecewisePrices, piecewise_prices
from model.market.response import Response
from model.solve.clock import Clock, OutOfTime
from model.solve.highs import solve_milp, with_exact_integers
from model.solve.plan_model import PlanModel, Point
from model.solve.program import Program, take
from model.solve.search.rounding import completed


def any_plan(model: PlanModel, clock: Clock) -> Point | None:
    """Some plan, however poor, or None if it is proven that there is none at any allowed price."""
    program, prices = rules_only(model.operations, model.program, model.response)
    # Presolve has been known to call feasible big-M models infeasible, so its word is never the last.
    for presolve in ("on", "off"):
        result = solve_milp(program, clock, relative_gap=0, presolve=presolve, mip_feasibility_tolerance=1e-7)
        if result.solution is not None and (solution := with_exact_integers(program, result.solution, clock)):
            decisions = model.whole(model.decisions(chosen_prices(program, prices, solution.values), solution.values))
            if point := completed(model, replace(decisions, workers=np.full_like(decisions.workers, np.nan)), clock):
                return point
    if result.is_infeasible:
        return None
    clock.check()
    if not result.is_finished:
        raise OutOfTime
    raise ArithmeticError("The rules can be met only within the solver's tolerance, so no plan can be confirmed.")


def rules_only(operations: Operations, compiled: Program, response: Response) -> tuple[Program, PiecewisePrices]:
    """Every rule at every allowed price, with no objective."""
    prices = piecewise_prices(operations, response, Pieces.coarsest(operations.inputs, response))
    program = compiled.extended(prices.block)
    # A set-up that breaks no rule may as well be on, and part workers can always be rounded up.
    program = program.within(program.columns(operations.setup)[~setup_restricts(operations.inputs)], 1, 1)
    program = program.with_continuous(program.columns(operations.workers))
    return replace(program, gain=np.zeros_like(program.gain)), prices


def chosen_prices(program: Program, prices: PiecewisePrices, values: Floats) -> Floats:
    """The price of each group [i,g,t] in a solution."""
    choice = prices.choice
    chosen, along = (take(values, program.columns(terms)) for terms in (choice.chosen, choice.along))
    return (np.nan_to_num(choice.pieces.left) * chosen + choice.pieces.width * along).sum(axis=-1)
