"""The answers to a case's what-ifs."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import nan
from typing import Self

from model.case.case import Case
from model.case.what_ifs import Change, by_name
from model.plan.plan import Plan, is_within_margin
from model.plan.presentation.figures import CLOSE, figures_of
from model.text.wording import Wording

_WITHIN_MARGIN = "Inside the solver's margin"


def profit_of(plan: Plan) -> float:
    return figures_of(plan).accounts.expected_profit


def can_be_base(plan: Plan, case: Case) -> bool:
    """A plan with no bound may be far from the best, and every what-if would seem to improve on it."""
    return plan.case.has_inputs_of(case) and plan.bound is not None and not plan.owes_unsold_units


@dataclass(frozen=True, eq=False)
class WhatIfAnswer:
    name: str
    against: Plan
    plan: Plan | None
    note: str = ""
    """Why there is no plan, or no difference."""
    changes: tuple[Change, ...] = ()

    @property
    def profit(self) -> float:
        return profit_of(self.plan) if self.plan else nan

    @property
    def difference(self) -> float:
        """In expected profit; NaN without a plan."""
        difference = self.profit - profit_of(self.against)
        return 0.0 if abs(difference) <= CLOSE * abs(self.profit) else difference

    @property
    def is_within_margin(self) -> bool:
        return self.plan is not None and self.plan is not self.against and is_within_margin(self.plan, self.against)

    def remark(self, words: Wording) -> str:
        return words.translate(_WITHIN_MARGIN if self.is_within_margin else self.note)

    def brief_remark(self, words: Wording) -> str:
        """For a table's cell, where the reason for having no plan would not fit."""
        return self.remark(words) if self.plan else words.say("No plan")


@dataclass(frozen=True, eq=False)
class WhatIfAnswers:
    base: Plan
    what_ifs: tuple[WhatIfAnswer, ...] = ()
    elasticities: tuple[WhatIfAnswer, ...] = ()
    """The base plan's prices against today's, if the elasticity is other than was entered."""

    @property
    def plans(self) -> list[Plan]:
        """Every plan that they rest on, once."""
        pairs = ((answer.against, answer.plan) for answer in (*self.what_ifs, *self.elasticities))
        return list(dict.fromkeys([self.base, *(plan for pair in pairs for plan in pair if plan)]))

    @property
    def has_doubts(self) -> bool:
        return any(answer.is_within_margin for answer in (*self.what_ifs, *self.elasticities))

    def are_for(self, case: Case, current: Plan | None) -> bool:
        """Whether the inputs are the same, and no other plan for them has become the one to measure from."""
        is_superseded = current is not None and current is not self.base and can_be_base(current, case)
        return self.base.case.has_inputs_of(case) and not is_superseded

    def setbacks(self, words: Wording) -> list[str]:
        """Why there is no plan, for each answer that has none."""
        return [
            words.say("{name}: {reason}", name=words.name(answer.name), reason=answer.remark(words))
            for answer in (*self.what_ifs, *self.elasticities)
            if answer.plan is None
        ]

    def narrowed_to(self, case: Case) -> Self:
        return replace(self, what_ifs=tuple(self.still_asked(by_name(case.what_ifs)).values()))

    def still_asked(self, asked: Mapping[str, tuple[Change, ...]]) -> dict[str, WhatIfAnswer]:
        """By name, those whose what-if has not been changed or deleted since."""
        return {answer.name: answer for answer in self.what_ifs if asked.get(answer.name) == answer.changes}
