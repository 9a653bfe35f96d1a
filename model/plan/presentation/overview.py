"""A plan in a few figures and sentences, for the overview, the report and the command line."""

from dataclasses import dataclass

import numpy as np

from model.case.dimensions import Dimension
from model.plan.plan import Ending, Plan
from model.plan.presentation.figures import claimed_figures, figures_of
from model.plan.presentation.gain import Gain
from model.plan.presentation.listing import Listing, Tone
from model.text.wording import PLAIN, TEN_DIGITS, Wording, money_decimals, money_step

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
    tone: Tone | None = None


def headlines(plan: Plan, words: Wording = PLAIN) -> list[Headline]:
    """Those that the plan has, from the expected profit to the proof."""
    figures, count = figures_of(plan), len(plan.case.names[Dimension.SCENARIO])
    weighted = "over {count} scenarios, weighted by probability" if count > 1 else "in the only scenario"
    profit = words.money(figures.accounts.expected_profit, plan.case.settings.currency)
    lines = [Headline(words.say("Expected profit"), profit, words.say(weighted, count=count))]
    if gain := Gain.of(plan):
        lines.append(_gain_headline(gain, words))
    if count > 1:
        lines.append(_range_headline(plan, words))
    if figures.knows_rivals_sales and (share := words.percent(figures.market_share)):
        lines.append(Headline(words.say("Market share"), share, words.say("of the units that we and the rivals sell")))
    return [*lines, proof_headline(plan.gap, words)]


def _gain_headline(gain: Gain, words: Wording) -> Headline:
    label, figure = (
        words.say("Gain over today's prices"),
        words.money(gain.shown_total, gain.plan.case.settings.currency),
    )
    figure = "+" + figure if gain.total > 0 else figure
    if gain.is_within_margin:
        return Headline(label, figure, words.say("inside the solver's margin"))
    caption = "{change} in expected profit" if gain.before > 0 else "in expected profit"
    return Headline(
        label, figure, words.say(caption, change=words.change(gain.total / max(gain.before, 1e-9))), Tone.of(gain.total)
    )


def _range_headline(plan: Plan, words: Wording) -> Headline:
    figures = figures_of(plan)
    profit, chances, worst = figures.accounts.profit, figures.inputs.probability, figures.worst_scenario
    label, currency = words.say("Range across scenarios"), plan.case.settings.currency
    if not figures.differs_by_scenario(profit):
        return Headline(label, words.money(profit[worst], currency), words.say("the same in each"))
    ends = float(profit[worst]), float(profit[chances > 0].max())
    size = max(map(abs, ends))
    lowest, highest = (
        words.brief(end, 3, like=size) if size >= TEN_DIGITS else words.figure(end, money_decimals(size))
        for end in ends
    )
    figure = words.say(
        "{lowest} to {highest} {currency}", lowest=lowest, highest=highest, currency=words.name(currency)
    )
    name, likely = words.name(plan.case.names[Dimension.SCENARIO][worst]), words.percent(chances[worst], 0)
    return Headline(label, figure.rstrip(), words.say("lowest in {name}, {percent} likely", name=name, percent=likely))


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
    step = money_step(plan.bound)
    bound = words.money(np.ceil(round(plan.bound / step, 6)) * step, settings.currency)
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
