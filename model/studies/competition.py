"""The competition study: what it is worth to foresee the rivals' answer."""

from dataclasses import replace

from model.plan.plan import Formulation, Plan
from model.solve.bounds import held_against
from model.solve.outcomes import NoPlanExists
from model.studies.beliefs import with_rivals_standing_still, without_rivals
from model.studies.running import Runner
from model.studies.study import Outlook, Run, Setback

_BELIEFS = {Outlook.STAND_STILL: with_rivals_standing_still, Outlook.IGNORED: without_rivals}


def compare_outlooks(runner: Runner, start: Plan | None) -> None:
    """Plan with each view of the rivals, always exactly, and settle each plan against the real ones."""
    runner.options = replace(runner.options, formulation=Formulation.EXACT)
    runner.begin(Outlook.ANTICIPATING)
    if isinstance(anticipating := runner.solve(runner.study.case, start), Setback):
        return

    naive: list[Run] = []
    runner.keep(_against_one_bound(anticipating, naive))
    for outlook in _BELIEFS:
        if runner.is_stopped:
            break
        runner.begin(outlook)
        run = _naive_run(runner, outlook, anticipating)
        if not runner.is_stopped:
            naive.append(run)
            runner.keep(_against_one_bound(anticipating, naive))


def _naive_run(runner: Runner, outlook: Outlook, anticipating: Plan) -> Run:
    case = anticipating.case
    if (belief := _BELIEFS[outlook](case)) == case:
        return Run(outlook, anticipating, believed=anticipating)
    try:
        believed = runner.solve(belief, anticipating)
    except NoPlanExists:
        return Run(outlook, None, Setback.NONE_IN_BELIEF)
    if isinstance(believed, Setback):
        return Run(outlook, None, believed)
    if isinstance(settled := runner.settle(case, believed), Setback):
        return Run(outlook, None, settled, believed)
    return Run(outlook, replace(settled, ending=believed.ending, seconds=believed.seconds), believed=believed)


def _against_one_bound(anticipating: Plan, naive: list[Run]) -> list[Run]:
    """All are plans for the real case, so its bound holds for each, and foresight may choose any of them."""
    best = max([anticipating, *(run.plan for run in naive if run.plan)], key=lambda plan: plan.objective)
    anticipating = held_against(anticipating, best.objective)
    bound = None if anticipating.bound is None else max(anticipating.bound, best.objective)
    first = replace(best, bound=bound, ending=anticipating.ending, seconds=anticipating.seconds)
    others = (replace(run, plan=run.plan and replace(run.plan, bound=bound)) for run in naive)
    return [Run(Outlook.ANTICIPATING, first), *others]
