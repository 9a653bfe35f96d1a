"""What a plan gains over the best one found at today's prices, and where that comes from."""

from dataclasses import dataclass
from typing import Self

from model.plan.plan import Plan
from model.plan.presentation.figures import CLOSE, figures_of
from model.plan.presentation.listing import Listing, Tone
from model.text.wording import Wording, decimals_for, money_step


@dataclass(frozen=True)
class Gain:
    """In expected profit. The three parts add up to the difference between the two plans."""

    plan: Plan
    baseline: Plan
    price: float
    """The change in price, on the units that the plan sells."""
    volume: float
    """The change in units sold, at today's prices."""
    cost: float
    """The fall in costs."""

    @classmethod
    def of(cls, plan: Plan) -> Self | None:
        if (baseline := plan.at_list_prices) is None:
            return None
        new, old, figures = plan.schedules, baseline.schedules, figures_of(plan)
        costs = [
            figures.expected(sum(figures_of(each).accounts.costs.values(), 0 * figures.inputs.probability))
            for each in (plan, baseline)
        ]
        return cls(
            plan,
            baseline,
            price=figures.expected((new.price - old.price)[..., None] * new.sales),
            volume=figures.expected(old.price[..., None] * (new.sales - old.sales)),
            cost=costs[1] - costs[0],
        )

    @property
    def total(self) -> float:
        total = self.price + self.volume + self.cost
        return total if abs(total) > CLOSE * abs(self.before) else 0.0

    @property
    def shown_total(self) -> float:
        """The difference between the two profits as they are shown, which a reader may check."""
        return (round((self.before + self.total) / self._step) - round(self.before / self._step)) * self._step

    @property
    def _step(self) -> float:
        """The worth of the last digit on show."""
        largest = max(map(abs, (self.total, self.price, self.volume, self.cost)))
        return max(money_step(largest) if self.total else 0, min(money_step(self.before), 1))

    @property
    def before(self) -> float:
        return figures_of(self.baseline).accounts.expected_profit

    @property
    def is_within_margin(self) -> bool:
        """Whether a longer solve of the plan that is behind could close the difference."""
        behind, ahead = sorted((self.plan, self.baseline), key=lambda each: each.objective)
        return self.total != 0 and (behind.bound is None or behind.bound >= ahead.objective)

    def listing(self, words: Wording) -> Listing:
        """Rounded so that the figures on show add up too."""
        parts = {
            "Price: our changes, on the units sold": self.price,
            "Volume: more or fewer units, at today's prices": self.volume,
            "Cost: lower or higher costs": self.cost,
        }
        step = self._step
        steps = {label: round(amount / step) for label, amount in parts.items()}
        steps[max(parts, key=lambda label: abs(parts[label]))] += round(self.shown_total / step) - sum(steps.values())
        steps["Gain"] = sum(steps.values())
        return Listing(
            [words.say("From"), words.name(self.plan.case.settings.currency) or words.say("Amount")],
            [[words.say(label), count * step] for label, count in steps.items()],
            row_decimals=[decimals_for(step)] * len(steps),
            strong_rows=frozenset({len(parts)}),
            tones={(row, 1): Tone.of(count) for row, count in enumerate(steps.values())},
        )

    def remark(self, words: Wording) -> str:
        amount = words.money(self.before, self.plan.case.settings.currency)
        sentences = [words.say("The best plan found at today's prices expects {amount}.", amount=amount)]
        if self.total < 0 and self.plan.objective > self.baseline.objective:
            sentences.append(words.say("This plan expects less, but scores higher once risk and penalties count."))
        if self.is_within_margin:
            text = "The difference is inside the solver's margin: ask for a smaller gap or allow more time."
            sentences.append(words.say(text))
        return " ".join(sentences)
