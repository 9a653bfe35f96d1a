"""Runs a case's what-ifs, each from the plan for the case as it is."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from model.case.case import Case
from model.case.declarations import DemandForm
from model.case.edits.what_ifs import applied
from model.case.fixed_prices import at_list_prices, with_fixed_prices
from model.case.problems import InputError, errors_in
from model.case.resolution import ALL
from model.case.what_ifs import Change, by_name
from model.plan.answers import WhatIfAnswer, WhatIfAnswers, can_be_base
from model.plan.plan import Ending, Formulation, Plan
from model.solve.outcomes import NoPlanExists, NoPlanFound, Progress, SolveOptions, SolverFailure
from model.studies.closer import solved_more_closely
from model.studies.pin_cost import solve_naming_pins
from model.studies.study import Setback

_ELASTICITIES = (("Half of what was entered", -50.0), ("As entered", 0.0), ("One and a half times that", 50.0))


@dataclass(frozen=True)
class WhatIfProgress:
    name: str
    """Of the what-if in hand; empty for the case itself."""
    progress: Progress


def has_elasticity(case: Case) -> bool:
    return case.demand_form is not DemandForm.CURVES and bool(case.values("own_elasticity").any())


class WhatIfRunner:
    """Each method blocks. Stopping keeps the answers that are complete."""

    def __init__(
        self,
        options: SolveOptions,
        on_progress: Callable[[WhatIfProgress], None] | None = None,
        should_stop: Callable[[], bool] | None = None,
    ) -> None:
        self._options = replace(options, formulation=Formulation.EXACT)
        self._on_progress, self._should_stop = on_progress, should_stop
        self._name, self._is_interrupted = "", False

    def begin(self, case: Case, current: Plan | None) -> WhatIfAnswers:
        """No answers yet, and a plan to measure them from. Raises as `solve` does."""
        return WhatIfAnswers(current if current and can_be_base(current, case) else self._solve(case, current))

    def answer(self, case: Case, earlier: WhatIfAnswers) -> WhatIfAnswers:
        """Run the what-ifs that have no plan among the earlier answers."""
        asked, base, answers = by_name(case.what_ifs), earlier.base, []
        known = earlier.still_asked(asked)
        for name, changes in asked.items():
            if name in known and known[name].plan:
                answers.append(known[name])
            elif (changed := applied(case, changes)) is case:
                answers.append(WhatIfAnswer(name, base, base, "Changes no figure in use", changes))
            elif answer := self._attempt(name, replace(changed, what_ifs=()), base, base):
                answers.append(replace(answer, changes=changes))
        return replace(earlier, what_ifs=tuple(answers))

    def doubt_the_elasticity(self, earlier: WhatIfAnswers) -> WhatIfAnswers:
        """At list prices the elasticity has no effect, so one plan at them serves for every row."""
        base, answers = earlier.base, []
        today = base.at_list_prices or self._solve(at_list_prices(base.case), base)
        price = np.array(base.schedules.price)
        for name, percent in _ELASTICITIES:
            case = applied(base.case, [Change(name, "own_elasticity", (ALL, ALL), percent)])
            if not percent:
                answers.append(WhatIfAnswer(name, today, base))
            elif answer := self._attempt(name, with_fixed_prices(case, price), today, base):
                answers.append(answer)
        return earlier if self._is_stopped() else replace(earlier, elasticities=tuple(answers))

    def look_closer(self, earlier: WhatIfAnswers) -> WhatIfAnswers:
        """Solve again both sides of each difference that is inside the margin."""
        closer: dict[Plan, Plan] = {}
        for answer in (*earlier.what_ifs, *earlier.elasticities):
            for plan in (answer.against, answer.plan) if answer.is_within_margin else ():
                if plan is not None and plan not in closer:
                    self._name = answer.name
                    closer[plan] = solved_more_closely(plan, self._options, self._report, self._is_stopped)

        def renewed(answers: tuple[WhatIfAnswer, ...]) -> tuple[WhatIfAnswer, ...]:
            return tuple(
                replace(a, against=closer.get(a.against, a.against), plan=a.plan and closer.get(a.plan, a.plan))
                for a in answers
            )

        base = closer.get(earlier.base, earlier.base)
        has_same_prices = np.array_equal(base.schedules.price, earlier.base.schedules.price)
        return WhatIfAnswers(base, renewed(earlier.what_ifs), renewed(earlier.elasticities) if has_same_prices else ())

    def _attempt(self, name: str, case: Case, against: Plan, start: Plan) -> WhatIfAnswer | None:
        """None if it was stopped: a search that was cut short would overstate the loss."""
        if self._is_stopped():
            return None
        self._name, plan, note = name, None, ""
        try:
            plan = self._solve(case, start)
        except InputError as error:
            problem = errors_in(error.problems)[0]
            note = f"{problem.place}: {problem.cause}"
        except NoPlanExists as error:
            note = " ".join(["No plan exists.", *(change.explanation for change in error.changes[:1])])
        except NoPlanFound:
            note = Setback.NOT_FOUND.value
        except SolverFailure:
            note = Setback.SOLVER_FAILED.value
        return None if self._is_stopped() else WhatIfAnswer(name, against, plan, note)

    def _solve(self, case: Case, start: Plan | None) -> Plan:
        plan = solve_naming_pins(case, self._options, start, self._report, self._is_stopped)
        # Ctrl+C ends a solve without `should_stop` knowing.
        self._is_interrupted |= plan.ending is Ending.STOPPED
        return plan

    def _is_stopped(self) -> bool:
        return self._is_interrupted or (self._should_stop is not None and self._should_stop())

    def _report(self, progress: Progress) -> None:
        if self._on_progress is not None:
            self._on_progress(WhatIfProgress(self._name, progress))
