import numpy as np
from model.solve.refinement import Refinement
from model.solve.relaxation.descent import Descent
from model.solve.relaxation.dual import K
from model.solve.existence import any_plan
from model.solve.plan_model import PlanModel
from model.solve.scoreboard import Scoreboard
from model.formulation.ceilings import waste_can_pay

def prove(board, clock):
    model = board.model
    descent = Descent(model.inputs, model.response, 6)
    heat = 0.03
    board.prove(descent.review(heat, 50000))
    for n in range(14):
        descent.descend(heat, 80, clock)
        board.prove(descent.review(heat, 50000))
        heat = max(heat * 0.55, 5e-5)
    if len(model.program.gain) > 5000:
        return
    if waste_can_pay(model.inputs):
        if not np.isfinite(board.objective) and not board.offer(any_plan(model, clock)):
            return
        board = Scoreboard(PlanModel(model.planner_inputs, board.objective), board.channel, board.gap)
    refinement = Refinement(board)
    if K('SA',0): refinement.split_around(descent.price, K('SA',0))
    while True:
        exact = refinement.is_exact
        gap = (board.bound - board.objective) / board.size(board.objective) if np.isfinite(board.objective) else 1
        result = refinement.solve(0.9 * board.gap if exact else max(board.gap / 2, gap / 4), clock, clock)
        if exact or result.solution is None or board.bound - board.objective <= max(board.gap,1e-7) * board.size(board.objective):
            return
