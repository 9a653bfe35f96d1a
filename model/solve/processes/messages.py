"""What passes between the supervisor and a solver process. All figures are in the planner's units."""

from dataclasses import dataclass

from model.case.case import Case
from model.plan.plan import BindingLimit, Claim
from model.plan.schedules import Schedules
from model.solve.bounds import BoundMethod
from model.solve.outcomes import SolveOptions


@dataclass(frozen=True)
class Task:
    case: Case
    options: SolveOptions
    deadline: float
    """When the search must end, on `time.monotonic`."""
    start: Schedules | None = None
    """Decisions to begin from, shaped for this case, with NaN where there are none."""


@dataclass(frozen=True)
class Assignment:
    job: str
    """`module:function`, named so that the supervisor need not import the solver. It takes a Task and a Channel."""
    task: Task


@dataclass(frozen=True)
class Standing:
    """To a process: the best audited plan, and the best bound, of all processes."""

    schedules: Schedules | None = None
    objective: float | None = None
    bound: float | None = None
    refuted: frozenset[BoundMethod] = frozenset()
    """The methods whose bounds are no longer to be believed."""


@dataclass(frozen=True)
class Conclude:
    """To a process: the search is over; say what holds the best plan back, by this time."""

    deadline: float


@dataclass(frozen=True)
class Found:
    schedules: Schedules
    claim: Claim | None = None
    """A plan with a claim replaces the one before it even if it earns less: it is the model's later answer."""


@dataclass(frozen=True)
class Bounded:
    bound: float
    method: BoundMethod


@dataclass(frozen=True)
class Polished:
    """The cheap improvements are made, so the solve may now end on its gap."""


@dataclass(frozen=True)
class Idle:
    """The process has no more to gain."""

    reached_gap: bool = False
    """For a job that proves no bound on the case: whether it solved its own problem to the gap."""


@dataclass(frozen=True)
class Explained:
    binding_limits: tuple[BindingLimit, ...] | None
    forgone_profit: float | None


@dataclass(frozen=True)
class Refused:
    """The solve is to raise this error. A later one, with more detail, replaces it."""

    error: Exception


@dataclass(frozen=True)
class Crashed:
    report: str


Report = Found | Bounded | Polished | Idle | Explained | Refused | Crashed
