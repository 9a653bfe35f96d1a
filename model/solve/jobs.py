"""The jobs that a solver process can be given."""

import contextlib

from model.case.case import Case
from model.case.inputs import Inputs
from model.formulation.ceilings import waste_can_pay
from model.solve.clock import Clock, OutOfTime
from model.solve.explanation import explain
from model.solve.feasibility.diagnosis import MEANS, PROMISES, Diagnosis
from model.solve.feasibility.remedies import cell_changes
from model.solve.outcomes import CannotSettle, CellChange, NoPlanExists
from model.solve.plan_model import PlanModel
from model.solve.processes import messages
from model.solve.processes.channel import Channel
from model.solve.proof import prove
from model.solve.scoreboard import Scoreboard
from model.solve.search.strategy import Search


def find_plans(task: messages.Task, channel: Channel) -> None:
    board, clock = _scoreboard(task, channel), channel.clock(task.deadline)
    with contextlib.suppress(OutOfTime):
        if not Search(board, clock).run(board.model.decisions_of(task.start) if task.start else None):
            refuse_with_reasons(task.case, board.model, channel, clock)
        channel.send(messages.Idle())
    explain_best(task.case, board)


def prove_bound(task: messages.Task, channel: Channel) -> None:
    with contextlib.suppress(OutOfTime):
        board, clock = _scoreboard(task, channel), channel.clock(task.deadline)
        # A rough plan must not overtake the start, or an early Stop would end below it.
        descent = prove(board, clock, offers_first_plan=task.start is None)
        if board.gap_left > board.gap:
            Search(board, clock, leads=False).go_on(descent)
        channel.send(messages.Idle())


def settle_start(task: messages.Task, channel: Channel) -> None:
    assert task.start is not None
    board = _scoreboard(task, channel)
    with contextlib.suppress(OutOfTime):
        if not board.offer(board.model.settle(board.model.decisions_of(task.start), channel.clock(task.deadline))):
            channel.send(
                messages.Refused(CannotSettle("No plan keeps every rule with these prices, set-ups and workers."))
            )
        channel.send(messages.Idle(reached_gap=True))
    explain_best(task.case, board)


def refuse_with_reasons(case: Case, model: PlanModel, channel: Channel, clock: Clock) -> None:
    """Report that no plan exists, and then ever better reasons."""
    channel.send(messages.Refused(NoPlanExists()))
    diagnosis, promises = Diagnosis(model.inputs), None
    # In order of preference among equally few changes.
    ways: dict[tuple[str, ...], list[CellChange]] = {MEANS: [], PROMISES: [], MEANS + PROMISES: []}
    # Promises go first: which of them would have to give tells what the means are short of.
    for levers in (PROMISES, MEANS, MEANS + PROMISES):
        for remedy in diagnosis.remedies(clock, levers):
            promises = remedy if levers == PROMISES else promises
            ways[levers] = cell_changes(case, model.units, remedy, promises)
            if not (ranked := sorted(filter(None, ways.values()), key=len)):
                continue
            others = (ways[way] for way in (PROMISES, MEANS) if ways[way] and ways[way] != ranked[0])
            channel.send(messages.Refused(NoPlanExists(ranked[0], next(others, []))))
        if levers == MEANS and any(len(changes) == 1 for changes in ways.values()):
            return


def explain_best(case: Case, board: Scoreboard) -> None:
    """Wait until the search is over, then explain the plan that the supervisor kept."""
    clock, model = board.channel.await_conclusion(), board.model
    schedules, explanation = board.channel.standing.schedules, messages.Explained(None, None)
    with contextlib.suppress(OutOfTime):
        if model.is_vast:
            # Its LP would take minutes.
            explanation = messages.Explained(None, None if waste_can_pay(model.inputs) else 0.0)
        elif schedules is not None and (point := model.settle(model.decisions_of(schedules), clock)):
            explanation = explain(case, model, point, clock)
    board.channel.send(explanation)


def _scoreboard(task: messages.Task, channel: Channel) -> Scoreboard:
    return Scoreboard(PlanModel(Inputs.of(task.case)), channel, task.options.gap)
