"""A plan in a few figures and sentences, for the overview, the report and the command line."""

from dataclasses import dataclass

import numpy as np

from model.case.dimensions import Dimension
from model.plan.plan import Ending, Plan
from model.plan.presentation.figures import claimed_figures, figures_of
from model.plan.presentation.listing import Listing
from model.text.wording import PLAIN, Wording, money_decimals

_ENDINGS = {
    Ending.GAP_REACHED: "The solve ended after {time}, when it had proven the plan as good as was asked.",
    Ending.TIME_LIMIT: "The solve ran out of time after {time}. More time may improve the plan or the proof.",
    Ending.STOPPED: "The solve was stopped after {time}. This is the best plan that it had found.",
    Ending.NO_GAIN: "The solve ended by itself after {time}, because it was no longer gaining.",
    Ending.SOLVER_FAILED: "The solver failed after {time}. This is the best plan that it had found.",
}


@dataclass(frozen=True)
class Headline:
    label: str
    figure: str
    caption: str


def headlines(plan: Plan, words: Wording = PLAIN) -> list[Headline]:
    figures, currency = figures_of(plan), plan.case.settings.currency
    scenarios, worst = plan.case.names[Dimension.SCENARIO], figures.worst_scenario
    weighted = "over {count} scenarios, weighted by probability" if len(scenarios) > 1 else "in the only scenario"
    likely = words.percent(figures.inputs.probability[worst], 0)
    has_rivals = bool(plan.case.names[Dimension.RIVAL])
    return [
        Headline(
            words.say("Expected profit"),
            words.money(figures.accounts.expected_profit, currency),
            words.say(weighted, count=len(scenarios)),
        ),
        Headline(
            words.say("Worst scenario"),
            words.money(figures.accounts.profit[worst], currency),
            words.say("profit in {name}, {percent} likely", name=words.name(scenarios[worst]), percent=likely),
        ),
        Headline(
            words.say("Market share"),
            words.percent(figures.market_share) or "–",
            words.say("of the units that we and the rivals sell" if has_rivals else "there are no rivals"),
        ),
        proof_headline(plan.gap, words),
    ]


def proof_headline(gap: float | None, words: Wording = PLAIN) -> Headline:
    if gap is None:
        return Headline(words.say("Not proven"), "–", words.say("a better plan may exist"))
    return Headline(words.say("Proven within"), words.gap(gap), words.say("of the best possible"))


def ending_sentence(plan: Plan, words: Wording = PLAIN) -> str:
    template = _ENDINGS[plan.ending]
    if plan.bound is None and plan.ending is Ending.GAP_REACHED:
        template = "The solve finished after {time}. It did not try to prove that no other prices earn more."
    return words.say(template, time=words.say("{seconds} s", seconds=words.figure(plan.seconds, 1)))


def score_sentence(plan: Plan, words: Wording = PLAIN) -> str:
    """What was maximised, and what the proof is about."""
    figures, settings = figures_of(plan), plan.case.settings
    charges = {
        "{amount} for risk": settings.risk_weight * figures.risk,
        "{amount} for oversupply": figures.inputs.penalty * figures.expected(figures.oversupply),
        "{amount} for stock below its cover": figures.accounts.dip_penalty,
    }
    taken = [
        words.say(template, amount=words.money(amount, settings.currency))
        for template, amount in charges.items()
        if amount > 1e-6 * abs(plan.objective)
    ]
    template = "Its score is {score}: the expected profit less {charges}."
    sentence = words.say(
        template if taken else "Its score is its expected profit.",
        score=words.money(plan.objective, settings.currency),
        charges=words.say(" and ").join(taken),
    )
    if plan.bound is None:
        return sentence
    # Rounded up, so that the figure on show is still a bound.
    steps = 10 ** money_decimals(plan.bound)
    bound = words.money(np.ceil(round(plan.bound * steps, 6)) / steps, settings.currency)
    return f"{sentence} {words.say('No plan can score more than {bound}.', bound=bound)}"


def claim_listing(plan: Plan, words: Wording = PLAIN) -> Listing:
    """What the published formulation claimed, beside what its plan earns."""
    assert plan.claim is not None
    claimed, earned = claimed_figures(plan), figures_of(plan)
    pairs = {
        "Score": [plan.claim.objective, plan.objective],
        "Expected revenue": [figures.expected(figures.revenue) for figures in (claimed, earned)],
        "Expected profit": [figures.expected(figures.profit) for figures in (claimed, earned)],
    }
    headings = [words.say(heading) for heading in ("Figure", "The model claimed", "The plan earns", "Difference")]
    return Listing(headings, [[words.say(label), a, b, b - a] for label, (a, b) in pairs.items()], frozen=1)


def claim_remark(words: Wording = PLAIN) -> str:
    return words.say(
        "The published model can book more revenue than price × sales, and it simplifies the rivals. So its prices, "
        "set-ups and workers were kept, the real rivals answered, and the rest was planned again. "
        "Every other figure here is of that settled plan."
    )
