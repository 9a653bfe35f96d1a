"""A job's line to the supervisor."""

import queue
import threading
from collections.abc import Callable

from model.solve.clock import Clock
from model.solve.processes.messages import Assignment, Conclude, Report, Standing


class Channel:
    def __init__(self, send: Callable[[Report], None]) -> None:
        self.send = send
        self.assignments: queue.SimpleQueue[Assignment] = queue.SimpleQueue()
        self.standing = Standing()
        self._concluding = threading.Event()
        self._conclusion_deadline = 0.0

    def clock(self, deadline: float) -> Clock:
        """A clock that also runs out when the supervisor ends the search."""
        return Clock(deadline, self._concluding)

    def await_conclusion(self) -> Clock:
        """Wait until the search is over; the clock is the time left to explain the best plan."""
        self._concluding.wait()
        return Clock(self._conclusion_deadline)

    def receive(self, message: Assignment | Standing | Conclude) -> None:
        match message:
            case Assignment():
                self.assignments.put(message)
            case Standing():
                self.standing = message
            case Conclude():
                self._conclusion_deadline = message.deadline
                self._concluding.set()
