"""What a plan's pins cost, in words."""

from model.case.pins import pin_count
from model.plan.plan import Plan, is_within_margin
from model.plan.presentation.figures import CLOSE, figures_of
from model.text.wording import Wording


def pin_cost_remark(plan: Plan, words: Wording) -> str:
    """Empty for a plan without pins."""
    if not pin_count(plan.case):
        return ""
    if (free := plan.without_pins) is None:
        return words.say("This plan keeps to your pins. What they cost was not measured: solve again to see it.")
    before, after = (figures_of(each).accounts.expected_profit for each in (free, plan))
    amount = words.money(abs(before - after), plan.case.settings.currency)
    if abs(before - after) <= CLOSE * abs(before):
        return words.say("Your pins cost no expected profit against the best plan found without them.")
    if is_within_margin(plan, free):
        text = "With your pins the plan expects {amount} less, which is inside the solver's margin."
        more = "With your pins the plan expects {amount} more, which is inside the solver's margin."
    else:
        text = "Your pins cost {amount} of expected profit, against the best plan found without them."
        more = "With your pins the plan expects {amount} more, but scores lower once risk and penalties count."
    return words.say(text if before > after else more, amount=amount)
