"""A study: several plans for one case, side by side."""

from dataclasses import dataclass, field
from enum import Enum, StrEnum

from model.case.case import Case
from model.plan.plan import Plan
from model.plan.presentation.figures import figures_of
from model.solve.outcomes import Progress
from model.studies.measures import Measures
from model.text.wording import PLAIN, Wording


class StudyKind(StrEnum):
    OVERSUPPLY = "oversupply"
    RISK = "risk"
    COMPETITION = "competition"

    def titled(self, names: str, words: Wording) -> str:
        """The name of one run or several, so that it can stand alone: “Penalty 50” for “50”."""
        titles = {StudyKind.OVERSUPPLY: "Penalty {names}", StudyKind.RISK: "Caution {names}"}
        return words.say(titles[self], names=names) if self in titles else names


class Outlook(StrEnum):
    """What a plan of the competition study takes the rivals to do."""

    ANTICIPATING = "anticipating"
    STAND_STILL = "rivals_stand_still"
    IGNORED = "rivals_ignored"

    @property
    def label(self) -> str:
        return {
            Outlook.ANTICIPATING: "Foreseeing the rivals",
            Outlook.STAND_STILL: "As if rivals stood still",
            Outlook.IGNORED: "As if there were no rivals",
        }[self]


class Setback(Enum):
    """Why a run has no plan."""

    NOT_FOUND = "This run found no plan in the time allowed."
    SOLVER_FAILED = "The solver failed on this run."
    NONE_IN_BELIEF = "With this view of the rivals, no plan could keep the committed sales."
    BREAKS_RULES = (
        "Once the real rivals answer its prices, this plan cannot keep the committed sales or sell enough to stay "
        "within its stores."
    )


@dataclass(frozen=True, eq=False)
class Run:
    value: float | Outlook
    plan: Plan | None
    """For the real case, with this value as its setting. Its bound is proven for that case."""
    setback: Setback | None = None
    believed: Plan | None = None
    """For a plan made with a false view of the rivals: the plan as it looked in that view."""
    measures: Measures = field(init=False)

    def __post_init__(self) -> None:
        # Worked out at once, which keeps it off the window's thread.
        object.__setattr__(self, "measures", Measures() if self.plan is None else Measures.of(self.plan))

    def name(self, words: Wording = PLAIN) -> str:
        return name_of(self.value, words)


@dataclass(frozen=True, eq=False)
class Study:
    kind: StudyKind
    case: Case
    runs: tuple[Run, ...]
    """Those that are done, in order."""
    planned: int
    """How many runs were asked for."""
    stopped: bool = False

    @property
    def results(self) -> list[Run]:
        """The runs that have a plan."""
        return [run for run in self.runs if run.plan is not None]

    @property
    def knows_rivals_sales(self) -> bool:
        return all(figures_of(run.plan).knows_rivals_sales for run in self.runs if run.plan is not None)

    @property
    def has_market_size(self) -> bool:
        return all(figures_of(run.plan).has_market_size for run in self.runs if run.plan is not None)

    def title_of(self, *runs: Run, words: Wording = PLAIN) -> str:
        # A comma could be taken for part of a number.
        return self.kind.titled("; ".join(run.name(words) for run in runs), words)


@dataclass(frozen=True)
class StudyProgress:
    study: Study
    """So far. It is the same object until a run ends."""
    value: float | Outlook | None
    """The run in hand; None while the finished runs try each other's plans."""
    number: int
    """Of the run in hand, from 1."""
    progress: Progress

    def stage(self, words: Wording) -> str:
        if self.value is None:
            return words.say("Trying the runs' plans on each other")
        name = self.study.kind.titled(name_of(self.value, words), words)
        return words.say("Run {number} of {planned}: {name}", number=self.number, planned=self.study.planned, name=name)


def name_of(value: float | Outlook, words: Wording = PLAIN) -> str:
    return words.say(value.label) if isinstance(value, Outlook) else words.number(value, 10)
